# Reading, projecting, answering and writing: all that a front end needs. It links no GDAL.
find_package(FastFloat REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)
pkg_check_modules(XLSXWRITER REQUIRED IMPORTED_TARGET xlsxwriter)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj>=9.1)

file(GLOB_RECURSE question_sources CONFIGURE_DEPENDS src/io/*.cpp src/report/*.cpp src/questions/*.cpp)
add_library(standoff_questions STATIC ${question_sources})
target_link_libraries(standoff_questions PUBLIC standoff_solver
                      PRIVATE FastFloat::fast_float nlohmann_json::nlohmann_json PkgConfig::PROJ
                              ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv PkgConfig::XLSXWRITER)
include(cmake/page.cmake)
