# Defines standoff::standoff. The library is static, so its own libraries are found too.
include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)
find_dependency(TBB)
find_dependency(fmt)
pkg_check_modules(GMP QUIET IMPORTED_TARGET gmpxx)
pkg_check_modules(HWY QUIET IMPORTED_TARGET libhwy-contrib libhwy)
if(NOT GMP_FOUND OR NOT HWY_FOUND)
  set(standoff_FOUND FALSE)
  set(standoff_NOT_FOUND_MESSAGE
      "It needs GMP and Highway. On Debian or Ubuntu: sudo apt-get install libgmp-dev libhwy-dev")
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/standoff-targets.cmake)
