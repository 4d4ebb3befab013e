# Settings shared by all targets of this project.

# A project that embeds this one may have no build type, or flags that
# deal_ii_initialize_cached_variables() has emptied.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  if(NOT CMAKE_CXX_FLAGS_DEBUG)
    add_compile_options(-g)
  endif()
elseif(NOT " ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" MATCHES " -O")
  add_compile_options(-O3)
endif()

function(dealdd_set_up_target target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${DEALDD_WERROR}>:-Werror>)
  # Trilinos 16 has a #warning in each header of Epetra, which the next version drops.
  if(DEALDD_HAS_EPETRA AND dealdd_trilinos_version VERSION_GREATER_EQUAL 16)
    target_compile_options(${target} PRIVATE -Wno-cpp)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
endfunction()

# For code that spends its time in deal.II or Trilinos, where more optimization only slows the
# build.
function(dealdd_compile_quickly target)
  target_compile_options(${target} PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)
endfunction()

# dealdd_add_sources(TARGET FILE... [ALONE FILE...])
# Most of a file's compile time goes into the headers of deal.II and the standard library, and into
# their templates. So the files of a folder are compiled as one unit, but for those after ALONE.
# CMake's own unity builds name the files by absolute paths, which no other clone's ccache finds.
function(dealdd_add_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" ALONE)
  list(TRANSFORM given_ALONE PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  # The compiler follows symbolic links before it follows "..".
  get_filename_component(here "${CMAKE_CURRENT_BINARY_DIR}" REALPATH)
  set(units "")
  foreach(source ${given_UNPARSED_ARGUMENTS})
    get_filename_component(source "${source}" ABSOLUTE)
    if(NOT DEALDD_UNITY_BUILD OR source IN_LIST given_ALONE)
      target_sources(${target} PRIVATE "${source}")
      continue()
    endif()
    get_filename_component(folder "${source}" DIRECTORY)
    file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" unit)
    list(APPEND units ${unit})
    get_filename_component(source "${source}" REALPATH)
    file(RELATIVE_PATH included "${here}/${target}.units" "${source}")
    string(APPEND text_of_${unit} "#include \"${included}\"\n")
  endforeach()

  list(REMOVE_DUPLICATES units)
  foreach(unit ${units})
    set(file "${CMAKE_CURRENT_BINARY_DIR}/${target}.units/${unit}.cc")
    file(GENERATE OUTPUT "${file}" CONTENT "${text_of_${unit}}")
    target_sources(${target} PRIVATE "${file}")
    # GCC takes an included source for a header, whose local types other files would share.
    set_source_files_properties("${file}" PROPERTIES
      COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  endforeach()
endfunction()
