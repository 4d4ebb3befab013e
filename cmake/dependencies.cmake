# Defines dealdd::dependencies: deal.II with its flags, and the libraries called directly.

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
foreach(feature MPI TRILINOS P4EST LAPACK MUPARSER)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "dealdd needs a deal.II that was built with DEAL_II_WITH_${feature}=ON.")
  endif()
endforeach()

if(NOT TARGET dealdd::dependencies)
  add_library(dealdd::dependencies INTERFACE IMPORTED GLOBAL)

  if(CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug"
     OR NOT DEAL_II_BUILD_TYPE MATCHES "Release")
    set(dealdd_flavour DEBUG)
  else()
    set(dealdd_flavour RELEASE)
  endif()

  # deal.II's headers need the library's instruction set. Its choice of warnings, debug
  # information and optimization is left to the build type.
  separate_arguments(dealdd_flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS}")
  list(FILTER dealdd_flags INCLUDE REGEX "^-m|^-fopenmp|^-pthread")

  target_compile_features(dealdd::dependencies INTERFACE cxx_std_17)
  target_compile_options(dealdd::dependencies INTERFACE ${dealdd_flags})
  target_compile_definitions(dealdd::dependencies INTERFACE
    ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${dealdd_flavour}})
  target_include_directories(dealdd::dependencies INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_link_libraries(dealdd::dependencies INTERFACE ${DEAL_II_TARGET_${dealdd_flavour}})

  foreach(library cholmod umfpack klu camd metis dmumps)
    find_library(DEALDD_${library}_LIBRARY ${library} REQUIRED)
    target_link_libraries(dealdd::dependencies INTERFACE ${DEALDD_${library}_LIBRARY})
  endforeach()
endif()
