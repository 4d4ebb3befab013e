# Follows SUITESPARSE_DIR, and the like for a component, as UMFPACK_DIR. The components are camd,
# cholmod, klu and umfpack. Sets SuiteSparse_<component>_FOUND, SuiteSparse_<component>_LIBRARIES
# and SuiteSparse_<component>_INCLUDE_DIRS.

include(${CMAKE_CURRENT_LIST_DIR}/search.cmake)
foreach(component ${SuiteSparse_FIND_COMPONENTS})
  dealdd_find_library(${component} ${component}.h
    PACKAGES ${component} SuiteSparse SUFFIXES suitesparse)
  if(DEALDD_${component}_LIBRARY AND DEALDD_${component}_INCLUDE_DIR)
    set(SuiteSparse_${component}_FOUND TRUE)
    set(SuiteSparse_${component}_LIBRARIES ${DEALDD_${component}_LIBRARY})
    dealdd_add_companions(SuiteSparse_${component}_LIBRARIES "${DEALDD_${component}_LIBRARY}"
      cholmod btf amd camd colamd ccolamd suitesparseconfig)
    set(SuiteSparse_${component}_INCLUDE_DIRS ${DEALDD_${component}_INCLUDE_DIR})
  endif()
endforeach()
find_package_handle_standard_args(SuiteSparse HANDLE_COMPONENTS)
