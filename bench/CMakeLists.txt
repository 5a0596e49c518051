find_package(benchmark REQUIRED)

file(GLOB bench_sources CONFIGURE_DEPENDS *.cpp)
add_executable(standoff_bench ${bench_sources})
target_link_libraries(standoff_bench PRIVATE standoff_questions standoff_samples benchmark::benchmark_main)
set_target_properties(standoff_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(standoff_bench PRIVATE STANDOFF_COMMAND_PATH="${PROJECT_BINARY_DIR}/standoff")
