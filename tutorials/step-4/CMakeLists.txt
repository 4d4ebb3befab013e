cmake_minimum_required(VERSION 3.18)
project(step-4 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-4 step-4.cc)
target_link_libraries(step-4 dealdd::dealdd)
