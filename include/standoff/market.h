#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace standoff {

/// The largest magnitude of a coordinate or a distance.
inline constexpr double kMaxCoordinate = 1e100;
/// The most customers in one market.
inline constexpr std::int64_t kMaxCustomers = 2'000'000'000;

struct Point {
  double x = 0;
  double y = 0;

  friend bool operator==(const Point&, const Point&) = default;
};

/// An exact weight: `units` × 10^`exponent`.
struct Weight {
  std::int64_t units = 0;
  int exponent = 0;

  /// The nearest double.
  [[nodiscard]] double value() const;
  /// Every digit, as a JSON number.
  [[nodiscard]] std::string text() const;
  /// Reads a decimal such as "12.5" or "3e7". Empty if it is none, or its digits exceed 63 bits.
  [[nodiscard]] static std::optional<Weight> parse(std::string_view text);

  /// Compares values, so 10 × 10^0 equals 1 × 10^1.
  friend bool operator==(const Weight& a, const Weight& b);
};

/// A view of customers in the plane. The arrays must outlive the call that takes it.
///
/// A double stands for its shortest decimal, so 0.1, 0.2 and 0.3 are evenly spaced, whenever all
/// coordinates fit 15 digits at one scale. Otherwise each stands for its own binary value.
struct Customers {
  std::span<const double> x{};
  std::span<const double> y{};
  /// Empty means that each customer weighs 1.
  std::span<const double> weights{};
  /// Instead of `weights`, for digits that a double cannot hold: units of 10^`weight_exponent`.
  std::span<const std::int64_t> weight_units{};
  int weight_exponent = 0;
  /// From 0 to 22: `x` and `y` hold the coordinates times 10^`decimals`. Whole numbers are solved
  /// in place, where others are first copied.
  int decimals = 0;

  [[nodiscard]] Point position(std::size_t row) const;
};

}  // namespace standoff
