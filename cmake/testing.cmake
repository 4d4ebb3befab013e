# How tests are launched.

enable_testing()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

# Unbound, since tests that run side by side would all be bound to the first core. All ranks are on
# one machine, and Open MPI starts sooner if it does not probe for networks. From version 5 on, the
# settings of its launcher begin with PRTE.
set(mpi_environment OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_hwloc_base_binding_policy=none OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader PYTHONDONTWRITEBYTECODE=1)
execute_process(COMMAND id -u OUTPUT_VARIABLE user_id OUTPUT_STRIP_TRAILING_WHITESPACE)
if(user_id STREQUAL "0")
  list(APPEND mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1)
endif()

# A test that runs the further arguments as a command, and keeps that many cores busy.
function(dealdd_add_test name cores)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${mpi_environment}" PROCESSORS ${cores} TIMEOUT 1800)
endfunction()

# The same under mpiexec.
function(dealdd_add_mpi_test name ranks)
  dealdd_add_test(${name} ${ranks}
    ${DEALDD_MPIEXEC} ${dealdd_numproc_flag} ${ranks} ${ARGN})
endfunction()

# A script of the calling folder. It gets the path of mpiexec, and then the further arguments.
function(dealdd_add_python_test name script)
  dealdd_add_test(${name} 2
    ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${DEALDD_MPIEXEC} ${ARGN})
endfunction()
