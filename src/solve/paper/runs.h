#pragma once

// Binary search in many implicit sorted sequences at once, by weighted medians (Lemmas 14, 29).

#include <optional>
#include <vector>

#include "market/select.h"
#include "solve/paper/problem.h"

namespace standoff::paper {

/// The open interval that a search has not pruned. A missing end is infinite.
struct Interval {
  std::optional<Staged> low;
  std::optional<Staged> high;

  /// -1 at or below `low`, 1 at or above `high`, else 0. `exact` makes the number a Real.
  template <class Exact>
  [[nodiscard]] int place(const Approx& approx, const Exact& exact) const {
    const std::optional<int> to_low = low ? (approx - low->as<Approx>()).sign() : 1;
    const std::optional<int> to_high = high ? (approx - high->as<Approx>()).sign() : -1;
    if (to_low == -1) return -1;
    if (to_high == 1) return 1;
    if (to_low && to_high) return 0;
    const Real value = exact();
    if (low && !to_low && value <= low->as<Real>()) return -1;
    return high && !to_high && value >= high->as<Real>() ? 1 : 0;
  }
};

/// Names a sequence of crossings without listing them: those of `count` consecutive tangents of a
/// fan, or one point that needs no tangent. Their coordinate only rises or only falls.
struct Run {
  Row hub = 0;
  Row first = 0;
  Row count = 1;
  /// The customer whose circle is crossed, if one is, and which of the two crossings is meant.
  Row circle = 0;
  std::int8_t branch = 0;
};

/// `Values::at<Number>(run, k)` is the coordinate of the crossing with the fan's k-th tangent.
template <class Values>
class RunSearch {
 public:
  /// Keeps references to both. The caller narrows `open` between calls.
  RunSearch(const Values& values, const Interval& open) : values_(values), open_(open) {}

  void add(const Run& run) {
    const std::size_t last = run.first + run.count - 1;
    const Approx front = approx(run, run.first);
    const Approx back = run.count == 1 ? front : approx(run, last);
    const int front_place = place(run, run.first, front);
    const int back_place = run.count == 1 ? front_place : place(run, last, back);
    if (front_place != 0 && front_place == back_place) return;
    const auto rise = [&] { return exact(run, last) - exact(run, run.first); };
    Item item = {run, run.count == 1 || sign_of(back - front, rise) >= 0, run.count, {}};
    item.middle = run.count == 1 ? front : approx(run, item.middle_index());
    if (settle(item)) items_.push_back(item);
  }

  /// The weighted median of the middle elements, strictly inside the interval. Making it an end
  /// of the interval halves runs that hold half of all elements. Empty when no element is inside.
  [[nodiscard]] std::optional<Real> median() {
    if (chosen_) {
      // It is now an end of the interval, a tie that would be dear to find out afresh.
      Item& item = items_[chosen_->index];
      halve(item, open_.place(item.middle, [&] { return chosen_->value; }));
      chosen_.reset();
    }
    std::size_t kept = 0;
    Mass total = 0;
    for (Item& item : items_) {
      if (!settle(item)) continue;
      total += item.mass;
      items_[kept++] = item;
    }
    items_.resize(kept);
    if (items_.empty()) return std::nullopt;
    // Rounded values only choose the median. A poor choice would cost time, and nothing else.
    const auto before = [](const Item& a, const Item& b) {
      return a.middle.key() < b.middle.key();
    };
    const std::size_t index = select_by_mass(std::span(items_), (total + 1) / 2, before) - 1;
    chosen_ = {index, exact(items_[index].run, items_[index].middle_index())};
    return chosen_->value;
  }

 private:
  struct Item {
    /// `first` moves, and `mass` takes over from `count`, as elements are pruned.
    Run run;
    bool rises;
    std::int32_t mass;
    Approx middle;

    [[nodiscard]] std::size_t middle_index() const { return run.first + mass / 2; }
  };
  struct Chosen {
    std::size_t index;
    Real value;
  };

  [[nodiscard]] Approx approx(const Run& run, std::size_t k) const {
    return values_.template at<Approx>(run, k);
  }
  [[nodiscard]] Real exact(const Run& run, std::size_t k) const {
    return values_.template at<Real>(run, k);
  }
  [[nodiscard]] int place(const Run& run, std::size_t k, const Approx& value) const {
    return open_.place(value, [&] { return exact(run, k); });
  }

  /// Drops the middle element and all beyond it on that side.
  void halve(Item& item, int side) const {
    if (side == 0) return;
    const std::int32_t half = item.mass / 2;
    if ((side < 0) == item.rises) {
      item.run.first += half + 1;
      item.mass -= half + 1;
    } else {
      item.mass = half;
    }
    if (item.mass > 0) item.middle = approx(item.run, item.middle_index());
  }

  /// Halves the run until its middle is inside the interval. False if nothing is left.
  bool settle(Item& item) const {
    while (item.mass > 0) {
      const int side = place(item.run, item.middle_index(), item.middle);
      if (side == 0) return true;
      halve(item, side);
    }
    return false;
  }

  const Values& values_;
  const Interval& open_;
  std::vector<Item> items_;
  std::optional<Chosen> chosen_;
};

}  // namespace standoff::paper
