#include <algorithm>
#include <cassert>

#include "exact/predicates.h"
#include "market/select.h"
#include "region/direction_range.h"

namespace standoff {
namespace {

bool is_on_axis(const Normal& normal) { return normal.approx().x == 0 || normal.approx().y == 0; }

/// Turns the direction through a range, and stops wherever a customer draws level with the pivot.
class Walk {
 public:
  Walk(const DirectionRange& range, Mass level)
      : need_(range.need), cone_{{}, range.from, range.to, level} {
    members_.reserve(range.points.size);
    for (std::size_t i = 0; i < range.points.size; ++i) {
      if (range.points.mass(i) > 0)
        members_.push_back({range.points.at(i), range.points.mass(i), -1});
    }
    assert(need_ > 0 && !members_.empty() && turn(range.from, range.to) >= 0);
    start(range.from);
  }

  [[nodiscard]] const Vec2& pivot() const { return cone_.pivot; }

  void run(std::vector<ConeCut>& cones) {
    for (Normal now = cone_.from;;) {
      const Member* const next = next_to_draw_level();
      if (next == nullptr) break;
      const Vec2 pivot = cone_.pivot;
      const Normal event = next->side > 0 ? Normal{pivot, next->at} : Normal{next->at, pivot};
      if (!ConeCut{pivot, now, cone_.to}.cone_holds(event)) break;
      now = event;
      pass(event);
      if (cone_.pivot == pivot) continue;
      append(cones, {pivot, cone_.from, event, cone_.level});
      cone_.from = event;
    }
    append(cones, cone_);
  }

 private:
  struct Member {
    Vec2 at;
    Mass mass;
    /// 1 if further than the pivot, -1 if nearer, 0 at its position.
    int side;
  };

  /// The order is that just after `d`: by height, then by who is rising faster.
  void start(const Normal& d) {
    const auto further = [&](const Member& a, const Member& b) {
      if (a.at == b.at) return false;
      const int order = turn(Normal{a.at, b.at}, d);
      // Of two who are level, the one on the left of the direction rises faster.
      return order != 0 ? order > 0
                        : lexicographically_less(a.at, b.at) == lexicographically_less(d.a, d.b);
    };
    settle(members_, further);
  }

  /// Finds the pivot among `tied`, all of whom count as nearer so far.
  template <class Further>
  void settle(std::span<Member> tied, Further further) {
    const std::size_t count = select_by_mass(tied, need_, further);
    cone_.pivot = tied[count - 1].at;
    for (std::size_t i = 0; i < tied.size(); ++i) {
      tied[i].side = tied[i].at == cone_.pivot ? 0 : i < count ? 1 : -1;
      if (tied[i].side > 0) need_ -= tied[i].mass;
    }
  }

  /// Everyone draws level within a half turn, so orientations order them. Lists those who do so
  /// first, and those at the pivot.
  const Member* next_to_draw_level() {
    const Member* first = nullptr;
    tied_.clear();
    at_pivot_.clear();
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const Member& member = members_[i];
      if (member.side == 0) {
        at_pivot_.push_back(i);
        continue;
      }
      const int order = first == nullptr ? -1
                                         : first->side * member.side *
                                               orientation(cone_.pivot, first->at, member.at);
      if (order < 0) {
        first = &member;
        tied_.clear();
      }
      if (order <= 0) tied_.push_back(i);
    }
    return first;
  }

  void pass(const Normal& event) {
    tied_.insert(tied_.end(), at_pivot_.begin(), at_pivot_.end());
    std::ranges::sort(tied_);
    for (std::size_t k = 0; k < tied_.size(); ++k) {
      std::swap(members_[k], members_[tied_[k]]);
      if (members_[k].side > 0) need_ += members_[k].mass;
    }
    // On their common line, those towards `event.a` rise fastest.
    const bool least_first = lexicographically_less(event.a, event.b);
    settle(std::span(members_).first(tied_.size()), [=](const Member& a, const Member& b) {
      return least_first ? lexicographically_less(a.at, b.at) : lexicographically_less(b.at, a.at);
    });
  }

  std::vector<Member> members_;
  /// The level less the weight of those who are further than the pivot.
  Mass need_;
  /// The present pivot, from where it took over to the range's end.
  ConeCut cone_;
  std::vector<std::size_t> tied_;
  std::vector<std::size_t> at_pivot_;
};

}  // namespace

void walk(const DirectionRange& range, Mass level, std::vector<ConeCut>& cones) {
  Walk(range, level).run(cones);
}

Vec2 pivot_of(DirectionRange range) {
  constexpr std::size_t kWorthNarrowing = 24;  // Tuned: fewer are selected from as quickly.
  PointStore store;
  for (std::size_t before = SIZE_MAX;
       range.points.size > kWorthNarrowing && range.points.size < before / 2;) {
    before = range.points.size;
    PointStore narrower;
    narrow(range, narrower);
    store = std::move(narrower);
  }
  return Walk(range, 0).pivot();
}

void append(std::vector<ConeCut>& cones, const ConeCut& cone) {
  if (!cones.empty() && cones.back().pivot == cone.pivot && cones.back().to == cone.from &&
      !is_on_axis(cone.from)) {
    cones.back().to = cone.to;
  } else {
    cones.push_back(cone);
  }
}

}  // namespace standoff
