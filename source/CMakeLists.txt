file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
  base/*.cc lac/*.cc decomposition/*.cc coarse/*.cc preconditioners/*.cc
  dofs/*.cc grid/*.cc equations/*.cc)

add_library(dealdd STATIC ${library_sources})
add_library(dealdd::dealdd ALIAS dealdd)
dealdd_set_up_target(dealdd)
target_include_directories(dealdd
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(dealdd PUBLIC dealdd::dependencies)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/driver/CMakeLists.txt)
  add_subdirectory(driver)
endif()
