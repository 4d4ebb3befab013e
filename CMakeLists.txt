cmake_minimum_required(VERSION 3.18)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, or Debug for the debug deal.II" FORCE)
endif()

project(dealdd VERSION 0.1.0 LANGUAGES C CXX)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(DEALDD_BUILD_PROGRAM "Build and install the program for parameter files" ${top_level})
option(DEALDD_BUILD_TESTS "Build the tests" ${top_level})
option(DEALDD_BUILD_TUTORIALS "Build the tutorials" ${top_level})
option(DEALDD_BUILD_BENCHMARKS "Build the benchmarks" ${top_level})
option(DEALDD_UNITY_BUILD "Compile the sources of a folder as one unit, which is faster" ON)
option(DEALDD_WITH_DEAL_II "Without it, only the core and its tests are built" ON)
option(DEALDD_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/dependencies.cmake)
include(cmake/targets.cmake)
if(DEALDD_BUILD_TESTS)
  set(DEALDD_BUILD_PROGRAM ON) # The tests run it.
  include(cmake/testing.cmake)
endif()
if(NOT DEALDD_WITH_DEAL_II)
  set(DEALDD_BUILD_PROGRAM OFF)
  set(DEALDD_BUILD_TUTORIALS OFF)
endif()
if(NOT DEALDD_WITH_DEAL_II OR NOT DEALDD_HAS_EPETRA)
  set(DEALDD_BUILD_BENCHMARKS OFF) # Their peers take Epetra matrices.
endif()

add_subdirectory(source)
include(cmake/install.cmake)
if(top_level AND DEALDD_WITH_DEAL_II)
  include(cmake/package.cmake)
endif()

if(DEALDD_BUILD_TUTORIALS)
  add_subdirectory(tutorials)
endif()
if(DEALDD_BUILD_TESTS)
  add_subdirectory(tests)
endif()
# After the tests, whose model problems the benchmarks share.
if(DEALDD_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

include(cmake/summary.cmake)
