cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES CXX)

find_package(dealdd 0.1 REQUIRED)

add_executable(plain consumer.cc)
target_link_libraries(plain PRIVATE dealdd::dealdd)

add_executable(with_deal_ii_macro consumer.cc)
deal_ii_setup_target(with_deal_ii_macro ${FLAVOUR})
target_link_libraries(with_deal_ii_macro dealdd::dealdd)
