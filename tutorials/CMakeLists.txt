# Each folder step-N is a project of its own, with a target of the same name.
file(GLOB list_files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS step-*/CMakeLists.txt)
list(TRANSFORM list_files REPLACE "/.*" "" OUTPUT_VARIABLE tutorials)
foreach(step ${tutorials})
  add_subdirectory(${step})
  dealdd_set_up_target(${step})
  dealdd_compile_quickly(${step})
endforeach()
set(tutorials ${tutorials} PARENT_SCOPE)
