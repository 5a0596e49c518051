#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "market/weighted_points.h"
#include "market/work.h"

namespace standoff {

/// A double holds the powers of ten up to this one exactly.
inline constexpr int kMaxPlaces = 22;

/// A product of doubles rounds to the right whole number if that is below this.
inline constexpr double kLongestWhole = 1e15;

/// What one pass over a column of numbers finds.
struct ColumnFacts {
  double least = INFINITY;
  double greatest = -INFINITY;
  /// Rounded. Not finite if any value is not.
  double sum = 0;
  /// The fewest decimal places that hold every value within 15 digits, up to `kMaxPlaces`.
  std::optional<int> places = 0;

  [[nodiscard]] double magnitude() const { return std::max(-least, greatest); }
  void merge(const ColumnFacts& other);
};

[[nodiscard]] ColumnFacts scan_column(std::span<const double> values, Work& work);

/// The most decimal places that any value has, however many digits that makes. It is negative if
/// all end in zeros, and some number above `limit` if it is above that. No value may be negative.
[[nodiscard]] int most_places(std::span<const double> values, int limit, Work& work);

/// 10^places.
[[nodiscard]] double decimal_scale(int places);

/// Sets `out`, which may be `values`, to each value × 10^places: the whole number that
/// `scan_column` found it to be.
void scale_column(std::span<const double> values, int places, std::span<double> out, Work& work);

/// Sets `out` to each value × `scale`, rounded to a whole number. Trust none from kLongestWhole up.
void round_to_masses(std::span<const double> values, double scale, Mass* out);

}  // namespace standoff
