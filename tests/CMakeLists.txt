find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(standoff_tests ${test_sources})
target_link_libraries(standoff_tests PRIVATE standoff_questions standoff_samples GTest::gtest_main rapidcheck)
set_target_properties(standoff_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GoogleTest)
gtest_discover_tests(standoff_tests DISCOVERY_MODE PRE_TEST)
