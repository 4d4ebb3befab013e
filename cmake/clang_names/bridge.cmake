# Clang and GCC mangle a return type of std::enable_if differently. So code from Clang cannot link
# to the vmult() and reinit() of Trilinos matrices in a deal.II from GCC, as Debian's is. This gives
# the library a function under each of Clang's names, which jumps to GCC's.

# The symbols of a file with such a return type, and their signatures without it, in one order.
function(dealdd_list_symbols names signatures)
  execute_process(COMMAND ${CMAKE_NM} ${ARGN}
    COMMAND grep -oE "_ZNK?6dealii16TrilinosWrappers12SparseMatrix.*9enable_if.*"
    OUTPUT_VARIABLE mangled OUTPUT_STRIP_TRAILING_WHITESPACE)
  string(REPLACE "\n" ";" mangled "${mangled}")
  # LLVM's tools cannot read GCC's names.
  execute_process(COMMAND c++filt ${mangled} COMMAND sed "s/.*::type dealii:://"
    INPUT_FILE /dev/null OUTPUT_VARIABLE readable OUTPUT_STRIP_TRAILING_WHITESPACE)
  string(REPLACE "\n" ";" readable "${readable}")
  set(${names} "${mangled}" PARENT_SCOPE)
  set(${signatures} "${readable}" PARENT_SCOPE)
endfunction()

function(dealdd_write_bridge file)
  set(probe ${PROJECT_BINARY_DIR}/clang_names.a)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(has_compiled ${PROJECT_BINARY_DIR}/clang_names
    SOURCES ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/probe.cc
    LINK_LIBRARIES dealdd::core_dependencies COPY_FILE ${probe} OUTPUT_VARIABLE output)
  if(NOT has_compiled)
    message(FATAL_ERROR "Clang cannot compile the headers of this deal.II:\n${output}")
  endif()
  get_target_property(library ${DEAL_II_TARGET_${dealdd_flavour}} LOCATION)
  dealdd_list_symbols(ours our_signatures --undefined-only ${probe})
  dealdd_list_symbols(theirs their_signatures --dynamic --defined-only ${library})

  set(text "")
  foreach(name signature IN ZIP_LISTS ours our_signatures)
    list(FIND their_signatures "${signature}" k)
    if(k GREATER_EQUAL 0 AND NOT name IN_LIST theirs)
      list(GET theirs ${k} their_name)
      # A tail call leaves the arguments where they are.
      string(APPEND text "void theirs_${k}() __asm__(\"${their_name}\");\n"
        "void ours_${k}() __asm__(\"${name}\");\n"
        "void ours_${k}() { [[clang::musttail]] return theirs_${k}(); }\n")
    endif()
  endforeach()
  file(WRITE ${file} "${text}")
endfunction()

function(dealdd_bridge_clang_names target)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13
     AND NOT APPLE)
    set(file ${PROJECT_BINARY_DIR}/generated/clang_names_${DEAL_II_VERSION}_${dealdd_flavour}.cc)
    if(NOT EXISTS ${file})
      dealdd_write_bridge(${file})
    endif()
    target_sources(${target} PRIVATE ${file})
  endif()
endfunction()
