set(arguments ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${dealdd_flavour} ${DEAL_II_BUILD_TYPE}
  -G${CMAKE_GENERATOR}
  -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE}
  -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
  -DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}
  -DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}
  -DDEALDD_WERROR=${DEALDD_WERROR})
dealdd_add_python_test(installation installation.py Installation ${arguments})

# These compile for minutes, and run with `ctest -C Full`.
add_test(NAME installation.builds CONFIGURATIONS Full COMMAND ${Python3_EXECUTABLE}
  ${CMAKE_CURRENT_SOURCE_DIR}/installation.py ${DEALDD_MPIEXEC} Builds ${arguments})
set_tests_properties(installation.builds PROPERTIES
  ENVIRONMENT "${mpi_environment}" PROCESSORS 2 TIMEOUT 3600)

# Never built here: it tells the linter the flags of the consumer, and of CMake's probe.
add_library(consumer OBJECT EXCLUDE_FROM_ALL consumer/consumer.cc consumer/core.cc
  consumer/serial.cc ${PROJECT_SOURCE_DIR}/cmake/clang_names/probe.cc)
dealdd_set_up_target(consumer)
target_link_libraries(consumer PRIVATE dealdd::dealdd)
