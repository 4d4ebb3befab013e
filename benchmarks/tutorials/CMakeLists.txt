add_library(dealdd_probe STATIC EXCLUDE_FROM_ALL probe.cc)
if(DEALDD_HAS_COMPLEX_MUMPS AND DEAL_II_WITH_COMPLEX_VALUES)
  target_sources(dealdd_probe PRIVATE complex_mumps.cc)
endif()
dealdd_set_up_target(dealdd_probe)
target_include_directories(dealdd_probe PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(dealdd_probe PUBLIC dealdd::dealdd PRIVATE dealdd_internals)

# main.py writes the edited tutorials here. They are optimized as deal.II would build them.
file(GLOB sources ${CMAKE_CURRENT_BINARY_DIR}/step-*.cc)
separate_arguments(flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS_RELEASE}")
foreach(source ${sources})
  get_filename_component(step ${source} NAME_WE)
  add_executable(deal-ii-${step} EXCLUDE_FROM_ALL ${source})
  target_compile_options(deal-ii-${step} PRIVATE ${flags} -w)
  target_link_libraries(deal-ii-${step} PRIVATE dealdd_probe)
  # The linter is not to read them.
  set_target_properties(deal-ii-${step} PROPERTIES EXPORT_COMPILE_COMMANDS OFF
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()

if(DEALDD_BUILD_TESTS)
  dealdd_add_python_test(benchmark.tutorials check_logic.py)
endif()
