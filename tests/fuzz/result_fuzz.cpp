#include <array>
#include <cstdlib>

#include "io/result_json.h"
#include "standoff/standoff.h"

/// No text may crash `verify`, or have it accept a wrong optimum: below R = 3 the leader keeps 1.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace standoff;
  constexpr std::array<double, 3> kX = {0, 4, 0};
  constexpr std::array<double, 3> kY = {0, 0, 3};
  try {
    const io::Json document = io::Json::parse({data, size}, "fuzz");
    if (io::Json::parse(document.pretty(), "again").compact() != document.compact()) std::abort();
    const io::Saved saved(document, "fuzz");
    static_cast<void>(io::saved_input(saved, {}));
    const Result result = io::saved_result(saved);
    if (verify({kX, kY}, result, {.threads = 1}).accepted && result.proof &&
        result.min_distance < 3 && result.leader.weight.value() != 1) {
      std::abort();
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
