cmake_minimum_required(VERSION 3.18)
project(step-3 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-3 step-3.cc)
target_link_libraries(step-3 dealdd::dealdd)
