option(DEALDD_BENCHMARK_FROSCH
  "Add FROSch and Ifpack2's Schwarz to the benchmark; they compile for minutes" OFF)

# Where scripts/benchmark looks.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS *.cc solvers/*.cc)
find_library(DEALDD_HYPRE_LIBRARY HYPRE HINTS ${dealdd_library_hints})
find_path(DEALDD_HYPRE_INCLUDE_DIR HYPRE.h HINTS ${DEAL_II_INCLUDE_DIRS} PATH_SUFFIXES hypre)
if(DEALDD_HYPRE_LIBRARY AND DEALDD_HYPRE_INCLUDE_DIR)
  set(have_hypre TRUE)
else()
  message(STATUS "hypre was not found, so the benchmark lacks BoomerAMG")
  list(FILTER sources EXCLUDE REGEX "/boomeramg\\.cc$")
endif()

add_executable(dealdd_benchmark ${sources} ${PROJECT_SOURCE_DIR}/tests/support/delaunay.cc)
dealdd_set_up_target(dealdd_benchmark)
dealdd_compile_quickly(dealdd_benchmark)
target_include_directories(dealdd_benchmark
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/source ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(dealdd_benchmark PRIVATE dealdd::dealdd)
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

if(DEALDD_BUILD_TESTS)
  dealdd_add_python_test(benchmark check.py $<TARGET_FILE:dealdd_benchmark>)
endif()

if(NOT TARGET dealdd_test_problems)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/support support)
endif()
add_subdirectory(papers)
add_subdirectory(scaling)
