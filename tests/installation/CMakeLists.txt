dealdd_add_python_test(installation installation.py
  ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${dealdd_flavour} ${DEAL_II_BUILD_TYPE}
  -G${CMAKE_GENERATOR}
  -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE}
  -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
  -DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}
  -DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS})

# Never built here: it tells the linter the consumer's flags.
add_library(consumer OBJECT EXCLUDE_FROM_ALL consumer/consumer.cc)
dealdd_set_up_target(consumer)
target_link_libraries(consumer PRIVATE dealdd::dealdd)
