option(DEALDD_BENCHMARK_FROSCH
  "Add FROSch and Ifpack2's Schwarz to the benchmark; they compile for minutes" OFF)

# Where scripts/benchmark looks.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS *.cc solvers/*.cc)
include(${PROJECT_SOURCE_DIR}/cmake/modules/search.cmake)
dealdd_find_library(HYPRE HYPRE.h PACKAGES HYPRE SUFFIXES hypre)
if(DEALDD_HYPRE_LIBRARY AND DEALDD_HYPRE_INCLUDE_DIR)
  set(have_hypre TRUE)
else()
  message(STATUS "hypre was not found, so the benchmark lacks BoomerAMG and AMS")
  list(FILTER sources EXCLUDE REGEX "/(boomeramg|auxiliary_space)\\.cc$")
endif()
if(NOT DEALDD_HAS_COMPLEX_MUMPS)
  message(STATUS "The real or the complex MUMPS was not found, so the benchmark lacks MUMPS")
  list(FILTER sources EXCLUDE REGEX "/mumps\\.cc$")
endif()
if(DEAL_II_WITH_PETSC AND NOT DEAL_II_PETSC_WITH_COMPLEX
   AND NOT DEAL_II_PETSC_VERSION VERSION_LESS 3.18)
  file(GLOB petsc_peers CONFIGURE_DEPENDS solvers/petsc/*.cc)
  list(APPEND sources ${petsc_peers})
else()
  message(STATUS "deal.II has no real PETSc 3.18 or later, so the benchmark lacks GAMG and PCBDDC")
endif()

if(NOT TARGET dealdd_test_problems)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/support support)
endif()

# The peers' headers define macros that would meet.
file(GLOB peers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} solvers/*.cc)
add_executable(dealdd_benchmark)
dealdd_add_sources(dealdd_benchmark ${sources} ALONE ${peers})
dealdd_set_up_target(dealdd_benchmark)
dealdd_compile_quickly(dealdd_benchmark)
target_include_directories(dealdd_benchmark PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(dealdd_benchmark PRIVATE dealdd::dealdd dealdd_test_grids)
# Its loop over the cells is timed.
set_source_files_properties(solvers/dealdd.cc PROPERTIES COMPILE_OPTIONS -O2)
if(have_hypre)
  target_include_directories(dealdd_benchmark SYSTEM PRIVATE ${DEALDD_HYPRE_INCLUDE_DIR})
  target_link_libraries(dealdd_benchmark PRIVATE ${DEALDD_HYPRE_LIBRARY})
endif()

# Declared even when off, so that the linter knows its flags. These peers are templates, so they
# are not compiled quickly.
file(GLOB sources CONFIGURE_DEPENDS solvers/schwarz/*.cc)
add_library(dealdd_schwarz_peers OBJECT EXCLUDE_FROM_ALL ${sources})
dealdd_set_up_target(dealdd_schwarz_peers)
target_include_directories(dealdd_schwarz_peers
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(dealdd_schwarz_peers PRIVATE dealdd::dependencies)
# FROSch gets the -O2 of Debian's Trilinos. GCC finds fault with its headers after inlining them.
set_source_files_properties(solvers/schwarz/frosch.cc PROPERTIES
  COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>")
if(DEALDD_BENCHMARK_FROSCH)
  target_link_libraries(dealdd_benchmark PRIVATE dealdd_schwarz_peers)
endif()

if(DEALDD_BUILD_TESTS AND DEALDD_HAS_COMPLEX_MUMPS)
  dealdd_add_python_test(benchmark check.py $<TARGET_FILE:dealdd_benchmark>)
endif()

add_subdirectory(papers)
add_subdirectory(scaling)
add_subdirectory(tutorials)
