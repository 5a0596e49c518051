#include "proof/plain_loss.h"

#include <algorithm>
#include <bit>

#include "exact/predicates.h"
#include "market/select.h"
#include "reply/arc_order.h"
#include "reply/direction.h"

namespace standoff {
namespace {

/// Rounded pseudo-angles here are within a sixteenth of this of the truth.
constexpr double kTooClose = 0x1p-36;

/// A customer nearer to the γ-circle than this part of its distance gets its angles exactly. For
/// the others, the tangent is long enough to keep to that error.
constexpr double kClearOfCircle = 0x1p-12;
/// An angle of 1 is this bit of a key, which leaves room for angles up to 4.
constexpr int kKeyBits = 61;
/// Needed for correctness: with this many bits for the row, a step is no finer than kTooClose.
constexpr int kLeastRowBits = 25;
/// Tuned: the buckets stay in cache.
constexpr std::size_t kMostBuckets = 1 << 17;
/// Tuned: how many events ahead their customers are fetched.
constexpr std::size_t kFetchAhead = 24;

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

/// An event in one sortable word. From the high bits down: its angle in whole steps, its row, and 1
/// for an arc's end.
using Key = std::uint64_t;

/// The pseudo-angle, with no branch for a processor to mispredict.
double angle_of(const Vec2& d) { return 2 - std::copysign(1 + d.x / taxicab(d), d.y); }

class PlainSweep {
 public:
  PlainSweep(const Instance& instance, const RealVec& site)
      : instance_(instance),
        site_(site),
        approx_(instance, site),
        order_(instance, site, approx_),
        row_bits_(
            std::max(kLeastRowBits, static_cast<int>(std::bit_width(2 * instance.points.size)))),
        steps_per_angle_(std::ldexp(1.0, kKeyBits - row_bits_)),
        bucket_bits_(kKeyBits - std::countr_zero(std::bit_floor(
                                    std::min(instance.points.size + 4, kMostBuckets) / 4))),
        buckets_((std::size_t{4} << (kKeyBits - bucket_bits_)) + 5),
        may_be_best_(buckets_.size()) {}

  Mass loss(Work& work) {
    const Mass at_start = each_event(work, [&](const Event& event, Mass mass) {
      Bucket& bucket = buckets_[bucket_of(key_of(event))];
      (event.side < 0 ? bucket.starting : bucket.ending) += mass;
    });
    choose_buckets(at_start);
    Buffer<Key> keys;
    each_event(work, [&](const Event& event, Mass) {
      if (const Key key = key_of(event); is_listed(bucket_of(key))) keys.push_back(key);
    });
    sort_keys(keys);
    // Sums wrap around where they are not those of a real direction.
    std::vector<std::uint64_t> unlisted_before = {static_cast<std::uint64_t>(at_start)};
    for (std::size_t k = 0; k + 1 < buckets_.size(); ++k) {
      const Mass step = is_listed(k) ? 0 : buckets_[k].starting - buckets_[k].ending;
      unlisted_before.push_back(unlisted_before.back() + step);
    }
    Mass most = at_start;
    std::uint64_t listed = 0;
    each_direction(keys, work, [&](std::span<const Key> tied) {
      for (const Key key : tied) listed -= side_of(key) * instance_.points.mass(row_of(key));
      const std::size_t k = bucket_of(tied.front());
      if (may_be_best_[k] != 0)
        most = std::max(most, static_cast<Mass>(unlisted_before[k] + listed));
    });
    return most;
  }

 private:
  [[nodiscard]] Key key_of(const Event& event) const {
    const auto steps = static_cast<std::int64_t>(event.angle * steps_per_angle_);
    return static_cast<Key>(steps) << row_bits_ | 2 * Key{event.row} | (event.side > 0 ? 1 : 0);
  }
  [[nodiscard]] std::size_t row_of(Key key) const {
    return (key & ((Key{1} << row_bits_) - 1)) / 2;
  }
  [[nodiscard]] static int side_of(Key key) { return key % 2 == 0 ? -1 : 1; }
  [[nodiscard]] ArcEnd end_of(Key key) const {
    return {instance_.points.at(row_of(key)), side_of(key)};
  }
  /// The first two and the last two stay empty, so that every event's bucket has neighbours.
  [[nodiscard]] std::size_t bucket_of(Key key) const { return 2 + (key >> bucket_bits_); }

  /// Whether rounding may have put the two out of order.
  [[nodiscard]] bool are_close(Key a, Key b) const {
    return (std::max(a, b) >> row_bits_) - (std::min(a, b) >> row_bits_) <= 1;
  }
  int compare(Key a, Key b) {
    return are_close(a, b) ? order_.compare(end_of(a), end_of(b)) : a < b ? -1 : 1;
  }

  /// Puts sorted keys in exact order, and visits each run of them that share a direction.
  template <class Visit>
  void each_direction(std::span<Key> keys, Work& work, Visit visit) {
    std::size_t comparisons = 0;
    const auto order = [&](Key a, Key b) {
      if (++comparisons % Work::kChunk == 0) work.check();
      return compare(a, b);
    };
    const auto ties_from = [&](std::size_t first, std::size_t last) {
      std::size_t end = first + 1;
      while (end < last && order(keys[first], keys[end]) == 0) ++end;
      return end;
    };
    for (std::size_t first = 0, last = 0; first < keys.size();) {
      do {
        fetch(keys[std::min(last + kFetchAhead, keys.size() - 1)]);
      } while (++last < keys.size() && are_close(keys[last - 1], keys[last]));
      std::size_t end = ties_from(first, last);
      if (end < last) {
        std::sort(&keys[first], keys.data() + last, [&](Key a, Key b) { return order(a, b) < 0; });
        end = ties_from(first, last);
      }
      for (; first < last; first = end, end = ties_from(first, last)) {
        visit(keys.subspan(first, end - first));
      }
    }
  }

  /// In the order of angles, customers are scattered over memory.
  void fetch(Key key) const {
    __builtin_prefetch(instance_.points.x + row_of(key));
    __builtin_prefetch(instance_.points.y + row_of(key));
    instance_.points.prefetch_mass(row_of(key));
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
    if (std::abs(start.angle - end.angle) <= kTooClose)
      return compare(key_of(start), key_of(end)) > 0;
    return start.angle > end.angle;
  }

  /// Direction 0 is where the order starts, so the side of it must be right.
  [[nodiscard]] double exact_angle(const Event& event) const {
    const RealVec direction =
        ArcEnd{instance_.points.at(event.row), event.side}.direction(site_, instance_.gamma);
    const double angle = pseudo_angle(direction);
    return direction.y.sign() < 0 && angle < 1 ? 4 : angle;
  }

  const Instance& instance_;
  const RealVec& site_;
  const ApproxSite approx_;
  ArcOrder order_;
  const int row_bits_;
  const double steps_per_angle_;
  /// How many low bits of a key are finer than a bucket.
  const int bucket_bits_;
  std::vector<Bucket> buckets_;
  std::vector<std::uint8_t> may_be_best_;
};

}  // namespace

Mass plain_loss(const Instance& instance, const RealVec& site, Work& work) {
  return PlainSweep(instance, site).loss(work);
}

}  // namespace standoff
