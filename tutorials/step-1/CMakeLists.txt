cmake_minimum_required(VERSION 3.18)
project(step-1 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-1 step-1.cc)
target_link_libraries(step-1 dealdd::dealdd)
