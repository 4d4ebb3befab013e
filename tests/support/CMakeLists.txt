add_library(dealdd_test_support INTERFACE)
target_include_directories(dealdd_test_support INTERFACE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(dealdd_test_support INTERFACE dealdd_internals dealdd::core)

function(dealdd_add_support_library name)
  add_library(${name} STATIC EXCLUDE_FROM_ALL)
  dealdd_add_sources(${name} ${ARGN})
  dealdd_set_up_target(${name})
  dealdd_compile_quickly(${name})
  target_link_libraries(${name} PUBLIC dealdd_test_support)
endfunction()

dealdd_add_support_library(dealdd_test_belos belos.cc)
dealdd_add_support_library(dealdd_test_grids
  coefficients.cc delaunay.cc grid_problem.cc methods.cc settings.cc)
if(DEALDD_WITH_DEAL_II)
  dealdd_add_support_library(dealdd_test_problems
    equation_problem.cc forest_problem.cc mixed_problem.cc test_system.cc)
  target_link_libraries(dealdd_test_problems PUBLIC dealdd_test_grids dealdd::dealdd)
endif()
