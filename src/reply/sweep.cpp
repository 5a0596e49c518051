#include "reply/sweep.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "market/select.h"
#include "reply/arc_pass.h"
#include "reply/block_bounds.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

/// From the high bits down: the rounded pseudo-angle, the customer's row, and 1 for an arc's end.
using Key = std::uint64_t;

/// What the sweeps of all sectors share.
struct Viewpoint {
  const Instance& instance;
  const RealVec& site;
  const ApproxSite& approx;
  std::optional<ArcOrder> order{};

  ArcOrder& exact_order() {
    if (!order) order.emplace(instance, site, approx);
    return *order;
  }
};

class SectorSweep {
 public:
  SectorSweep(const Sector& sector, Viewpoint& leader, Spans which, Mass best)
      : sector_(sector),
        points_(sector.points),
        leader_(leader),
        which_(which),
        row_bits_(std::max(22, static_cast<int>(std::bit_width(2 * points_.size + 1)))),
        tolerance_(key_of_ticks(to_ticks(2 * kAngleError)) + (Key{4} << row_bits_)),
        error_bound_(ticks_of(tolerance_)),
        margin_(4 * error_bound_ + blur_of(leader.instance.frame)),
        origin_(sector.is_whole() ? 0 : sector.from - margin_),
        taken_(sector.base),
        best_(best),
        inside_(sector.is_whole()) {}

  void run(Work& work) {
    if (sector_.is_whole() && leader_.instance.gamma.sign() == 0) {
      list_half_turn();
    } else {
      list_ends();
    }
    work.count("ends_sorted", std::ssize(keys_));
    work.check();
    if (keys_.empty()) return;
    if (!sector_.is_whole()) return pass(keys_);
    start_in_a_gap();
    // Tuned: fewer keys make too few blocks to skip any.
    constexpr std::size_t kWorthBlockBounds = 1024;
    keys_.size() < kWorthBlockBounds ? pass(keys_) : pass_what_matters();
    // Coming round to the first end again closes the last span.
    close_span(first_passed_);
  }

  void add_to(Reply& reply) const {
    if (best_ > reply.loss) reply = {best_, {}};
    for (const auto& [from, to, pinned] : spans_) {
      const Ticks start = ticks_of(from);
      const Ticks width = wrapped(ticks_of(to) - start);
      // An exact order can run against the rounded one.
      reply.spans.push_back({arc_end(from), arc_end(to), wrapped(origin_ + start),
                             width > 3 * kQuarterTurn ? 0 : width, error_bound_, pinned});
    }
  }

 private:
  [[nodiscard]] static Ticks ticks_of(Key key) { return static_cast<Ticks>(key >> 22); }
  /// A 64th of the pseudo-angle's range is at most 12°.
  [[nodiscard]] static Key part_of(Key key) { return key >> 58; }
  [[nodiscard]] Key key_of_ticks(Ticks ticks) const {
    return static_cast<Key>(ticks) << 22 >> row_bits_ << row_bits_;
  }
  [[nodiscard]] std::size_t row_of(Key key) const {
    return (key & ((Key{1} << row_bits_) - 1)) / 2;
  }
  /// The sector's two limits are sorted along with the ends, as a row past the last.
  [[nodiscard]] bool is_limit(Key key) const { return row_of(key) == points_.size; }
  [[nodiscard]] static bool is_end(Key key) { return (key & 1) != 0; }
  [[nodiscard]] Mass step_at(Key key) const {
    const Mass mass = points_.mass(row_of(key));
    return is_end(key) ? -mass : mass;
  }

  [[nodiscard]] Vec2 limit(Ticks offset) const {
    return direction_at(sector_.from + offset, leader_.instance.frame);
  }
  /// A frame moves a limit by rounding it.
  [[nodiscard]] Key key_of_limit(Ticks offset) const {
    const Frame& frame = leader_.instance.frame;
    if (frame.is_plain()) return key_of_ticks(margin_ + offset);
    const double angle = pseudo_angle(vec_cast<Real>(limit(offset)), frame);
    return key_of_ticks(wrapped(to_ticks(angle) - origin_));
  }

  [[nodiscard]] ArcEnd arc_end(Key key) const {
    if (is_limit(key)) return {limit(is_end(key) ? sector_.width : 0), 0};
    return {points_.at(row_of(key)), is_end(key) ? 1 : -1};
  }

  /// For a customer too near the γ-circle. False if it is never taken.
  bool settle_arc(const Vec2& customer, double& start, double& end) const {
    const Real& gamma = leader_.instance.gamma;
    const RealVec offset = vec_cast<Real>(customer) - leader_.site;
    if (dot(offset, offset) <= gamma * gamma) return false;
    start =
        pseudo_angle(ArcEnd{customer, -1}.direction(leader_.site, gamma), leader_.instance.frame);
    end = pseudo_angle(ArcEnd{customer, 1}.direction(leader_.site, gamma), leader_.instance.frame);
    return true;
  }

