# What `cmake --install` gives. No installed file names the prefix, so the tree may be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Installs and exports every library that is defined in or below `folder`.
function(skerry_install_libraries folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(NOT type MATCHES "_LIBRARY$")
      continue()
    endif()
    get_target_property(includes ${target} INTERFACE_INCLUDE_DIRECTORIES)
    if(includes)
      list(TRANSFORM includes REPLACE ".+" "$<BUILD_INTERFACE:\\0>")
      set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${includes}")
    endif()
    install(TARGETS ${target} EXPORT skerry-targets
      ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/skerry
      INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endforeach()
  get_directory_property(folders DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(inner IN LISTS folders)
    skerry_install_libraries(${inner})
  endforeach()
endfunction()

# The program. On a cluster it must find the libraries of the modules that it was built with.
set_target_properties(skerry PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS skerry)

# The library.
set_target_properties(skerry_library PROPERTIES EXPORT_NAME skerry)
skerry_install_libraries(${PROJECT_SOURCE_DIR})
install(DIRECTORY include/skerry TYPE INCLUDE)

# Whether a missing dependency is an error is then the user's choice.
file(READ cmake/dependencies.cmake searches)
string(REPLACE "find_package(" "find_dependency(" searches "${searches}")
string(REPLACE " REQUIRED" "" searches "${searches}")
set(generated ${PROJECT_BINARY_DIR}/cmake)
file(WRITE ${generated}/skerry-dependencies.cmake "${searches}")
write_basic_package_version_file(${generated}/skerry-config-version.cmake
  COMPATIBILITY SameMajorVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/skerry)
install(EXPORT skerry-targets NAMESPACE skerry:: DESTINATION ${package_folder})
install(FILES cmake/skerry-config.cmake cmake/FindClp.cmake
  ${generated}/skerry-config-version.cmake ${generated}/skerry-dependencies.cmake
  DESTINATION ${package_folder})

# The manual and examples. Containers often drop share/doc, so the jobs stay out of it.
set(share ${CMAKE_INSTALL_DATADIR})
install(FILES README.md CONTRIBUTING.md CITATION.cff DESTINATION ${share}/doc/skerry)
install(DIRECTORY docs DESTINATION ${share}/doc/skerry)
install(FILES ${PROJECT_BINARY_DIR}/skerry.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY examples jobs DESTINATION ${share}/skerry USE_SOURCE_PERMISSIONS
  REGEX "/(run|build|__pycache__)$" EXCLUDE)

install(FILES cmake/packaging/completion.bash
  DESTINATION ${share}/bash-completion/completions RENAME skerry)
install(FILES cmake/packaging/completion.fish
  DESTINATION ${share}/fish/vendor_completions.d RENAME skerry.fish)
install(FILES cmake/packaging/completion.zsh DESTINATION ${share}/zsh/site-functions RENAME _skerry)
