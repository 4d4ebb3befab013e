include(${PROJECT_SOURCE_DIR}/cmake/layers.cmake)
configure_file(base/libraries.h.in ${PROJECT_BINARY_DIR}/generated/base/libraries.h)

# The internal headers, and those of the libraries that they and the sources include. deal.II's
# folders come first, since a shared prefix may hold another Boost or Trilinos.
add_library(dealdd_internals INTERFACE)
target_include_directories(dealdd_internals
  INTERFACE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_include_directories(dealdd_internals SYSTEM
  INTERFACE ${dealdd_header_hints} ${dealdd_include_dirs} ${DEALDD_EIGEN_DIR} ${DEALDD_SPECTRA_DIR})

# dealdd_add_library(NAME LAYERS layer... ALONE file...): a static library of all their sources.
function(dealdd_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "LAYERS;ALONE")
  list(TRANSFORM given_LAYERS APPEND /*.cc OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} STATIC)
  dealdd_add_sources(${name} ${sources} ALONE ${given_ALONE})
  dealdd_set_up_target(${name})
  target_include_directories(${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE $<TARGET_PROPERTY:dealdd_internals,INTERFACE_INCLUDE_DIRECTORIES>)
  target_include_directories(${name} SYSTEM
    PRIVATE $<TARGET_PROPERTY:dealdd_internals,INTERFACE_SYSTEM_INCLUDE_DIRECTORIES>)
endfunction()

# Their time goes into the templates of Trilinos and Eigen, which gain nothing from -O3. They also
# stay out of programs that do not call them.
set(on_templates solver/factory.cc lac/local_solvers/ifpack2_solver.cc
  lac/local_solvers/eigen_lu_solver.cc lac/dense/dominant_eigenvectors.cc)
set(tpetra_assembly
  equations/scalar/tpetra_system.cc equations/residual_distribution/tpetra_flow.cc)
set_source_files_properties(${on_templates} ${tpetra_assembly} PROPERTIES
  COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O2>)

# These have the same function names for different numbers.
set(kernels lac/frontal/lane_kernels.cc lac/frontal/paired_kernels.cc)
dealdd_add_library(dealdd_core LAYERS ${dealdd_core_layers} ALONE ${on_templates} ${kernels})
add_library(dealdd::core ALIAS dealdd_core)
set_target_properties(dealdd_core PROPERTIES EXPORT_NAME core)
target_link_libraries(dealdd_core PUBLIC ${dealdd_libraries} dealdd::core_dependencies)

if(DEALDD_WITH_DEAL_II)
  # Sacado's header clashes with deal.II's.
  set(on_sacado equations/euler/euler_jacobian.cc
    equations/residual_distribution/conservation_law.cc)
  # After inlining its assignments, newer GCC takes numbers that were just set for uninitialized.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    set_source_files_properties(${on_sacado} PROPERTIES COMPILE_OPTIONS -Wno-maybe-uninitialized)
  endif()
  dealdd_add_library(dealdd LAYERS ${dealdd_library_layers} ALONE ${on_sacado} ${tpetra_assembly})
  add_library(dealdd::dealdd ALIAS dealdd)
  target_link_libraries(dealdd PUBLIC dealdd_core dealdd::dependencies)
  include(${PROJECT_SOURCE_DIR}/cmake/clang_names/bridge.cmake)
  dealdd_bridge_clang_names(dealdd)
  add_subdirectory(driver)
endif()

file(GLOB_RECURSE layered_files CONFIGURE_DEPENDS *.cc *.h ${PROJECT_SOURCE_DIR}/include/*.h)
set(check ${PROJECT_SOURCE_DIR}/cmake/check_layers.cmake)
add_custom_command(OUTPUT layers.checked
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${check}
  COMMAND ${CMAKE_COMMAND} -E touch layers.checked
  DEPENDS ${layered_files} ${check} ${PROJECT_SOURCE_DIR}/cmake/layers.cmake
  COMMENT "Checking the layers" VERBATIM)
add_custom_target(dealdd_layers DEPENDS layers.checked)
add_dependencies(dealdd_core dealdd_layers)
