#include "chain/sweep.h"

#include <map>
#include <utility>

namespace standoff::chain {
namespace {

/// How many interiors hold a place: by weight for customers, by number for those that forbid it.
struct Depth {
  Mass mass = 0;
  Mass bans = 0;

  void add(const Depth& other, int times = 1) {
    mass += times * other.mass;
    bans += times * other.bans;
  }
};

constexpr Depth kBan = {0, 1};

/// What changes at one value of t. Interiors are open, so neither kind holds that point itself.
struct Event {
  Depth ending;
  Depth starting;
  /// The zone's boundary may pass here.
  bool is_border = false;
};

/// A short binary fraction near the middle of an open range, or else any rational in it.
Real value_between(const Real& low, const Real& high) {
  constexpr double kWideRange = 0x1p-60;  // Tuned. The double is only proposed, so any is safe.
  const double from = low.ball().high;
  const double to = high.ball().high;
  if (to - from > kWideRange) {
    const double step = std::ldexp(1.0, std::ilogb(to - from) - 2);
    Real middle = std::round((from + to) / 2 / step) * step;
    if (low < middle && middle < high) return middle;
  }
  return simplest_between(low, high);
}

class Sweep {
 public:
  Sweep(const Track& track, const Neighbourhood& nearby, Hunt& hunt, bool is_in_zone)
      : track_(track),
        nearby_(nearby),
        hunt_(hunt),
        from_(track.from),
        to_(track.to),
        may_leave_zone_(!is_in_zone && !nearby.fences.edges.empty()) {}

  void run() {
    hunt_.work.check();
    events_[from_];
    events_[to_];
    if (nearby_.window && !add_window(*nearby_.window)) return;
    hunt_.work.count("sweeps");
    for (const KeepOut* circle : nearby_.fences.circles) add(circle->interior, kBan);
    for (const Edge* edge : nearby_.fences.edges) add(edge->interior(), {});
    for (const Disc& disc : nearby_.discs) {
      hunt_.work.check();
      const Quadratic inside = track_.along(hunt_.discs.interior(disc));
      if (disc.is_closed()) {
        // It holds the whole track, less what lies in its open outside.
        first_.mass += disc.mass;
        add(Quadratic{-inside.a, -inside.b, -inside.c}, {-disc.mass, 0});
      } else {
        add(inside, {disc.mass, 0});
      }
    }
    walk();
  }

 private:
  /// Bans all outside the window. False if that is seen to be the whole track.
  bool add_window(const Window& window) {
    const RealVec centre = vec_cast<Real>(window.centre());
    const RealVec corner = vec_cast<Real>(window.half());
    for (int quarter = 0; quarter < 4; ++quarter) {
      const Real sign = quarter < 2 ? 1 : -1;
      const RealVec outwards = quarter % 2 == 0 ? RealVec{sign, 0} : RealVec{0, sign};
      add(Interior::half_plane(centre + sign * corner, outwards), kBan);
    }
    Depth depth = first_;
    for (const auto& [t, event] : events_) {
      depth.add(event.ending, -1);
      if (depth.bans == 0) return true;
      depth.add(event.starting);
    }
    return false;
  }

  /// An interior of no depth only marks borders.
  void add(const Interior& interior, const Depth& depth) { add(track_.along(interior), depth); }

  void add(const Quadratic& positive, const Depth& depth) {
    const auto& [a, b, c] = positive;
    const int bend = a.sign();
    if (bend == 0) {
      if (const int slope = b.sign(); slope != 0) {
        add_ranges(depth, slope < 0, {-c / b});
      } else {
        // The same circle as a rim's holds the points just inside it.
        const int sign = c.sign();
        add_ranges(depth, sign > 0 || (sign == 0 && track_.kind == Track::Kind::kRim), {});
      }
      return;
    }
    if (c.sign() == 0) {
      // Each circle through a rim's outlet has this root, and a plain 0 is cheap to tie with.
      const Real other = -b / a;
      return add_ranges(depth, bend > 0, {std::min(other, Real()), std::max(other, Real())});
    }
    const Real discriminant = b * b - 4 * a * c;
    const int sign = discriminant.sign();
    if (sign < 0) return add_ranges(depth, bend > 0, {});
    const Real spread = sign == 0 ? Real() : sqrt(discriminant) * bend;
    add_ranges(depth, bend > 0, {(-b - spread) / (2 * a), (-b + spread) / (2 * a)});
  }

  /// The interior holds t = −∞ or not, and that changes at each of the rising roots.
  void add_ranges(const Depth& depth, bool holds, std::initializer_list<Real> roots) {
    assert(std::ranges::is_sorted(roots));
    const Real* root = roots.begin();
    for (; root != roots.end() && *root < from_; ++root) holds = !holds;
    if (holds) first_.add(depth);
    const Event* started = nullptr;
    for (; root != roots.end() && *root <= to_; ++root) {
      Event& event = events_[*root];
      event.is_border = event.is_border || (depth.mass == 0 && depth.bans == 0);
      if (&event == started) {
        event.starting.add(depth, -1);  // The curves only touch, so the range is empty.
      } else {
        (holds ? event.ending : event.starting).add(depth);
      }
      holds = !holds;
      if (holds) started = &event;
    }
  }

