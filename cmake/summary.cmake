# Ends the configuration with what was found, and what is lost without the rest.

set(summary "dealdd ${PROJECT_VERSION}, ${CMAKE_BUILD_TYPE}, ")
string(APPEND summary "with ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

function(dealdd_summarize name is_there found otherwise)
  string(SUBSTRING "${name}                " 0 16 padded)
  if(is_there)
    set(summary "${summary}\n   ${padded}${found}" PARENT_SCOPE)
  else()
    set(summary "${summary}\n   ${padded}no: ${otherwise}" PARENT_SCOPE)
  endif()
endfunction()

string(REPLACE ";" ", " types "${dealdd_tpetra_types}")
string(TOLOWER "${types}" types)
dealdd_summarize(deal.II "${DEALDD_WITH_DEAL_II}" "${DEAL_II_VERSION} in ${DEAL_II_PATH}"
  "only the core is built")
dealdd_summarize(Trilinos TRUE "${dealdd_trilinos_version}, with Tpetra for ${types}" "")
dealdd_summarize(Epetra "${DEALDD_HAS_EPETRA}" "yes"
  "the benchmarks and the tests that take its matrices are not built")
if(DEAL_II_WITH_PETSC AND NOT DEAL_II_PETSC_WITH_COMPLEX)
  set(has_real_petsc TRUE)
endif()
dealdd_summarize("real PETSc" "${has_real_petsc}" "yes"
  "Precondition takes no PETSc matrices")
dealdd_summarize(METIS TRUE "${DEALDD_metis_LIBRARY}" "")
dealdd_summarize("Eigen, Spectra" TRUE "${DEALDD_EIGEN_DIR}, ${DEALDD_SPECTRA_DIR}" "")
dealdd_summarize(MUMPS "${DEALDD_HAS_MUMPS}" "${dealdd_MUMPS_place}"
  "every rank factorizes a copy of a coarse problem, and of the matrix for the direct solver")
dealdd_summarize("complex MUMPS" "${DEALDD_HAS_COMPLEX_MUMPS}" "${dealdd_COMPLEX_MUMPS_place}"
  "the real MUMPS, if it is there, takes complex matrices at four times the memory")
dealdd_summarize(UMFPACK "${DEALDD_HAS_UMFPACK}" "${dealdd_UMFPACK_place}"
  "KLU, or else Eigen, factorizes the subdomains that need pivoting")
dealdd_summarize(KLU "${DEALDD_HAS_KLU}" "${dealdd_KLU_place}"
  "UMFPACK, or else Eigen, factorizes the subdomains that need pivoting")
dealdd_summarize(CHOLMOD "${DEALDD_HAS_CHOLMOD}" "${dealdd_CHOLMOD_place}"
  "the local solver cholmod is refused")
dealdd_summarize(CAMD "${DEALDD_HAS_CAMD}" "${dealdd_CAMD_place}"
  "METIS orders all subdomains, which makes the set-up slower")

# The scripts hide CMake's status messages, and show this file instead.
file(WRITE ${PROJECT_BINARY_DIR}/summary.txt "${summary}\n")
message(STATUS "${summary}")
