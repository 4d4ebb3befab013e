cmake_minimum_required(VERSION 3.18)
project(step-10 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-10 step-10.cc)
target_link_libraries(step-10 dealdd::dealdd)
