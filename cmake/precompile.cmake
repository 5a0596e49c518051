# Half of a cold build would go on parsing the same library headers again and again. A compiler
# cache saves more than this, and works badly with it.
if(CMAKE_CXX_COMPILER_LAUNCHER)
  return()
endif()

set(usual_headers <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <optional> <span>
                  <string> <variant> <vector> <fmt/format.h> <gmpxx.h>)
target_precompile_headers(standoff_solver PRIVATE ${usual_headers})
target_precompile_headers(standoff_questions PRIVATE ${usual_headers})
if(STANDOFF_TESTS)
  target_precompile_headers(standoff_tests PRIVATE ${usual_headers} <random> <gtest/gtest.h>)
endif()
