cmake_minimum_required(VERSION 3.18)
project(step-11 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-11 step-11.cc)
target_link_libraries(step-11 dealdd::dealdd)
