# shellcheck shell=bash disable=SC2034,SC2154 # Its variables are those of scripts/test.
# The vector kernels alone, cross-compiled for 64-bit ARM and run under QEMU.

source_dir=$root/tests/kernels
build_packages=(g++-aarch64-linux-gnu qemu-user cmake ninja-build ccache libeigen3-dev googletest)
cmake_arguments+=(-DCMAKE_BUILD_TYPE=Release -DCMAKE_SYSTEM_NAME=Linux
  -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64
  -DCMAKE_EXE_LINKER_FLAGS=-static -DGOOGLETEST_SOURCE_DIR=/usr/src/googletest -DBUILD_GMOCK=OFF)
