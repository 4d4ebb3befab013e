# shellcheck shell=bash disable=SC2034,SC2154 # Its variables are those of scripts/test.
# The vector kernels alone, compiled by Clang. That takes half a minute.

source_dir=$root/tests/kernels
build_packages=(clang cmake ninja-build ccache libeigen3-dev libgtest-dev)
cmake_arguments+=(-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_COMPILER=clang++)
