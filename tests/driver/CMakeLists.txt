find_package(Python3 COMPONENTS Interpreter REQUIRED)

set(DEALDD_EXTERNAL_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
  "Cases and data from outside the project; the tests labelled external are skipped without them")

set(driver_environment ${mpi_environment} PYTHONDONTWRITEBYTECODE=1
  DEALDD_PROGRAM=$<TARGET_FILE:dealdd_program> DEALDD_EXTERNAL_DIR=${DEALDD_EXTERNAL_DIR}
  DEALDD_MPIEXEC=${DEALDD_MPIEXEC} DEALDD_NUMPROC_FLAG=${dealdd_numproc_flag})

file(GLOB scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.py)
list(TRANSFORM scripts REPLACE "^test_|\\.py$" "")
foreach(name ${scripts})
  add_test(NAME driver.${name}
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py -v)
  set_tests_properties(driver.${name} PROPERTIES
    ENVIRONMENT "${driver_environment}" PROCESSORS 2 TIMEOUT 1800)
endforeach()
set_tests_properties(driver.external PROPERTIES LABELS external SKIP_RETURN_CODE 77)
