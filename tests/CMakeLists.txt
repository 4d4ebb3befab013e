find_package(GTest REQUIRED)

set(mpi_environment OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
  OPENBLAS_NUM_THREADS=1)
execute_process(COMMAND id -u OUTPUT_VARIABLE user_id OUTPUT_STRIP_TRAILING_WHITESPACE)
if(user_id STREQUAL "0")
  list(APPEND mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1)
endif()

add_library(dealdd_test_main STATIC support/main.cc)
dealdd_set_up_target(dealdd_test_main)
target_include_directories(dealdd_test_main
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/source)
target_link_libraries(dealdd_test_main PUBLIC dealdd::dealdd GTest::gtest)

# One program from all sources of the calling folder, run on 1, 2 and 3 ranks. Starting MPI takes
# over a second, so there are few programs.
function(dealdd_add_test_program name)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  add_executable(test_${name} ${sources})
  dealdd_set_up_target(test_${name})
  dealdd_compile_quickly(test_${name})
  target_link_libraries(test_${name} PRIVATE dealdd_test_main)
  foreach(ranks 1 2 3)
    add_test(NAME ${name}.${ranks}_ranks
      COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${name}>)
    set_tests_properties(${name}.${ranks}_ranks PROPERTIES
      ENVIRONMENT "${mpi_environment}" PROCESSORS ${ranks} TIMEOUT 1800)
  endforeach()
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list_file ${folders})
  get_filename_component(folder ${list_file} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
