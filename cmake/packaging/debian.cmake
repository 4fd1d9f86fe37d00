# The Debian package, which `cpack` makes in the build folder.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_layout.cmake)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git" "^${PROJECT_SOURCE_DIR}/(build[^/]*|runs?)/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The skerry developers")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"skerry optimises wave farms, wind farms and water networks on MPI ranks, with
exact checkpoints in HDF5. This package also has the manual, example jobs, and
the C++ library, which needs the recommended packages.")

# dpkg-shlibdeps names the shared libraries, but cannot know that users need mpirun.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)

# A program that links the library needs what skerry's own build does.
file(STRINGS scripts/packages build_packages REGEX "^build ")
list(TRANSFORM build_packages REPLACE "^build ([^ ]+) .*" "\\1")
list(REMOVE_ITEM build_packages ${CPACK_DEBIAN_PACKAGE_DEPENDS})
list(JOIN build_packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, python3, python3-h5py")

include(CPack)
