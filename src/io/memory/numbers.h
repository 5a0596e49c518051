#pragma once

#include <cstddef>
#include <span>

namespace standoff::io {

/// A view of one column of an array.
struct Numbers {
  enum class Type { kDouble, kFloat, kInt64, kInt32 };

  const void* data = nullptr;
  /// In items. It may be zero or negative.
  std::ptrdiff_t stride = 1;
  Type type = Type::kDouble;

  /// Fills `out` from row `first` on. A float becomes its shortest decimal, so 0.1f is 0.1.
  void copy(std::size_t first, std::span<double> out) const;
};

/// False if any value is NaN or out of the range.
[[nodiscard]] bool all_within(std::span<const double> values, double least, double most);

}  // namespace standoff::io
