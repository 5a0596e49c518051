// Fans of directions are split until few customers can be the pivot in each. Rounded bounds discard
// the others, and an exact walk follows the pivot through what is left.

#include "region/level.h"

#include <algorithm>
#include <array>

#include "exact/predicates.h"
#include "market/select.h"

namespace standoff {
namespace {

/// A closed range of directions within one quadrant. In each, the pivot is the customer of `crowd`
/// with whom the weight, counted from the furthest, reaches `need`.
struct Fan {
  Ticks from;
  Ticks width;
  Crowd crowd;
  Mass need;
  bool repeats_merged = false;
};

bool is_on_axis(const Normal& normal) { return normal.rough().x == 0 || normal.rough().y == 0; }

void append(std::vector<Cap>& caps, const Cap& cap) {
  if (!caps.empty() && caps.back().pivot == cap.pivot && caps.back().to == cap.from &&
      !is_on_axis(cap.from)) {
    caps.back().to = cap.to;
  } else {
    caps.push_back(cap);
  }
}

/// Turns the direction through a fan, and stops wherever a customer draws level with the pivot.
class Walk {
 public:
  Walk(const Fan& fan, Mass level)
      : need_(fan.need),
        cap_{{},
             Normal::along(direction_at(fan.from)),
             Normal::along(direction_at(fan.from + fan.width)),
             level} {
    members_.reserve(fan.crowd.size);
    for (std::size_t i = 0; i < fan.crowd.size; ++i) {
      if (fan.crowd.mass(i) > 0) members_.push_back({fan.crowd.at(i), fan.crowd.mass(i), -1});
    }
    start(direction_at(fan.from));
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
  void start(const Vec2& d) {
    const auto compare_along = [](const Vec2& axis, const Vec2& a, const Vec2& b) {
      const Vec2 step = a - b;
      const double rough = dot(axis, step);
      if (std::abs(rough) > 0x1p-50 * (std::abs(step.x) + std::abs(step.y)) + Ball::kUnderflow) {
        return rough > 0 ? 1 : -1;
      }
      return dot(vec_cast<Real>(axis), vec_cast<Real>(a) - vec_cast<Real>(b)).sign();
    };
    const auto further = [&](const Member& a, const Member& b) {
      if (a.at == b.at) return false;
      const int order = compare_along(d, a.at, b.at);
      return (order != 0 ? order : compare_along(turned(d), a.at, b.at)) > 0;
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

/// Bounds on a customer's height over a point, for all directions of a fan.
class Heights {
 public:
  explicit Heights(const Fan& fan)
      : first_(unit(direction_at(fan.from))), last_(unit(direction_at(fan.from + fan.width))) {
    // The bounds are tightest over a point in the middle of the crowd.
    std::array<double, kSample> along;
    std::array<double, kSample> across;
    const auto sampled = [&](std::size_t k) { return fan.crowd.at(k * fan.crowd.size / kSample); };
    for (std::size_t k = 0; k < kSample; ++k) {
      along[k] = dot(first_, sampled(k) - sampled(0));
      across[k] = cross(first_, sampled(k) - sampled(0));
    }
    origin_ =
        sampled(0) + kth(along, kSample / 2) * first_ + kth(across, kSample / 2) * turned(first_);
    for (std::size_t k = 0; k < kSample; ++k) std::tie(along[k], across[k]) = range(sampled(k));
    least_ = kth(along, 1);
    span_ = std::max(kth(across, kSample - 2) - least_, Ball::kSmall);
  }

  [[nodiscard]] std::pair<double, double> range(const Vec2& point) const {
    const Vec2 offset = point - origin_;
    const double a = dot(first_, offset);
    const double b = dot(last_, offset);
    const double doubt = 0x1p-49 * (std::abs(offset.x) + std::abs(offset.y)) + Ball::kUnderflow;
    return {std::min(a, b) - doubt, std::max(a, b) + doubt};
  }
  /// Most heights lie from here to `span()` above.
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double span() const { return span_; }

 private:
  static constexpr std::size_t kSample = 11;

  static double kth(std::array<double, kSample>& values, std::size_t k) {
    std::ranges::sort(values);
    return values[k];
  }

  Vec2 first_;
  Vec2 last_;
  Vec2 origin_;
  double least_;
  double span_;
};

/// Moves into `store` those who may be the pivot somewhere in the fan, and points the fan at them.
void narrow(Fan& fan, CrowdStore& store) {
  const Crowd crowd = fan.crowd;
  const Heights heights(fan);
  const int buckets = static_cast<int>(std::clamp<std::size_t>(crowd.size / 2, 32, 1024));
  const double per_height = (buckets - 2) / heights.span();
  // Monotone, which is all that the argument needs.
  const auto bucket = [=, least = heights.least(), top = buckets - 1.0](double height) {
    return static_cast<std::uint16_t>(
        std::min(std::max((height - least) * per_height + 1, 0.0), top));
  };
  Buffer<std::array<std::uint16_t, 2>> placed(crowd.size);
  std::vector<Mass> lows(buckets);
  std::vector<Mass> highs(buckets);
  for (std::size_t i = 0; i < crowd.size; ++i) {
    const auto [low, high] = heights.range(crowd.at(i));
    placed[i] = {bucket(low), bucket(high)};
    lows[placed[i][0]] += crowd.mass(i);
    highs[placed[i][1]] += crowd.mass(i);
  }
  const auto reaching_need = [&](const std::vector<Mass>& masses) {
    int k = buckets - 1;
    for (Mass sum = masses[k]; sum < fan.need; sum += masses[k]) --k;
    return k;
  };
  const int floor = reaching_need(lows);
  const int ceiling = reaching_need(highs);
  for (int k = ceiling + 1; k < buckets; ++k) fan.need -= lows[k];

  Buffer<std::uint32_t> rows(crowd.size);
  std::size_t count = 0;
  for (std::size_t i = 0; i < crowd.size; ++i) {
    rows[count] = static_cast<std::uint32_t>(i);
    count += static_cast<std::size_t>(placed[i][0] <= ceiling) & (placed[i][1] >= floor ? 1 : 0) &
             (crowd.mass(i) > 0 ? 1 : 0);
  }
  store.x.resize(count);
  store.y.resize(count);
  store.w.resize(count);
  for (std::size_t k = 0; k < count; ++k) {
    store.x[k] = crowd.x[rows[k]];
    store.y[k] = crowd.y[rows[k]];
    store.w[k] = crowd.mass(rows[k]);
  }
  fan.crowd = store.crowd();
}

void follow(Fan fan, Mass level, std::vector<Cap>& caps) {
  constexpr std::size_t kFewEnoughToWalk = 32;
  CrowdStore store;
  if (const std::size_t before = fan.crowd.size; before > kFewEnoughToWalk) {
    narrow(fan, store);
    // No split parts customers who share a position.
    if (!fan.repeats_merged && fan.width < kTurn / 256 && fan.crowd.size > before / 8 * 7) {
      store = merge_repeats(fan.crowd);
      fan.crowd = store.crowd();
      fan.repeats_merged = true;
    }
  }
  if (fan.crowd.size <= kFewEnoughToWalk || fan.width == 1) return Walk(fan, level).run(caps);
  const Ticks parts = fan.crowd.size > 2 * kFewEnoughToWalk && fan.width >= 4 ? 4 : 2;
  for (Ticks k = 0; k < parts; ++k) {
    Fan part = fan;
    part.from = fan.from + fan.width * k / parts;
    part.width = fan.from + fan.width * (k + 1) / parts - part.from;
    follow(part, level, caps);
  }
}

std::vector<Fan> fans_of(const View& view, Mass level) {
  const Ticks widest = view.size() > 1000 ? kTurn / 16 : kQuarterTurn;
  std::vector<Fan> fans;
  for (const Sector& sector : view.sectors) {
    Mass most = sector.base;
    for (std::size_t i = 0; i < sector.crowd.size; ++i) most += sector.crowd.mass(i);
    // Then the pivot is beyond the fold's reach.
    if (most < level || sector.base >= level) continue;
    const Ticks end = sector.from + sector.width;
    for (Ticks from = sector.from; from < end;) {
      const Ticks to = std::min(end, (from & -widest) + widest);
      fans.push_back({wrapped(from), to - from, sector.crowd, level - sector.base});
      from = to;
    }
  }
  std::ranges::sort(fans, {}, &Fan::from);
  return fans;
}

}  // namespace

std::vector<Cap> level_caps(const View& view, Mass level, Work& work) {
  const std::vector<Fan> fans = fans_of(view, level);
  // Large batches share the work out best, and small ones let the caller stop.
  const std::size_t batch = view.size() > 100'000 ? work.threads() : fans.size();
  std::vector<Cap> caps;
  for (std::size_t first = 0; first < fans.size(); first += batch) {
    work.report("tracing the boundary", static_cast<double>(first) / std::ssize(fans));
    std::vector<std::vector<Cap>> found(std::min(batch, fans.size() - first));
    const auto trace = [&](std::size_t k) { follow(fans[first + k], level, found[k]); };
    if (view.size() > 1000) {
      work.parallel(found.size(), trace);
    } else {
      for (std::size_t k = 0; k < found.size(); ++k) trace(k);
    }
    for (const std::vector<Cap>& part : found) {
      for (const Cap& cap : part) append(caps, cap);
    }
  }
  work.count("pivots", std::ssize(caps));
  return caps;
}

}  // namespace standoff
