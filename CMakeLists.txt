cmake_minimum_required(VERSION 3.22)
project(standoff VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Where to open when a rival opens next and must keep its distance")

option(STANDOFF_COMMAND "Build the standoff command" ON)
option(STANDOFF_TESTS "Build the tests" OFF)
option(STANDOFF_BENCHMARKS "Build the benchmarks" OFF)
option(STANDOFF_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

# The error-free sums and products in src/exact are wrong if the compiler fuses them.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow
                    $<$<BOOL:${STANDOFF_WERROR}>:-Werror>)

include(cmake/library.cmake)
include(cmake/commands.cmake)
if(STANDOFF_COMMAND)
  include(cmake/cli.cmake)
endif()
if(STANDOFF_TESTS OR STANDOFF_BENCHMARKS)
  add_subdirectory(tests/support)
endif()
if(STANDOFF_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(STANDOFF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
