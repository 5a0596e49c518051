#pragma once

// Markets for tests and benchmarks.

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "standoff/market.h"

namespace standoff::testing {

/// Customers that own their arrays, and a minimal distance that suits them.
struct Sample {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> weights;
  double min_distance = 0;

  Sample() = default;
  /// Rows of x, y and weight.
  Sample(std::initializer_list<std::array<double, 3>> rows, double distance = 0);

  void add(double at_x, double at_y, double weight = 1);
  [[nodiscard]] Customers customers() const { return {x, y, weights}; }
  /// Enough to rebuild a small sample from a failure message.
  [[nodiscard]] std::string text() const;
};

/// A small market full of ties: a coarse grid, lines, repeats, zero weights, tenths, or far from 0.
[[nodiscard]] Sample degenerate_market(std::uint64_t seed, int most_customers = 12);

/// The same with thousands of customers, which are solved through samples and reductions.
[[nodiscard]] Sample large_degenerate_market(std::uint64_t seed);

/// A band at any tilt, 10 to 10¹⁴ times as long as it is wide, with an R near its width or of 0.
[[nodiscard]] Sample thin_market(std::uint64_t seed, std::size_t size);

/// At R = 0, with a line through the middle that many customers are exactly on. In a third of them
/// the rest are on it too, but for rounding.
[[nodiscard]] Sample street_market(std::uint64_t seed, std::size_t size);

/// The shapes of `shaped_market` that markets usually have.
inline constexpr std::array<std::string_view, 4> kOrdinaryShapes = {"gaussian", "uniform",
                                                                    "clustered", "grid"};
/// Those of population files. A noisy or smooth raster is a full grid, and the others have a coast.
/// A float raster was in degrees, and its weights span ten orders of magnitude.
inline constexpr std::array<std::string_view, 6> kCensusShapes = {
    "noisy_raster",      "smooth_raster", "masked_raster",
    "fractional_raster", "float_raster",  "addresses"};
/// Those that are made to be awkward.
inline constexpr std::array<std::string_view, 21> kAwkwardShapes = {"odd_grid",
                                                                    "even_grid",
                                                                    "line",
                                                                    "few_lines",
                                                                    "circle",
                                                                    "parabola",
                                                                    "repeats",
                                                                    "one_heavy",
                                                                    "wide_weights",
                                                                    "sorted",
                                                                    "reversed",
                                                                    "far_outlier",
                                                                    "sliver",
                                                                    "tilted_sliver",
                                                                    "rounded_line",
                                                                    "sliver_as_wide_as_r",
                                                                    "street",
                                                                    "rounded_line_through_0",
                                                                    "few_rounded_lines",
                                                                    "parallel_rounded_lines",
                                                                    "rounded_lines_that_meet"};

/// About `size` customers. Its minimal distance is some tenth of their spread, and a whole number
/// of steps on a grid, unless its name says otherwise.
[[nodiscard]] Sample shaped_market(std::string_view shape, std::size_t size,
                                   std::uint64_t seed = 1);

}  // namespace standoff::testing
