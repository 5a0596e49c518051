# libFuzzer targets for the parsers, each named after its file. They need Clang; see scripts/fuzz.
file(GLOB_RECURSE parser_sources CONFIGURE_DEPENDS
     src/exact/*.cpp src/market/*.cpp src/proof/*.cpp src/io/*.cpp)
add_library(standoff_fuzzed STATIC EXCLUDE_FROM_ALL ${parser_sources})
target_include_directories(standoff_fuzzed PUBLIC include src)
target_compile_options(standoff_fuzzed PUBLIC -O1 -fsanitize=fuzzer-no-link,address,undefined
                                              -fno-sanitize-recover=all)
target_link_options(standoff_fuzzed PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(standoff_fuzzed PUBLIC PkgConfig::GMP PkgConfig::HWY PkgConfig::PROJ TBB::tbb
                                             fmt::fmt ZLIB::ZLIB)

foreach(name table distance result)
  add_executable(${name}_fuzz tests/fuzz/${name}_fuzz.cpp)
  target_link_libraries(${name}_fuzz PRIVATE standoff_fuzzed)
endforeach()