  void walk() {
    Depth depth = first_;
    depth.mass += nearby_.base;
    // The zone's answer holds from one border to the next.
    bool is_known = false;
    bool in_zone = false;
    for (auto event = events_.begin(); event != events_.end(); ++event) {
      const auto& [t, change] = *event;
      if (change.is_border) is_known = false;
      depth.add(change.ending, -1);
      // A point gives way to a range that takes as much, so it has to take strictly more.
      if (!track_.is_limit() && depth.bans == 0 && depth.mass > hunt_.best.mass &&
          hunt_.wants(depth.mass) && is_in_zone(t)) {
        hunt_.offer({.mass = depth.mass, .site = track_.at(t), .isolated = true});
      }
      depth.add(change.starting);
      const auto next = std::next(event);
      if (next == events_.end() || depth.bans > 0 || !hunt_.wants(depth.mass)) continue;
      const Real middle = value_between(t, next->first);
      if (!std::exchange(is_known, true)) in_zone = is_in_zone(middle);
      if (!in_zone) continue;
      hunt_.offer({depth.mass, track_.at(middle),
                   track_.is_limit() ? std::optional(track_.inwards(middle)) : std::nullopt});
    }
  }

  [[nodiscard]] bool is_in_zone(const Real& t) const {
    if (!may_leave_zone_) return true;
    if (track_.kind != Track::Kind::kNextToOrigin) return hunt_.limits.zone_holds(track_.at(t));
    return hunt_.limits.zone_holds_next_to(track_.origin, track_.inwards(t));
  }

  const Track& track_;
  const Neighbourhood& nearby_;
  Hunt& hunt_;
  const Real from_;
  const Real to_;
  const bool may_leave_zone_;
  /// Just before the track's start.
  Depth first_;
  std::map<Real, Event> events_;
};

}  // namespace

void sweep(const Track& track, const Neighbourhood& nearby, Hunt& hunt) {
  Sweep(track, nearby, hunt, false).run();
}

void sweep_fence(const KeepOut& circle, const Neighbourhood& nearby, Hunt& hunt) {
  for (const Track& half :
       Track::circle(Track::Kind::kArc, circle.centre.exact, {circle.radius, 0})) {
    sweep(half, nearby, hunt);
  }
}

void sweep_fence(const Edge& edge, const Neighbourhood& nearby, Hunt& hunt) {
  Sweep(Track::segment(edge.from.exact, edge.to.exact), nearby, hunt, !hunt.limits.has_obstacles())
      .run();
}

void sweep_rim(const Disc& disc, const Neighbourhood& nearby, Hunt& hunt) {
  const RealVec centre = vec_cast<Real>(disc.centre);
  const Track::Kind kind = disc.is_closed() ? Track::Kind::kArc : Track::Kind::kRim;
  for (const Track& half : Track::circle(kind, centre, hunt.discs.spoke(disc))) {
    sweep(half, nearby, hunt);
  }
}

// The sites that take a given set of customers are convex. Either they meet a fence, or they are
// all allowed or all forbidden, and then some lie on a closed disc's circle or just inside an open
// one's.
void search_by_sweeps(Hunt& hunt) {
  const Fences all = hunt.limits.fences();
  const DiscList& discs = hunt.discs.all();
  const auto curves = static_cast<double>(all.size() + discs.size());
  double done = 0;
  const auto around = [&](const Window& window, const auto& sweep_in) {
    hunt.work.report("sweeping around each circle", done++ / curves);
    const std::optional<Fences> fences = hunt.limits.narrow(all, window);
    if (!fences) return;
    const Window probe = hunt.discs.probe(window);
    const std::vector<Disc> near = discs.those(
        [&](const Disc& disc) { return probe.may_meet(disc.centre, disc.squared_radius); });
    sweep_in(Neighbourhood{0, near, *fences});
  };
  for (std::size_t i = 0; i < discs.size(); ++i) {
    const Disc disc = discs[i];
    const double radius = std::sqrt(disc.squared_radius) + hunt.discs.blur();
    around(Window::between(disc.centre, disc.centre, radius),
           [&](const Neighbourhood& nearby) { sweep_rim(disc, nearby, hunt); });
  }
  for (const KeepOut* circle : all.circles) {
    around(Window(circle->centre, circle->radius.to_double()),
           [&](const Neighbourhood& nearby) { sweep_fence(*circle, nearby, hunt); });
  }
  for (const Edge* edge : all.edges) {
    around(Window::between(edge->from.approx, edge->to.approx, edge->error()),
           [&](const Neighbourhood& nearby) { sweep_fence(*edge, nearby, hunt); });
  }
}

}  // namespace standoff::chain
