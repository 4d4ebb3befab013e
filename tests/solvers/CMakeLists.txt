find_package(Eigen3 REQUIRED NO_MODULE)
dealdd_add_test_program(solvers)
target_link_libraries(test_solvers PRIVATE dealdd_test_problems Eigen3::Eigen)
