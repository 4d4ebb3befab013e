# How the core uses Trilinos without deal.II. Shared by the build and the installed package.

# conda-forge's Trilinos names libm and the like by their paths on the machine that built it.
function(dealdd_relocate_system_libraries)
  get_property(targets DIRECTORY PROPERTY IMPORTED_TARGETS)
  foreach(target ${targets})
    if(target MATCHES "^tribits::.*::(dl|m|pthread)$")
      set(name ${CMAKE_MATCH_1})
      get_property(path TARGET ${target} PROPERTY IMPORTED_LOCATION)
      if(path AND NOT EXISTS "${path}")
        find_library(DEALDD_${name}_LIBRARY ${name} REQUIRED)
        set_property(TARGET ${target} PROPERTY IMPORTED_LOCATION "${DEALDD_${name}_LIBRARY}")
      endif()
    endif()
  endforeach()
endfunction()

# Defines dealdd::core_dependencies. A macro, so that the caller sees what was found.
macro(dealdd_add_trilinos_target hint)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(LAPACK REQUIRED)
  # A version here would shut out the later major ones. One that is named is the only one to take.
  set(dealdd_places ${TRILINOS_DIR} $ENV{TRILINOS_DIR} ${hint})
  if(dealdd_places)
    set(dealdd_places PATHS ${dealdd_places} NO_DEFAULT_PATH)
  endif()
  find_package(Trilinos QUIET COMPONENTS Tpetra Ifpack2 OPTIONAL_COMPONENTS Belos Epetra
    CONFIG ${dealdd_places})
  if(NOT Trilinos_FOUND OR Trilinos_VERSION VERSION_LESS 13.2)
    message(FATAL_ERROR "dealdd needs Trilinos 13.2 or later, with Tpetra and Ifpack2. "
      "Pass -DTRILINOS_DIR=/its/prefix.")
  endif()
  dealdd_relocate_system_libraries()

  separate_arguments(dealdd_trilinos_flags UNIX_COMMAND "${Trilinos_CXX_COMPILER_FLAGS}")
  list(FILTER dealdd_trilinos_flags INCLUDE REGEX "^-fopenmp|^-pthread")
  add_library(dealdd::core_dependencies INTERFACE IMPORTED)
  set_target_properties(dealdd::core_dependencies PROPERTIES
    INTERFACE_COMPILE_FEATURES cxx_std_17
    INTERFACE_COMPILE_OPTIONS "${dealdd_trilinos_flags}"
    INTERFACE_COMPILE_DEFINITIONS $<$<CONFIG:Debug>:DEBUG>
    INTERFACE_INCLUDE_DIRECTORIES "${Trilinos_INCLUDE_DIRS};${Trilinos_TPL_INCLUDE_DIRS}"
    INTERFACE_LINK_OPTIONS "${dealdd_trilinos_flags}"
    INTERFACE_LINK_LIBRARIES "${Trilinos_LIBRARIES};${LAPACK_LIBRARIES};MPI::MPI_CXX")
endmacro()
