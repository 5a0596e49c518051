#pragma once

// A site takes a customer if it lies in that customer's disc. This file stores the discs, and has
// the vector passes that tell which of them hold, cross or miss a rectangle. Each pass agrees bit
// for bit with the tests of the Window that it is given.

#include <functional>
#include <span>
#include <vector>

#include "chain/window.h"
#include "market/weighted_points.h"

namespace standoff::chain {

/// The owner of a customer who has no outlet within the travel limit.
inline constexpr std::uint32_t kNoOutlet = INT32_MAX;

/// The sites that take a customer: the open disc around it that reaches its nearest outlet, or if
/// that is too far, the closed disc that reaches the travel limit.
struct Disc {
  Vec2 centre;
  /// Rounded.
  double squared_radius;
  Mass mass;
  /// The first of the nearest outlets.
  std::uint32_t owner;
  /// 0, or where several outlets are nearest, a key to them.
  std::uint32_t tie;

  [[nodiscard]] bool is_closed() const { return owner == kNoOutlet; }
};

/// Discs, column by column. Each column runs on past the last disc, so passes need no tail.
class DiscList {
 public:
  /// The most doubles in a vector.
  static constexpr std::size_t kLanes = 8;

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Keeps the discs only when it shrinks.
  void resize(std::size_t size);

  [[nodiscard]] Disc operator[](std::size_t i) const {
    return {{x[i], y[i]},
            squared_radius[i],
            mass[i],
            static_cast<std::uint32_t>(key[i] >> 32),
            static_cast<std::uint32_t>(key[i])};
  }
  void set(std::size_t i, const Disc& disc) {
    assert(i < size_ + kLanes);
    x[i] = disc.centre.x;
    y[i] = disc.centre.y;
    squared_radius[i] = disc.squared_radius;
    mass[i] = disc.mass;
    key[i] = std::int64_t{disc.owner} << 32 | disc.tie;
  }

  template <class Test>
  [[nodiscard]] std::vector<Disc> those(const Test& test) const {
    std::vector<Disc> discs;
    for (std::size_t i = 0; i < size_; ++i) {
      if (test((*this)[i])) discs.push_back((*this)[i]);
    }
    return discs;
  }

  Buffer<double> x;
  Buffer<double> y;
  Buffer<double> squared_radius;
  Buffer<Mass> mass;
  /// The owner in the upper half, and the tie in the lower.
  Buffer<std::int64_t> key;

 private:
  std::size_t size_ = 0;
};

/// What the discs of a list do to a window.
struct Cover {
  /// The weight that every point of it takes.
  Mass sure = 0;
  /// No point of it takes more.
  Mass possible = 0;
  /// How many discs are possible but not sure: those whose circles may cross it.
  std::size_t crossing = 0;
};

[[nodiscard]] inline bool crosses(const Disc& disc, const Window& window) {
  return window.may_meet(disc.centre, disc.squared_radius) &&
         !window.is_within(disc.centre, disc.squared_radius);
}

/// Adds what the discs do to each window to its cover.
void add_covers(const DiscList& discs, std::span<const Window> windows, std::span<Cover> covers);

/// Copies the crossing discs to `out`, which already has their number as its size.
void copy_crossing(const DiscList& discs, const Window& window, DiscList& out);

/// The rows of the discs that hold the window, and of those that cross it and pass `holds`.
[[nodiscard]] std::vector<std::uint32_t> rows_holding(
    const DiscList& discs, const Window& window, const std::function<bool(const Disc&)>& holds);

/// The first crossing disc from `first` on that has another owner than this, or else the size.
[[nodiscard]] std::size_t next_crossing(const DiscList& discs, const Window& window,
                                        std::size_t first, std::int64_t owner = -1);

}  // namespace standoff::chain
