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
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
endfunction()

# For code that spends its time in deal.II or Trilinos, where more optimization only slows the
# build.
function(dealdd_compile_quickly target)
  target_compile_options(${target} PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)
endfunction()
