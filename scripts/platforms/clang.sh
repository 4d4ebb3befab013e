# shellcheck shell=bash disable=SC2034,SC2154 # Its variables are those of scripts/test.
# Everything, compiled by Clang against this system's libraries.

build_packages+=(clang)
cmake_arguments+=(-DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++)