  template <class Visit>
  void each_arc(Visit visit) const {
    std::array<double, kArcBlock> start;
    std::array<double, kArcBlock> end;
    for (std::size_t row = 0; row < points_.size; row += kArcBlock) {
      const WeightedPoints block = points_.slice(row, std::min(kArcBlock, points_.size - row));
      arc_angles(block, leader_.approx, start.data(), end.data());
      for (std::size_t i = 0; i < block.size; ++i) {
        if (start[i] == kNoArc || block.mass(i) == 0) continue;
        if (start[i] == kUndecidedArc && !settle_arc(block.at(i), start[i], end[i])) continue;
        visit(row + i, wrapped(to_ticks(start[i]) - origin_), wrapped(to_ticks(end[i]) - origin_));
      }
    }
  }

  void list_ends() {
    const Ticks beyond = sector_.width + 2 * margin_;
    keys_.resize(2 * points_.size + 2);
    std::size_t count = 0;
    each_arc([&](std::size_t row, Ticks start, Ticks end) {
      // An arc is at most a half turn. The ends of a tiny one may be swapped, even across 0.
      const int wraps = static_cast<int>(start - end > kQuarterTurn) -
                        static_cast<int>(end - start > 3 * kQuarterTurn);
      taken_ += wraps * points_.mass(row);
      keys_[count] = key_of_ticks(start) | 2 * row;
      count += static_cast<std::size_t>(start < beyond);
      keys_[count] = key_of_ticks(end) | (2 * row + 1);
      count += static_cast<std::size_t>(end < beyond);
    });
    if (!sector_.is_whole()) {
      keys_[count++] = key_of_limit(0) | 2 * points_.size;
      keys_[count++] = key_of_limit(sector_.width) | (2 * points_.size + 1);
    }
    keys_.resize(count);
    sort_keys(keys_);
  }

  /// At R = 0 each arc is a half turn, so the second half turn mirrors the first.
  void list_half_turn() {
    constexpr Key kMirror = Key{1} << 63 | 1;
    keys_.resize(2 * points_.size);
    std::size_t count = 0;
    each_arc([&](std::size_t row, Ticks start, Ticks /*end*/) {
      const Key wraps = start / (2 * kQuarterTurn);
      taken_ += static_cast<Mass>(wraps) * points_.mass(row);
      keys_[count++] = (key_of_ticks(start) | 2 * row) ^ (kMirror & -wraps);
    });
    keys_.resize(count);
    sort_keys(keys_);
    keys_.resize(2 * count);
    for (std::size_t i = 0; i < count; ++i) keys_[count + i] = keys_[i] ^ kMirror;
  }

  /// Moves the ends that cluster with the last ones, across direction 0, behind them.
  void start_in_a_gap() {
    std::size_t first = 0;
    // Keys wrap round as angles do.
    for (Key before = keys_.back(); keys_[first] - before <= tolerance_; before = keys_[first++]) {
      if (first + 1 == keys_.size()) throw InternalError("the arc ends leave no gap");
      taken_ += step_at(keys_[first]);
    }
    std::rotate(keys_.begin(), keys_.begin() + static_cast<std::ptrdiff_t>(first), keys_.end());
  }

  void pass(std::span<Key> keys) {
    for (std::size_t first = 0; first < keys.size();) {
      std::size_t last = first + 1;
      while (last < keys.size() && keys[last] - keys[last - 1] <= tolerance_) ++last;
      pass_cluster(keys.subspan(first, last - first));
      first = last;
    }
  }

  void pass_what_matters() {
    const std::vector<KeyBlock> all =
        block_bounds(keys_, tolerance_, taken_, [this](Key key) { return step_at(key); });
    best_ = std::max(best_, std::ranges::max(all, {}, &KeyBlock::reached).reached);
    const auto matters = [&](std::size_t k) {
      if (k == 0 || k + 1 == all.size()) return true;
      if (all[k].bound < best_) return false;
      if (all[k].bound > all[k].reached && !is_one_direction(all[k].spread)) return true;
      const bool is_amid_others =
          all[k - 1].reached == best_ && all[k + 1].reached == best_ &&
          part_of(keys_[all[k - 1].first]) == part_of(keys_[all[k + 1].last - 1]);
      return all[k].reached == best_ && (which_ == Spans::kAll || !is_amid_others);
    };
    // The span after a run is closed by the next one.
    bool closes = false;
    for (std::size_t k = 0; k < all.size(); ++k) {
      if (std::exchange(closes, matters(k)) || closes) {
        taken_ = all[k].taken_before;
        pass(std::span(keys_).subspan(all[k].first, all[k].last - all[k].first));
      } else {
        last_passed_.reset();
      }
    }
  }

  /// Passes ends whose rounded angles do not give their order.
  void pass_cluster(std::span<Key> cluster, bool is_refined = false) {
    if (cluster.size() == 1) return pass_direction(cluster);
    Mass most = taken_;
    bool has_limit = false;
    for (const Key key : cluster) {
      if (is_limit(key)) {
        has_limit = true;
      } else if (!is_end(key)) {
        most += points_.mass(row_of(key));
      }
    }
    if (!has_limit && (!inside_ || most < best_ ||
                       (!is_refined && is_one_direction(cluster.back() - cluster.front())))) {
      return pass_direction(cluster);
    }
    pass_in_exact_order(cluster, is_refined);
  }

