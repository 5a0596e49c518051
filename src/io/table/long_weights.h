#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "io/layer.h"

namespace standoff::io {

/// A decimal of no more digits comes back from its double unchanged.
inline constexpr int kDigitsOfADouble = 15;

/// The digits of typed weights that their doubles lose.
class LongWeights {
 public:
  /// `plain` is the row's weight as `parse_double` reads it, and `value` its double.
  void note(std::size_t row, std::string_view plain, double value);
  /// `rows` come before those of `other`.
  void append(const LongWeights& other, std::size_t rows);
  void truncate(std::size_t rows);
  /// So many weights of 16 digits or more cannot add up within 63 bits.
  [[nodiscard]] bool too_many() const { return count_ > 10'000; }

  /// Sets the layer's `weight_units` if the sum fits 63 bits, and otherwise its `rounded_rows`.
  void settle(Layer& layer) const;

 private:
  struct Typed {
    std::size_t row = 0;
    /// Empty if even this one exceeds 63 bits.
    std::optional<Weight> weight;
  };

  [[nodiscard]] bool keep_as_units(Layer& layer) const;

  std::vector<Typed> lost_;
  std::size_t count_ = 0;
};

}  // namespace standoff::io
