#include "io/memory/numbers.h"

#include <bit>
#include <cstdint>
#include <cstring>

#include "io/table/floats.h"

namespace standoff::io {
namespace {

template <class Item>
void copy_items(const Numbers& numbers, std::size_t first, std::span<double> out) {
  const auto* items = static_cast<const Item*>(numbers.data);
  const std::ptrdiff_t stride = numbers.stride;
  std::ptrdiff_t at = static_cast<std::ptrdiff_t>(first) * stride;
#pragma GCC unroll 4
  for (double& value : out) {
    value = static_cast<double>(items[at]);
    at += stride;
  }
}

}  // namespace

void Numbers::copy(std::size_t first, std::span<double> out) const {
  switch (type) {
    case Type::kDouble:
      return copy_items<double>(*this, first, out);
    case Type::kFloat:
      copy_items<float>(*this, first, out);
      return shorten_floats(out);
    case Type::kInt64:
      return copy_items<std::int64_t>(*this, first, out);
    case Type::kInt32:
      return copy_items<std::int32_t>(*this, first, out);
  }
}

bool all_within(std::span<const double> values, double least, double most) {
  using Pair [[gnu::vector_size(16)]] = double;
  using Flags [[gnu::vector_size(16)]] = std::int32_t;
  Flags within = ~Flags{};
#pragma GCC unroll 4
  for (std::size_t i = 1; i < values.size(); i += 2) {
    Pair pair;
    std::memcpy(&pair, &values[i - 1], sizeof pair);
    within &= std::bit_cast<Flags>(pair >= least) & std::bit_cast<Flags>(pair <= most);
  }
  return within[0] != 0 && within[2] != 0 &&
         (values.empty() || (values.back() >= least && values.back() <= most));
}

}  // namespace standoff::io