  /// Splits a cluster by angles of twice the digits.
  void pass_refined(std::span<Key> cluster) {
    const std::vector<Key> keys(cluster.begin(), cluster.end());
    const auto bounds = leader_.exact_order().bounds_of(
        keys.size(), [&](std::size_t i) { return arc_end(keys[i]); });
    for (std::size_t i = 0; i < keys.size(); ++i) cluster[i] = keys[bounds[i].index];
    double high = -INFINITY;
    for (std::size_t first = 0, i = 0; i < keys.size(); ++i) {
      // The rows now come in no order, and waiting for each weight would be most of the time.
      constexpr std::size_t kAhead = 24;
      if (i + kAhead < keys.size()) points_.prefetch_mass(row_of(cluster[i + kAhead]));
      high = std::max(high, bounds[i].high);
      if (i + 1 < keys.size() && bounds[i + 1].low <= high) continue;
      pass_cluster(cluster.subspan(first, i + 1 - first), true);
      first = i + 1;
    }
  }

  /// For a cluster whose keys differ by `spread`.
  bool is_one_direction(Key spread) {
    return to_angle(ticks_of(spread) + 2 * error_bound_) < leader_.exact_order().separation();
  }

  /// A three-way quicksort, so that many tied ends cost one comparison each. Many that do not seem
  /// tied are refined instead.
  void pass_in_exact_order(std::span<Key> keys, bool is_refined) {
    while (keys.size() > 1) {
      const ArcEnd pivot = arc_end(keys[keys.size() / 2]);
      // Tuned: for fewer keys, comparing pairs is as quick.
      constexpr std::size_t kWorthRefining = 32;
      if (!is_refined && keys.size() >= kWorthRefining &&
          leader_.exact_order().compare(arc_end(keys[keys.size() / 4]), pivot) != 0) {
        return pass_refined(keys);
      }
      std::size_t before = 0;
      std::size_t after = keys.size();
      for (std::size_t i = 0; i < after;) {
        const int order = leader_.exact_order().compare(arc_end(keys[i]), pivot);
        if (order > 0) {
          std::swap(keys[i], keys[--after]);
        } else {
          if (order < 0) std::swap(keys[i], keys[before++]);
          ++i;
        }
      }
      pass_in_exact_order(keys.first(before), is_refined);
      pass_direction(keys.subspan(before, after - before));
      keys = keys.subspan(after);
    }
    if (!keys.empty()) pass_direction(keys);
  }

  void pass_direction(std::span<const Key> keys) {
    if (first_passed_.empty()) first_passed_ = keys;
    close_span(keys);
    for (const Key key : keys) {
      if (is_limit(key)) {
        inside_ = !is_end(key);
      } else {
        taken_ += step_at(key);
      }
    }
    last_passed_ = keys.front();
  }

  void close_span(std::span<const Key> to) {
    if (!inside_ || taken_ < best_ || taken_ == 0 || !last_passed_) return;
    const Key from = *last_passed_;
    if (taken_ > best_) spans_.clear();
    best_ = taken_;
    if (which_ == Spans::kExtremes && spans_.size() >= 2) {
      const Key first = spans_[spans_.size() - 2].from;
      const Key second = spans_.back().from;
      if (part_of(first) == part_of(from) && first < second && second < from) {
        spans_.pop_back();
      }
    }
    const auto starts = [this](Key key) { return !is_end(key) && !is_limit(key); };
    spans_.push_back({from, to.front(), std::ranges::any_of(to, starts)});
  }

  const Sector& sector_;
  const WeightedPoints points_;
  Viewpoint& leader_;
  const Spans which_;
  const int row_bits_;
  /// Keys further apart than this are in the true order.
  const Key tolerance_;
  const Ticks error_bound_;
  /// Ends this far outside the sector are listed too.
  const Ticks margin_;
  const Ticks origin_;
  Buffer<Key> keys_;

  Mass taken_;
  Mass best_;
  bool inside_;
  std::span<const Key> first_passed_;
  std::optional<Key> last_passed_;
  struct KeySpan {
    Key from;
    Key to;
    bool pinned;
  };
  std::vector<KeySpan> spans_;
};

}  // namespace

Reply sweep(const ReducedProblem& problem, const RealVec& site, const ApproxSite& approx,
            Spans which, Work& work) {
  Viewpoint leader{*problem.instance, site, approx};
  Reply reply;
  for (const Sector& sector : problem.sectors) {
    SectorSweep sector_sweep(sector, leader, which, reply.loss);
    sector_sweep.run(work);
    sector_sweep.add_to(reply);
  }
  if (leader.order) work.count("exact_comparisons", leader.order->exact_comparisons());
  return reply;
}

}  // namespace standoff
