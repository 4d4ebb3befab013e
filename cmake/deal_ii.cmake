# How dealdd uses deal.II. Shared by the build and the installed package.

# The flavour, DEBUG or RELEASE, that deal_ii_setup_target() takes for the current build type.
function(dealdd_choose_flavour variable)
  if((CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug")
     OR NOT DEAL_II_BUILD_TYPE MATCHES "Release")
    set(${variable} DEBUG PARENT_SCOPE)
  else()
    set(${variable} RELEASE PARENT_SCOPE)
  endif()
endfunction()

# Defines dealdd::core_dependencies, which is the MPI, the Trilinos and all else that deal.II was
# built with, and dealdd::dependencies, which adds one flavour of deal.II itself.
function(dealdd_add_dependency_targets flavour)
  if(NOT TARGET ${DEAL_II_TARGET_${flavour}})
    include(${DEAL_II_TARGET_CONFIG})
  endif()

  # A program with both flavours links, and then corrupts memory. This makes CMake refuse it.
  foreach(each DEBUG RELEASE)
    if(TARGET "${DEAL_II_TARGET_${each}}")
      set_target_properties(${DEAL_II_TARGET_${each}} PROPERTIES
        INTERFACE_DEAL_II_FLAVOUR ${each} COMPATIBLE_INTERFACE_STRING DEAL_II_FLAVOUR)
    endif()
  endforeach()

  # deal.II's headers need the library's instruction set. Its choice of warnings, debug
  # information and optimization is left to the build type.
  separate_arguments(flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS}")
  list(FILTER flags INCLUDE REGEX "^-m|^-fopenmp|^-pthread")

  # deal.II brings some 200 shared libraries. Its choice of linker reads them 20 times faster.
  separate_arguments(linker UNIX_COMMAND "${DEAL_II_LINKER_FLAGS}")
  list(FILTER linker INCLUDE REGEX "^-fuse-ld=|^-fopenmp|^-pthread")
  string(REGEX MATCH "-fuse-ld=([a-z]+)" choice "${linker}")
  if(choice)
    find_program(DEALDD_LINKER NAMES ld.${CMAKE_MATCH_1})
    if(NOT DEALDD_LINKER)
      list(REMOVE_ITEM linker ${choice})
    endif()
  endif()

  if(DEAL_II_VERSION VERSION_LESS 9.5) # It has variables, where later ones have targets.
    set(definitions ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}})
    set(features "")
    set(folders ${DEAL_II_INCLUDE_DIRS})
    set(beneath_deal_ii ${DEAL_II_LIBRARIES_${flavour}})
    list(FILTER beneath_deal_ii EXCLUDE REGEX "(^|/)libdeal[._](ii|II)[^/]*$")
  else()
    set(library ${DEAL_II_TARGET_${flavour}})
    get_property(definitions TARGET ${library} PROPERTY INTERFACE_COMPILE_DEFINITIONS)
    get_property(features TARGET ${library} PROPERTY INTERFACE_COMPILE_FEATURES)
    get_property(folders TARGET ${library} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
    get_property(beneath_deal_ii TARGET ${library} PROPERTY INTERFACE_LINK_LIBRARIES)
  endif()

  add_library(dealdd::core_dependencies INTERFACE IMPORTED)
  set_target_properties(dealdd::core_dependencies PROPERTIES
    INTERFACE_COMPILE_FEATURES "cxx_std_17;${features}"
    INTERFACE_COMPILE_OPTIONS "${flags}"
    INTERFACE_COMPILE_DEFINITIONS "${definitions}"
    INTERFACE_INCLUDE_DIRECTORIES "${folders}"
    INTERFACE_LINK_OPTIONS "${linker}"
    INTERFACE_LINK_LIBRARIES "${beneath_deal_ii}")

  add_library(dealdd::dependencies INTERFACE IMPORTED)
  set_target_properties(dealdd::dependencies PROPERTIES
    INTERFACE_LINK_LIBRARIES "${DEAL_II_TARGET_${flavour}};dealdd::core_dependencies")
endfunction()
