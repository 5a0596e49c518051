#pragma once

// Turns customers and outlets into discs, and decides exactly which discs hold a point. A search
// that narrows its rectangle keeps a shorter list of the discs that are still undecided.

#include <array>
#include <deque>
#include <span>

#include "chain/disc_list.h"
#include "chain/interior.h"
#include "chain/outlets.h"

namespace standoff::chain {

/// One disc for each position that has weight and is not an outlet.
class Discs {
 public:
  /// The points must be distinct and have weight, as `merge_repeats` leaves them.
  /// With no outlets and no travel limit, each disc is the whole plane and cannot be searched.
  Discs(const WeightedPoints& points, const Outlets& outlets, const std::optional<Real>& max_travel,
        Work& work);
  /// Only these rows of `all()`, in this order.
  [[nodiscard]] Discs only(std::span<const std::uint32_t> rows) const;

  [[nodiscard]] const Outlets& outlets() const { return outlets_; }
  [[nodiscard]] const DiscList& all() const { return discs_; }
  [[nodiscard]] bool are_endless() const { return outlets_.size() == 0 && !max_travel_; }
  /// The weight of the customers who stand at an outlet, and so have no disc.
  [[nodiscard]] Mass mass_at_outlet(std::size_t outlet) const { return at_outlet_[outlet]; }
  /// From a disc's centre to a point of its circle.
  [[nodiscard]] RealVec spoke(const Disc& disc) const;
  /// How far a rounded radius can be out, beyond what a Window allows for.
  [[nodiscard]] double blur() const { return blur_; }
  /// The window, ready to test discs with.
  [[nodiscard]] Window probe(const Window& window) const { return window.blurred(blur_); }

  /// The outlets on the disc's circle. The disc must outlive the view.
  [[nodiscard]] std::span<const std::uint32_t> outlets_on(const Disc& disc) const {
    return disc.tie == 0 ? std::span(&disc.owner, 1) : std::span(ties_[disc.tie - 1]);
  }
  [[nodiscard]] Interior interior(const Disc& disc) const;

  // These are exact.
  [[nodiscard]] bool holds(const Disc& disc, const Anchor& point) const {
    const Window window = probe(Window(point));
    return window.may_meet(disc.centre, disc.squared_radius) &&
           (window.is_within(disc.centre, disc.squared_radius) || holds_exactly(disc, point.exact));
  }
  [[nodiscard]] Mass mass_at(const DiscList& discs, const Anchor& point) const;
  /// The rows of the discs that hold a point, or all points a short step from it in a direction.
  [[nodiscard]] std::vector<std::uint32_t> rows_holding(
      const Anchor& point, const std::optional<RealVec>& inwards = {}) const;

 private:
  explicit Discs(const Outlets& outlets) : outlets_(outlets) {}
  [[nodiscard]] bool holds_exactly(const Disc& disc, const RealVec& point) const {
    return interior(disc).sign_at(point) >= (disc.is_closed() ? 0 : 1);
  }

  const Outlets& outlets_;
  std::optional<Real> max_travel_;
  DiscList discs_;
  std::vector<OutletSet> ties_;
  std::vector<Mass> at_outlet_;
  double blur_ = 0;
};

/// A list that holds every disc that crosses some window, and perhaps others.
struct Remainder {
  const DiscList* discs;
  /// The weight of the discs that hold the window and are not in the list.
  Mass base = 0;
  /// How many copies stand between this list and that of all discs.
  std::size_t depth = 0;

  /// What all discs do to each of some windows within that one.
  template <std::size_t kCount>
  [[nodiscard]] std::array<Cover, kCount> covers(const std::array<Window, kCount>& probes) const {
    std::array<Cover, kCount> result;
    result.fill({base, base});
    add_covers(*discs, probes, result);
    return result;
  }
};

/// Storage for the remainders along one path of a depth-first search. A list is copied only
/// when that shortens it by a quarter, so together they stay within a multiple of the first.
class Remainders {
 public:
  /// Ends the life of any remainder that was narrowed from `outer` before.
  [[nodiscard]] Remainder narrow(const Remainder& outer, const Window& probe, const Cover& cover);

 private:
  std::deque<DiscList> lists_;
};

}  // namespace standoff::chain
