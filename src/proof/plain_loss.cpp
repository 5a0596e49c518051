#include "proof/plain_loss.h"

#include <algorithm>

#include "exact/predicates.h"
#include "reply/arc_order.h"
#include "reply/direction.h"

namespace standoff {
namespace {

/// Rounded pseudo-angles here are within a sixteenth of this of the truth.
constexpr double kTooClose = 0x1p-36;

struct Event {
  double angle;
  std::uint32_t row;
  std::int32_t side;
};

class PlainSweep {
 public:
  PlainSweep(const Instance& instance, const RealVec& site)
      : instance_(instance),
        site_(site),
        approx_(instance, site),
        order_(instance, site, approx_) {}

  Mass loss(Work& work) {
    events_.reserve(2 * instance_.points.size);
    for (std::size_t row = 0; row < instance_.points.size; ++row) {
      if (instance_.points.mass(row) > 0) add_arc(static_cast<std::uint32_t>(row));
      if (row % Work::kChunk == 0) work.check();
    }
    std::size_t comparisons = 0;
    std::ranges::sort(events_, [&](const Event& a, const Event& b) {
      if (++comparisons % Work::kChunk == 0) work.check();
      return compare(a, b) < 0;
    });
    Mass most = taken_;
    for (std::size_t i = 0; i < events_.size();) {
      Mass step = 0;
      const Event first = events_[i];
      for (; i < events_.size() && compare(first, events_[i]) == 0; ++i) {
        step -= events_[i].side * instance_.points.mass(events_[i].row);
      }
      taken_ += step;
      most = std::max(most, taken_);
    }
    return most;
  }

 private:
  [[nodiscard]] ArcEnd end_of(const Event& event) const {
    return {instance_.points.at(event.row), event.side};
  }

  int compare(const Event& a, const Event& b) {
    if (std::abs(a.angle - b.angle) > kTooClose) return a.angle < b.angle ? -1 : 1;
    return order_.compare(end_of(a), end_of(b));
  }

  void add_arc(std::uint32_t row) {
    const Vec2 offset = approx_.scale * approx_.offset(instance_.points.at(row));
    const double gamma = approx_.scale * approx_.gamma;
    const double distance = std::sqrt(dot(offset, offset));
    const double error_bound =
        0x1p-12 * distance + 0x1p48 * approx_.error * approx_.scale + 0x1p-200;
    const bool is_clear = std::abs(distance - std::abs(gamma)) > error_bound;
    const auto is_outside = [&] {
      const RealVec exact = vec_cast<Real>(instance_.points.at(row)) - site_;
      return dot(exact, exact) > instance_.gamma * instance_.gamma;
    };
    if (is_clear ? distance < std::abs(gamma) : !is_outside()) {
      if (instance_.gamma.sign() < 0) taken_ += instance_.points.mass(row);
      return;
    }
    for (const int side : {-1, 1}) {
      Event event = {is_clear ? pseudo_angle(arc_end(offset, gamma, side)) : 0, row, side};
      if (event.angle < kTooClose || event.angle > 4 - kTooClose) {
        // Direction 0 is where the order starts, so the side of it must be right.
        const RealVec direction = end_of(event).direction(site_, instance_.gamma);
        event.angle = pseudo_angle(direction);
        if (direction.y.sign() < 0 && event.angle < 1) event.angle = 4;
      }
      events_.push_back(event);
    }
    if (compare(events_[events_.size() - 2], events_.back()) > 0)
      taken_ += instance_.points.mass(row);
  }

  const Instance& instance_;
  const RealVec& site_;
  const ApproxSite approx_;
  ArcOrder order_;
  Buffer<Event> events_;
  /// Starts as the weight taken just before direction 0.
  Mass taken_ = 0;
};

}  // namespace

Mass plain_loss(const Instance& instance, const RealVec& site, Work& work) {
  return PlainSweep(instance, site).loss(work);
}

}  // namespace standoff
