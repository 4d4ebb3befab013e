cmake_minimum_required(VERSION 3.18)
project(step-6 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-6 step-6.cc)
target_link_libraries(step-6 dealdd::dealdd)
target_compile_definitions(step-6 PRIVATE CABIN_MESH="${CMAKE_CURRENT_SOURCE_DIR}/cabin.msh")
