# What the find modules share. They look first under the folders that the user names, then beside
# the libraries that deal.II links, since two copies of one in a program clash, and last where CMake
# always looks.

include(FindPackageHandleStandardArgs)

# The values of NAME_DIR for the given names, from CMake and from the environment.
function(dealdd_named_folders variable)
  set(folders "")
  foreach(name ${ARGN})
    string(TOUPPER ${name} capitals)
    list(APPEND folders ${${name}_DIR} ${${capitals}_DIR} $ENV{${name}_DIR} $ENV{${capitals}_DIR})
  endforeach()
  set(${variable} ${folders} PARENT_SCOPE)
endfunction()

# dealdd_find_header(VARIABLE HEADER PACKAGES name... [SUFFIXES folder...] [NEAR folder...])
function(dealdd_find_header variable header)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" "PACKAGES;SUFFIXES;NEAR")
  dealdd_named_folders(named ${given_PACKAGES})
  list(TRANSFORM given_SUFFIXES PREPEND include/ OUTPUT_VARIABLE suffixes)
  set(arguments ${variable} ${header} PATH_SUFFIXES include ${suffixes} ${given_SUFFIXES})
  find_path(${arguments} HINTS ${given_NEAR} ${named} ${dealdd_header_hints} NO_DEFAULT_PATH)
  find_path(${arguments})
endfunction()

# dealdd_find_library(NAME HEADER PACKAGES name... [SUFFIXES folder...])
# Sets DEALDD_NAME_LIBRARY and DEALDD_NAME_INCLUDE_DIR. The header is taken from the library's own
# prefix if it is there, since the two have to be of one version.
function(dealdd_find_library name header)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" "PACKAGES;SUFFIXES")
  dealdd_named_folders(named ${given_PACKAGES})
  find_library(DEALDD_${name}_LIBRARY ${name} HINTS ${named} ${dealdd_library_hints}
    PATH_SUFFIXES lib lib64 lib/${CMAKE_LIBRARY_ARCHITECTURE} NO_DEFAULT_PATH)
  find_library(DEALDD_${name}_LIBRARY ${name})
  if(DEALDD_${name}_LIBRARY)
    string(REGEX REPLACE "(/lib(64)?(/[^/]*)?)?/[^/]*$" "" prefix "${DEALDD_${name}_LIBRARY}")
    dealdd_find_header(DEALDD_${name}_INCLUDE_DIR ${header} NEAR "${prefix}" ${ARGN})
  endif()
endfunction()

# Appends those of the further libraries that lie beside a static one, which cannot bring them.
function(dealdd_add_companions variable library)
  if(library MATCHES "\\${CMAKE_STATIC_LIBRARY_SUFFIX}$")
    get_filename_component(folder "${library}" DIRECTORY)
    foreach(name ${ARGN})
      find_library(DEALDD_${name}_LIBRARY ${name} PATHS "${folder}" NO_DEFAULT_PATH)
      if(DEALDD_${name}_LIBRARY)
        list(APPEND ${variable} "${DEALDD_${name}_LIBRARY}")
      endif()
    endforeach()
    set(${variable} "${${variable}}" PARENT_SCOPE)
  endif()
endfunction()
