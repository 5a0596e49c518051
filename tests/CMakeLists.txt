find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(standoff_tests ${test_sources})
target_include_directories(standoff_tests PRIVATE .)
target_compile_definitions(standoff_tests PRIVATE STANDOFF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(standoff_tests PRIVATE standoff_solver GTest::gtest_main rapidcheck
                                             nlohmann_json::nlohmann_json)
set_target_properties(standoff_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GoogleTest)
gtest_discover_tests(standoff_tests DISCOVERY_MODE PRE_TEST)
