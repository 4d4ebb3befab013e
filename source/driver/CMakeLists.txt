file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS *.cc)

add_executable(dealdd_program)
dealdd_add_sources(dealdd_program ${program_sources})
if(NOT DEALDD_BUILD_PROGRAM)
  set_target_properties(dealdd_program PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
dealdd_set_up_target(dealdd_program)
dealdd_compile_quickly(dealdd_program)
set_target_properties(dealdd_program PROPERTIES
  OUTPUT_NAME dealdd RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(dealdd_program PRIVATE dealdd::dealdd dealdd_internals)
target_compile_definitions(dealdd_program PRIVATE DEALDD_VERSION="${PROJECT_VERSION}")
