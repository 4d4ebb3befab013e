cmake_minimum_required(VERSION 3.18)
project(step-2 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-2 step-2.cc)
target_link_libraries(step-2 dealdd::dealdd)
