# Spectra and the Eigen beneath it, which are headers alone. Follows SPECTRA_DIR and EIGEN_DIR.
# Sets Spectra_FOUND, DEALDD_SPECTRA_DIR and DEALDD_EIGEN_DIR.

include(${CMAKE_CURRENT_LIST_DIR}/search.cmake)
dealdd_find_header(DEALDD_EIGEN_DIR Eigen/Core PACKAGES Eigen SUFFIXES eigen3)
dealdd_find_header(DEALDD_SPECTRA_DIR Spectra/SymEigsSolver.h PACKAGES Spectra)
find_package_handle_standard_args(Spectra REQUIRED_VARS DEALDD_SPECTRA_DIR DEALDD_EIGEN_DIR
  REASON_FAILURE_MESSAGE "Unpack Spectra 1.0 and Eigen 3.4, which need no building, and pass \
-DSPECTRA_DIR=/its/folder and -DEIGEN_DIR=/its/folder.")
