# Run by CPack on the staged files, for where Debian's ways differ from a plain install.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
execute_process(COMMAND gzip -9n ${share}/man/man1/skerry.1 COMMAND_ERROR_IS_FATAL ANY)

# For dpkg-shlibdeps, which would name only OpenBLAS's metapackage. A machine with the serial build
# need not have that, and on any other it brings in the threaded one. CPack removes this folder.
file(WRITE ${CPACK_TEMPORARY_DIRECTORY}/debian/shlibs.local
  "libopenblas 0 libopenblas0-serial | libopenblas0\n")
