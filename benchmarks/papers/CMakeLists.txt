file(GLOB figure_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/papers/*_figures.cc)
if(NOT TARGET dealdd_test_problems)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/support support)
endif()

add_executable(dealdd_papers main.cc ${figure_sources})
dealdd_set_up_target(dealdd_papers)
dealdd_compile_quickly(dealdd_papers)
target_link_libraries(dealdd_papers PRIVATE dealdd_test_problems)
