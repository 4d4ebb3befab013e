# `cpack` in the build folder makes a Debian package of what `cmake --install` installs.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Domain decomposition solvers for deal.II")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A program driven by parameter files, and a static library.")
set(CPACK_PACKAGE_CONTACT "The dealdd developers" CACHE STRING "The Debian package's maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

# deal.II keeps no binary interface from one version to the next.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libdeal.ii-dev (>= ${DEAL_II_VERSION}), \
libdeal.ii-dev (<< ${DEAL_II_VERSION}.0), libsuitesparse-dev, libmetis-dev, libmumps-dev, openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas-dev, gmsh")
include(CPack)
