# The program, the libraries and the package. A debug build has its own file names, as in deal.II,
# so that both flavours fit into one prefix.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dealdd)

if(dealdd_flavour STREQUAL "DEBUG")
  set_target_properties(dealdd PROPERTIES OUTPUT_NAME dealdd.g)
  set_target_properties(dealdd_core PROPERTIES OUTPUT_NAME dealdd_core.g)
endif()
set(libraries dealdd_core)
if(DEALDD_WITH_DEAL_II)
  list(APPEND libraries dealdd)
endif()
install(TARGETS ${libraries} EXPORT dealdd INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT dealdd NAMESPACE dealdd:: FILE dealdd${dealdd_flavour}.cmake
  DESTINATION ${package_folder})
install(DIRECTORY include/dealdd TYPE INCLUDE)

if(DEALDD_BUILD_PROGRAM)
  if(dealdd_flavour STREQUAL "DEBUG")
    install(PROGRAMS $<TARGET_FILE:dealdd_program> TYPE BIN RENAME dealdd.g)
  else()
    set_target_properties(dealdd_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS dealdd_program)
  endif()
  install(DIRECTORY parameter_files DESTINATION ${CMAKE_INSTALL_DATADIR}/dealdd OPTIONAL)
endif()

configure_file(cmake/dealddConfig.cmake.in package/dealddConfig.cmake @ONLY)
write_basic_package_version_file(package/dealddConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/dealddConfig.cmake
  ${PROJECT_BINARY_DIR}/package/dealddConfigVersion.cmake
  cmake/deal_ii.cmake cmake/trilinos.cmake
  DESTINATION ${package_folder})
