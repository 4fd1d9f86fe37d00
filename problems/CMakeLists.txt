add_subdirectory(function)
add_subdirectory(wave)
