# libFuzzer targets for the parsers, each named after its file. They need Clang; see scripts/fuzz.
foreach(name table formats distance result)
  add_executable(${name}_fuzz tests/fuzz/${name}_fuzz.cpp)
  target_link_libraries(${name}_fuzz PRIVATE standoff_questions)
  target_link_options(${name}_fuzz PRIVATE -fsanitize=fuzzer)
endforeach()
