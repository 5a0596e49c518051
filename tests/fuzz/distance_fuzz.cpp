#include <cstdlib>

#include "io/distance.h"
#include "standoff/errors.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace standoff;
  try {
    const std::string_view text(data, size);
    const double value = text.find(',') == std::string_view::npos
                             ? io::parse_distance(text, 0.3048, "-R")
                             : std::abs(io::parse_position(text, "--leader").x);
    if (!(value >= 0 && value <= kMaxCoordinate)) std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
