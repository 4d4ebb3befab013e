cmake_minimum_required(VERSION 3.18)
project(step-5 LANGUAGES CXX)

if(NOT TARGET dealdd::dealdd)
  find_package(dealdd REQUIRED)
endif()

add_executable(step-5 step-5.cc)
target_link_libraries(step-5 dealdd::dealdd)
