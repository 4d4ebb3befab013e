# How the core uses Trilinos without deal.II. Shared by the build and the installed package.

# Defines dealdd::core_dependencies. A macro, so that the caller sees what was found.
macro(dealdd_add_trilinos_target hint)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(LAPACK REQUIRED)
  find_package(Trilinos 13.2 QUIET HINTS ${TRILINOS_DIR} $ENV{TRILINOS_DIR} ${hint}
    COMPONENTS Tpetra Ifpack2 OPTIONAL_COMPONENTS Belos Epetra)
  if(NOT Trilinos_FOUND)
    message(FATAL_ERROR "dealdd needs Trilinos 13.2 or later, with Tpetra and Ifpack2. "
      "Pass -DTRILINOS_DIR=/its/prefix.")
  endif()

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
