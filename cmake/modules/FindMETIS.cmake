# Follows METIS_DIR. Sets METIS_FOUND, METIS_LIBRARIES and METIS_INCLUDE_DIRS.

include(${CMAKE_CURRENT_LIST_DIR}/search.cmake)
dealdd_find_library(metis metis.h PACKAGES METIS SUFFIXES metis)
set(METIS_LIBRARIES ${DEALDD_metis_LIBRARY})
dealdd_add_companions(METIS_LIBRARIES "${DEALDD_metis_LIBRARY}" GKlib)
set(METIS_INCLUDE_DIRS ${DEALDD_metis_INCLUDE_DIR})
find_package_handle_standard_args(METIS REQUIRED_VARS DEALDD_metis_LIBRARY DEALDD_metis_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "Install METIS 5, and pass -DMETIS_DIR=/its/prefix.")
