# Defines Clp::Clp. COIN-OR's solver comes with no CMake package, only a file for pkg-config.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(clp QUIET clp)
endif()
find_library(CLP_LIBRARY Clp HINTS ${clp_LIBRARY_DIRS})
find_library(COIN_UTILS_LIBRARY CoinUtils HINTS ${clp_LIBRARY_DIRS})

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Clp
  REQUIRED_VARS CLP_LIBRARY COIN_UTILS_LIBRARY PKG_CONFIG_FOUND clp_FOUND)

if(Clp_FOUND AND NOT TARGET Clp::Clp)
  add_library(Clp::Clp INTERFACE IMPORTED)
  target_include_directories(Clp::Clp INTERFACE ${clp_INCLUDE_DIRS})
  target_link_libraries(Clp::Clp INTERFACE ${CLP_LIBRARY} ${COIN_UTILS_LIBRARY})
endif()
