# Follows MUMPS_DIR. The components are dmumps, for real matrices, and zmumps, for complex ones.
# Sets MUMPS_<component>_FOUND, MUMPS_<component>_LIBRARIES and MUMPS_<component>_INCLUDE_DIRS.

include(${CMAKE_CURRENT_LIST_DIR}/search.cmake)
foreach(component ${MUMPS_FIND_COMPONENTS})
  dealdd_find_library(${component} ${component}_c.h PACKAGES MUMPS SUFFIXES mumps MUMPS)
  if(DEALDD_${component}_LIBRARY AND DEALDD_${component}_INCLUDE_DIR)
    set(MUMPS_${component}_FOUND TRUE)
    set(MUMPS_${component}_LIBRARIES ${DEALDD_${component}_LIBRARY})
    dealdd_add_companions(MUMPS_${component}_LIBRARIES "${DEALDD_${component}_LIBRARY}"
      mumps_common pord scalapack)
    set(MUMPS_${component}_INCLUDE_DIRS ${DEALDD_${component}_INCLUDE_DIR})
  endif()
endforeach()
find_package_handle_standard_args(MUMPS HANDLE_COMPONENTS)
