# Markets for the tests and the benchmarks.
find_package(nlohmann_json REQUIRED)

file(GLOB sample_sources CONFIGURE_DEPENDS *.cpp)
add_library(standoff_samples STATIC ${sample_sources})
target_include_directories(standoff_samples PUBLIC ..)
target_compile_definitions(standoff_samples PUBLIC STANDOFF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(standoff_samples PUBLIC standoff_solver nlohmann_json::nlohmann_json)
