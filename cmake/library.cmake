# The solver library. It links no GIS library.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy-contrib libhwy)

file(GLOB_RECURSE solver_sources CONFIGURE_DEPENDS
     src/exact/*.cpp src/market/*.cpp src/reply/*.cpp src/proof/*.cpp src/solve/*.cpp
     src/restricted/*.cpp src/region/*.cpp src/chain/*.cpp src/plan/*.cpp src/travel/*.cpp
     src/statistics/*.cpp)
add_library(standoff_solver STATIC ${solver_sources})
add_library(standoff::standoff ALIAS standoff_solver)
set_target_properties(standoff_solver PROPERTIES OUTPUT_NAME standoff EXPORT_NAME standoff)
target_compile_features(standoff_solver PUBLIC cxx_std_20)
target_include_directories(standoff_solver PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
target_link_libraries(standoff_solver PUBLIC PkgConfig::GMP PkgConfig::HWY TBB::tbb fmt::fmt
                                             Threads::Threads)
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Highway's scalable vectors have no operators and cannot be members, so ARM64 uses NEON.
  target_compile_definitions(standoff_solver PUBLIC
    "$<BUILD_INTERFACE:HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)>")
endif()
