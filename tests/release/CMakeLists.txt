# What has been released has to keep working: add to these tests, but do not adapt them.
# The program sees the public headers alone.
add_executable(test_release interface.cc options.cc)
dealdd_set_up_target(test_release)
dealdd_compile_quickly(test_release)
target_link_libraries(test_release
  PRIVATE $<LINK_ONLY:dealdd_test_main> dealdd::dealdd $<LINK_ONLY:dealdd_test_belos> GTest::GTest)
target_include_directories(test_release PRIVATE ..)
# It keeps to what deal.II 9.4 had.
target_compile_options(test_release PRIVATE -Wno-deprecated-declarations)
foreach(ranks 1 2 3)
  dealdd_add_mpi_test(release.${ranks}_ranks ${ranks} $<TARGET_FILE:test_release>)
endforeach()

# It reads the keys from its working directory.
configure_file(released.prm released.prm COPYONLY)

dealdd_add_python_test(release.program program.py $<TARGET_FILE:dealdd_program>)
