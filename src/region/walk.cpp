#include "region/walk.h"

#include <algorithm>

#include "exact/predicates.h"
#include "market/select.h"

namespace standoff {
namespace {

bool is_on_axis(const Normal& normal) { return normal.rough().x == 0 || normal.rough().y == 0; }

/// Turns the direction through a fan, and stops wherever a customer draws level with the pivot.
class Walk {
 public:
  Walk(const Fan& fan, Mass level) : need_(fan.need), cap_{{}, fan.from, fan.to, level} {
    members_.reserve(fan.crowd.size);
    for (std::size_t i = 0; i < fan.crowd.size; ++i) {
      if (fan.crowd.mass(i) > 0) members_.push_back({fan.crowd.at(i), fan.crowd.mass(i), -1});
    }
    start(fan.from);
  }

  void run(std::vector<Cap>& caps) {
    for (Normal now = cap_.from;;) {
      const Member* const next = next_to_draw_level();
      if (next == nullptr) break;
      const Vec2 pivot = cap_.pivot;
      const Normal event = next->side > 0 ? Normal{pivot, next->at} : Normal{next->at, pivot};
      if (!Cap{pivot, now, cap_.to}.cone_holds(event)) break;
      now = event;
      pass(event);
      if (cap_.pivot == pivot) continue;
      append(caps, {pivot, cap_.from, event, cap_.level});
      cap_.from = event;
    }
    append(caps, cap_);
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
    cap_.pivot = tied[count - 1].at;
    for (std::size_t i = 0; i < tied.size(); ++i) {
      tied[i].side = tied[i].at == cap_.pivot ? 0 : i < count ? 1 : -1;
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
                                               orientation(cap_.pivot, first->at, member.at);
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
  /// The present pivot, from where it took over to the fan's end.
  Cap cap_;
  std::vector<std::size_t> tied_;
  std::vector<std::size_t> at_pivot_;
};

}  // namespace

void walk(const Fan& fan, Mass level, std::vector<Cap>& caps) { Walk(fan, level).run(caps); }

void append(std::vector<Cap>& caps, const Cap& cap) {
  if (!caps.empty() && caps.back().pivot == cap.pivot && caps.back().to == cap.from &&
      !is_on_axis(cap.from)) {
    caps.back().to = cap.to;
  } else {
    caps.push_back(cap);
  }
}

}  // namespace standoff
