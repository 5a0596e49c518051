#include "proof/plain_loss.h"

#include <algorithm>

#include "exact/predicates.h"
#include "reply/arc_order.h"
#include "reply/direction.h"

namespace standoff {
namespace {

/// Rounded pseudo-angles here are within a sixteenth of this of the truth.
constexpr double kTooClose = 0x1p-36;

/// A customer nearer to the γ-circle than this part of its distance gets its angles exactly. For
/// the others, the tangent is long enough to keep to that error.
constexpr double kClearOfCircle = 0x1p-12;
/// Tuned: the buckets stay in cache.
constexpr std::size_t kMostBuckets = 1 << 17;

/// The weight of the arcs that start, and that end, in a range of rounded angles.
struct Bucket {
  Mass starting = 0;
  Mass ending = 0;
};

struct Event {
  double angle;
  std::uint32_t row;
  std::int32_t side;
};

/// The pseudo-angle, with no branch for a processor to mispredict.
double angle_of(const Vec2& d) { return 2 - std::copysign(1 + d.x / taxicab(d), d.y); }

class PlainSweep {
 public:
  PlainSweep(const Instance& instance, const RealVec& site)
      : instance_(instance),
        site_(site),
        approx_(instance, site),
        order_(instance, site, approx_),
        per_angle_(static_cast<double>(std::min(instance.points.size / 4 + 1, kMostBuckets / 4))),
        buckets_(4 * static_cast<std::size_t>(per_angle_) + 5),
        may_be_best_(buckets_.size()) {}

  Mass loss(Work& work) {
    const Mass at_start = each_event(work, [&](const Event& event, Mass mass) {
      Bucket& bucket = buckets_[bucket_of(event)];
      (event.side < 0 ? bucket.starting : bucket.ending) += mass;
    });
    choose_buckets(at_start);
    Buffer<Event> events;
    each_event(work, [&](const Event& event, Mass) {
      if (is_listed(bucket_of(event))) events.push_back(event);
    });
    std::size_t comparisons = 0;
    std::ranges::sort(events, [&](const Event& a, const Event& b) {
      if (++comparisons % Work::kChunk == 0) work.check();
      return compare(a, b) < 0;
    });
    // Sums wrap around where they are not those of a real direction.
    std::vector<std::uint64_t> unlisted_before = {static_cast<std::uint64_t>(at_start)};
    for (std::size_t k = 0; k + 1 < buckets_.size(); ++k) {
      const Mass step = is_listed(k) ? 0 : buckets_[k].starting - buckets_[k].ending;
      unlisted_before.push_back(unlisted_before.back() + step);
    }
    Mass most = at_start;
    std::uint64_t listed = 0;
    for (std::size_t i = 0; i < events.size();) {
      const Event first = events[i];
      for (; i < events.size() && compare(first, events[i]) == 0; ++i) {
        listed -= events[i].side * instance_.points.mass(events[i].row);
      }
      const std::size_t k = bucket_of(first);
      if (may_be_best_[k] != 0)
        most = std::max(most, static_cast<Mass>(unlisted_before[k] + listed));
    }
    return most;
  }

 private:
  /// The first two and the last two stay empty, so that every event's bucket has neighbours.
  [[nodiscard]] std::size_t bucket_of(const Event& event) const {
    return 2 + static_cast<std::size_t>(static_cast<int>(event.angle * per_angle_));
  }

  [[nodiscard]] bool is_listed(std::size_t k) const {
    return k > 0 && (may_be_best_[k - 1] | may_be_best_[k] | may_be_best_[k + 1]) != 0;
  }

  /// Rounding can swap events of neighbouring buckets, but no others, and none across a bucket's
  /// middle. So a bucket's weights and its neighbours' bound what is taken in it.
  void choose_buckets(Mass at_start) {
    std::vector<__int128> before = {at_start};
    __int128 reached = 0;
    for (const auto& [starting, ending] : buckets_) {
      reached = std::max(reached, before.back() - ending);
      before.push_back(before.back() + starting - ending);
    }
    for (std::size_t k = 1; k + 1 < buckets_.size(); ++k) {
      const Mass starting =
          buckets_[k - 1].starting + buckets_[k].starting + buckets_[k + 1].starting;
      may_be_best_[k] = static_cast<std::uint8_t>(before[k - 1] + starting >= reached);
    }
  }

  /// Calls visit(event, mass) on both ends of each arc. Returns what is taken just before direction
  /// 0.
  template <class Visit>
  Mass each_event(Work& work, Visit visit) {
    Mass taken = 0;
    for (std::uint32_t row = 0; row < instance_.points.size; ++row) {
      if (row % Work::kChunk == 0) work.check();
      const Mass mass = instance_.points.mass(row);
      if (mass > 0) taken += mass * static_cast<Mass>(visit_arc(row, mass, visit));
    }
    return taken;
  }

  [[nodiscard]] ArcEnd end_of(const Event& event) const {
    return {instance_.points.at(event.row), event.side};
  }

  int compare(const Event& a, const Event& b) {
    if (std::abs(a.angle - b.angle) > kTooClose) return a.angle < b.angle ? -1 : 1;
    return order_.compare(end_of(a), end_of(b));
  }

  /// Returns whether the arc holds the directions just before 0.
  template <class Visit>
  bool visit_arc(std::uint32_t row, Mass mass, Visit visit) {
    const Vec2 offset = approx_.scale * approx_.offset(instance_.points.at(row));
    const double gamma = approx_.scale * approx_.gamma;
    const double distance = std::sqrt(dot(offset, offset));
    const double error_bound = kClearOfCircle * distance +
                               approx_.error * approx_.scale / roundings(32) +
                               std::sqrt(kNoUnderflow);
    const bool is_clear = std::abs(distance - std::abs(gamma)) > error_bound;
    const auto is_outside = [&] {
      const RealVec exact = vec_cast<Real>(instance_.points.at(row)) - site_;
      return dot(exact, exact) > instance_.gamma * instance_.gamma;
    };
    if (is_clear ? distance < std::abs(gamma) : !is_outside()) return instance_.gamma.sign() < 0;
    const Vec2 aside = std::sqrt(std::abs(dot(offset, offset) - gamma * gamma)) * turned(offset);
    Event start = {angle_of(gamma * offset - aside), row, -1};
    Event end = {angle_of(gamma * offset + aside), row, 1};
    const auto is_inner = [](const Event& event) {
      return std::abs(event.angle - 2) < 2 - kTooClose;
    };
    if (!is_clear || !is_inner(start)) start.angle = exact_angle(start);
    if (!is_clear || !is_inner(end)) end.angle = exact_angle(end);
    visit(start, mass);
    visit(end, mass);
    if (std::abs(start.angle - end.angle) <= kTooClose) return compare(start, end) > 0;
    return start.angle > end.angle;
  }

  /// Direction 0 is where the order starts, so the side of it must be right.
  [[nodiscard]] double exact_angle(const Event& event) const {
    const RealVec direction = end_of(event).direction(site_, instance_.gamma);
    const double angle = pseudo_angle(direction);
    return direction.y.sign() < 0 && angle < 1 ? 4 : angle;
  }

  const Instance& instance_;
  const RealVec& site_;
  const ApproxSite approx_;
  ArcOrder order_;
  const double per_angle_;
  std::vector<Bucket> buckets_;
  std::vector<std::uint8_t> may_be_best_;
};

}  // namespace

Mass plain_loss(const Instance& instance, const RealVec& site, Work& work) {
  return PlainSweep(instance, site).loss(work);
}

}  // namespace standoff
