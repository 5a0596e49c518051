#include "solve/cutting/captured_set.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "market/select.h"
#include "reply/best_reply.h"
#include "reply/half_plane.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

/// Tuned: from this size on, it pays to narrow the cone and so list only a few.
constexpr std::size_t kMany = 12'000;
constexpr Ticks kNarrowCone = kTurn / 256;

/// Needed: under 1 by more than rounding, and over the 0.9 that `has_room_for_cuts` allows a site.
constexpr double kStandInDepth = 0.96;
constexpr Ticks kEighth = kTurn / 8;

struct Taken {
  Vec2 position;
  double depth;
  Mass mass;
};

/// Rises with the depth, by eight steps for each doubling.
std::size_t band_of(double depth) {
  return std::bit_cast<std::uint64_t>(std::abs(depth) + depth) >> 49;
}

/// `IsTaken` is asked with a customer's position and rounded depth.
template <class IsTaken>
class Collector {
 public:
  Collector(const ReducedProblem& problem, const ApproxSite& approx, Ticks direction,
            IsTaken is_taken)
      : problem_(problem),
        approx_(approx),
        direction_(direction),
        towards_(unit(direction_at(direction, approx.frame))),
        is_taken_(is_taken) {
    const Sector* const sector = problem.sector_holding(direction);
    if (sector == nullptr) throw InternalError("a best reply lies outside its reduction");
    points_ = sector->points;
    found_.mass = sector->base;
    open_cone(points_.size < kMany ? kEighth : kNarrowCone);
    if (!sector->is_whole()) {
      const Ticks from = direction - wrapped(direction - sector->from);
      found_.first = std::max(found_.first, from);
      found_.last = std::min(found_.last, from + sector->width);
    }
  }

  CapturedSet collect(Mass level) {
    if (problem_.centre && found_.mass > 0) {
      // In each of the sector's directions, all who became constants lie beyond the circle of
      // radius γ + reach round either end of the segment. So one point inside can stand in for
      // them.
      const double distance = problem_.centre->gamma + kStandInDepth * problem_.reach;
      const Vec2& span = problem_.centre->span;
      const Vec2 further_end = dot(span, towards_) < 0 ? -span : span;
      found_.points.push_back(problem_.centre->high + (further_end + distance * towards_));
    }
    std::vector<Taken> open = points_.size < kMany ? all_taken() : take_deep_bands(level);
    Mass in_all = found_.mass;
    for (const Taken& one : open) in_all += one.mass;
    if (in_all > level) {
      // Leaving out the nearest makes the cut deeper.
      const auto deeper = [](const Taken& a, const Taken& b) { return a.depth > b.depth; };
      open.resize(select_by_mass(std::span(open), level - found_.mass, deeper));
    }
    if (!open.empty() && open.back().mass >= level) {
      found_ = {};
      open = {open.back()};
      open_cone(kEighth);
    }
    found_.points.reserve(found_.points.size() + open.size());
    for (const Taken& one : open) {
      found_.points.push_back(one.position);
      found_.mass += one.mass;
    }
    return std::move(found_);
  }

 private:
  void open_cone(Ticks step) {
    found_.first = (direction_ & -step) - step;
    found_.last = found_.first + 3 * step;
  }

  /// With no mass if it is not taken.
  [[nodiscard]] Taken look_at(std::size_t row) const {
    const Vec2 position = points_.at(row);
    const double depth = dot(towards_, approx_.offset(position)) - approx_.gamma;
    return {position, depth, points_.mass(row) & -static_cast<Mass>(is_taken_(position, depth))};
  }

  [[nodiscard]] std::vector<Taken> all_taken() const {
    std::vector<Taken> taken(points_.size);
    std::size_t count = 0;
    for (std::size_t row = 0; row < points_.size; ++row) {
      taken[count] = look_at(row);
      count += static_cast<std::size_t>(taken[count].mass > 0);
    }
    taken.resize(count);
    return taken;
  }

  /// Takes the bands of depth that together stay under `level`, and returns the next.
  std::vector<Taken> take_deep_bands(Mass level) {
    struct Band {
      Mass mass = 0;
      std::size_t some_row = 0;
    };
    std::vector<Band> bands(band_of(INFINITY) + 1);
    for (std::size_t row = 0; row < points_.size; ++row) {
      const Taken one = look_at(row);
      // The last band is for those who are not taken.
      Band& band = bands[one.mass > 0 ? band_of(one.depth) : bands.size() - 1];
      band = {band.mass + one.mass, row};
    }
    std::size_t open_band = bands.size() - 1;
    Vec2 anchor;
    for (; open_band > 0 && found_.mass + bands[open_band].mass < level; --open_band) {
      found_.mass += bands[open_band].mass;
      if (bands[open_band].mass > 0) anchor = points_.at(bands[open_band].some_row);
    }

    // Whoever is beyond the anchor along both of the cone's edges need not be listed.
    const Vec2 first = direction_at(found_.first, approx_.frame);
    const Vec2 last = direction_at(found_.last, approx_.frame);
    std::vector<Taken> open;
    for (std::size_t row = 0; row < points_.size; ++row) {
      const Taken one = look_at(row);
      const Vec2 step = one.position - anchor;
      const double error_bound =
          roundings(8) * (std::abs(step.x) + std::abs(step.y)) + Ball::kUnderflow;
      const std::size_t band = band_of(one.depth);
      const auto may_matter =
          static_cast<int>(std::min(dot(first, step), dot(last, step)) <= error_bound);
      const int is_listed =
          static_cast<int>(band == open_band) | (static_cast<int>(band >= open_band) & may_matter);
      if ((is_listed & static_cast<int>(one.mass > 0)) == 0) continue;
      band == open_band ? open.push_back(one) : found_.points.push_back(one.position);
    }
    return open;
  }

  const ReducedProblem& problem_;
  const ApproxSite approx_;
  const Ticks direction_;
  const Vec2 towards_;
  IsTaken is_taken_;
  WeightedPoints points_;
  CapturedSet found_;
};

}  // namespace

CapturedSet captured_in(const ReducedProblem& problem, const RealVec& site,
                        const ApproxSite& approx, const Span& span, Mass level, Rigour rigour) {
  assert(level > 0);
  if (rigour == Rigour::kQuick && span.is_sure_without(4)) {
    const auto seems_taken = [](const Vec2&, double depth) { return depth > 0; };
    CapturedSet found = Collector(problem, approx, span.middle(), seems_taken).collect(level);
    if (found.mass >= level) return found;
  }
  const RationalVec direction = direction_within(span, site, *problem.instance);
  const HalfPlane side =
      HalfPlane::taken_towards(*problem.instance, site, vec_cast<Real>(direction));
  const auto is_taken = [&](const Vec2& position, double) { return side.holds(position); };
  return Collector(problem, approx, ticks_below(direction, approx.frame), is_taken).collect(level);
}

}  // namespace standoff
