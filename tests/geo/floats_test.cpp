#include "io/table/floats.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <vector>

#include "io/number.h"

namespace standoff::io {
namespace {

TEST(ShortenFloats, AgreesWithPrintingAtEveryMagnitude) {
  std::vector<float> floats = {0.1F, 1e-7F, 16777216.0F, 3e10F, -0.3F, 0, INFINITY};
  for (std::uint64_t bits = 0; bits < std::uint64_t{1} << 32; bits += 9973) {
    floats.push_back(std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
  }
  // The spacing changes at each power of two.
  for (int exponent = -149; exponent < 128; ++exponent) {
    const float power = std::ldexp(1.0F, exponent);
    floats.insert(floats.end(),
                  {std::nextafter(power, 0.0F), power, std::nextafter(power, INFINITY)});
  }
  std::vector<double> values(floats.begin(), floats.end());
  shorten_floats(values);
  for (std::size_t i = 0; i < floats.size(); ++i) {
    if (std::isnan(floats[i])) {
      ASSERT_TRUE(std::isnan(values[i]));
    } else {
      ASSERT_EQ(values[i], parse_double(fmt::format("{}", floats[i]))) << floats[i];
    }
  }
}

}  // namespace
}  // namespace standoff::io
