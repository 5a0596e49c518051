#include "solve/finish/follower.h"

#include <algorithm>

#include "exact/decimal.h"
#include "exact/predicates.h"
#include "reply/best_reply.h"
#include "reply/half_plane.h"
#include "solve/finish/printable.h"

namespace standoff {
namespace {

/// An open range of best directions.
struct Opening {
  RealVec from;
  RealVec to;
  RationalVec within;
  /// Customers who may be on its edges.
  std::vector<Vec2> posts;
};

/// Looks for a follower within one opening.
class Placement {
 public:
  Placement(const Market& market, const ReducedProblem& problem, const RealVec& leader, Mass loss,
            const Opening* opening, Work& work)
      : market_(market),
        problem_(problem),
        instance_(*problem.instance),
        leader_(leader),
        approx_(instance_, leader),
        loss_(loss),
        opening_(opening),
        work_(work),
        direction_(opening != nullptr ? opening->within : RationalVec{1, 0}),
        spare_(instance_.box.diagonal() + approx_.gamma > 0
                   ? instance_.box.diagonal() + approx_.gamma
                   : market.scale().get_d()) {
    if (opening != nullptr) measure_spare();
  }

  std::optional<Printed> printable() {
    const RealVec d = vec_cast<Real>(direction_);
    const Vec2 towards = to_double(Real(1) / length(d) * d);
    const double least = 2 * approx_.gamma;
    const auto at = [&](double distance) { return leader_ + vec_cast<Real>(distance * towards); };
    // Tuned: beyond R by no more than a planner would notice, and by most of a lattice's step.
    constexpr double kUnnoticed = 1.0 / 128;
    constexpr double kMostOfStep = 0.75;
    // At R = 0 it is a short step from the leader.
    const double beyond = least > 0 ? std::min(spare_, kUnnoticed * least) : spare_ / 2;
    const RealVec ideal = at(least + beyond);
    const auto try_near_ideal = [&](const mpq_class& step) {
      return (least > 0 && take(printed_on(market_, at(least), step))) ||
             take(printed_on(market_, at(least + std::max(beyond, kMostOfStep * step.get_d())),
                             step));
    };
    if (each_spacing(market_, ideal, 4 * beyond, try_near_ideal) || opening_ == nullptr)
      return found_;

    // A thin span holds few lattice points: the multiples of its shortest integer vector.
    const RealVec shortest =
        vec_cast<Real>(integer_direction_between(opening_->from, opening_->to));
    const Real size = length(shortest);
    each_spacing(market_, ideal, 2 * spare_ / size.to_double(), [&](const mpq_class& step) {
      const Real steps = 2 * instance_.gamma / size / step;
      const mpq_class multiple = (floor_of(steps.exact().approximate(100)) + 1) * step;
      return take(printed(market_, leader_ + Real(multiple) * shortest));
    });
    return found_;
  }

  /// Closes in on R along the direction, which must end in the open set of best replies.
  RealVec exact() {
    const RealVec d = vec_cast<Real>(direction_);
    const Surd least = (2 * instance_.gamma / length(d)).exact();
    const mpq_class scale = (Real(2 * approx_.gamma + spare_) / length(d)).exact().approximate(8);
    for (int bits = 4;; bits *= 2) {
      const Real factor = simplest_between(least, least + mpq_class(scale >> bits));
      RealVec follower = leader_ + factor * d;
      if (takes_the_loss(follower)) return follower;
    }
  }

 private:
  /// How much further than R the follower can stand, and who limits that.
  void measure_spare() {
    const HalfPlane side = HalfPlane::taken_towards(instance_, leader_, vec_cast<Real>(direction_));
    const Sector* const sector = problem_.sector_holding(ticks_below(direction_, instance_.frame));
    const WeightedPoints points = sector != nullptr ? sector->points : instance_.points;
    spare_ = std::min(spare_, problem_.room(approx_));
    std::optional<Vec2> nearest;
    for (std::size_t row = 0; row < points.size; row += HalfPlane::kBlock) {
      const WeightedPoints block =
          points.slice(row, std::min(HalfPlane::kBlock, points.size - row));
      if (side.nearest(block) >= spare_) continue;
      for (std::size_t i = 0; i < block.size; ++i) {
        const double depth = std::abs(side.depth(block.at(i)));
        if (depth >= spare_ || block.mass(i) == 0 || !side.holds(block.at(i))) continue;
        spare_ = depth;
        nearest = block.at(i);
      }
    }
    // Tuned: a positive start, from which `exact` closes in if even that is too much.
    constexpr double kLeastSpare = 0x1p-70;
    spare_ = std::max(spare_, kLeastSpare / approx_.scale);
    needed_ = opening_->posts;
    if (nearest) needed_.push_back(*nearest);
    std::erase_if(needed_, [&](const Vec2& customer) { return !side.holds(customer); });
  }

  bool take(Printed candidate) {
    const RealVec step = candidate.site - leader_;
    const Real squared = dot(step, step);
    if (squared.sign() == 0 || squared < 4 * instance_.gamma * instance_.gamma) return false;
    for (const Vec2& customer : needed_) {
      if (2 * dot(step, vec_cast<Real>(customer) - leader_) <= squared) return false;
    }
    if (!takes_the_loss(candidate.site)) return false;
    found_ = std::move(candidate);
    return true;
  }

  bool takes_the_loss(const RealVec& follower) {
    if (loss_ == 0) return true;
    const HalfPlane side = HalfPlane::nearer_to(instance_, follower, leader_);
    // Standing further off is like facing a leader who has stepped forward by half as much.
    const RealVec step = follower - leader_;
    const Ticks direction = to_ticks(pseudo_angle(step, instance_.frame));
    const Sector* const sector = problem_.sector_holding(direction - 1);
    const bool reduction_knows =
        sector != nullptr && sector->holds(direction + 1) &&
        length(step) * 0.5 - instance_.gamma <=
            std::min(problem_.room(approx_), std::numeric_limits<double>::max());
    return reduction_knows ? sector->base + side.mass_in(sector->points, work_) == loss_
                           : side.mass_in(instance_.points, work_) == loss_;
  }

  const Market& market_;
  const ReducedProblem& problem_;
  const Instance& instance_;
  const RealVec& leader_;
  const ApproxSite approx_;
  const Mass loss_;
  /// Null if nothing can be taken, and any direction will do.
  const Opening* opening_;
  Work& work_;
  const RationalVec direction_;
  double spare_;
  /// A few who must be taken, to rule out most candidates without a pass.
  std::vector<Vec2> needed_;
  std::optional<Printed> found_;
};

Site place(const Market& market, const ReducedProblem& problem, const RealVec& leader, Mass loss,
           std::span<const Opening> openings, Work& work) {
  const auto placement = [&](std::size_t k) {
    return Placement(market, problem, leader, loss, openings.empty() ? nullptr : &openings[k],
                     work);
  };
  Placement first = placement(0);
  std::optional<Printed> found = first.printable();
  for (std::size_t k = 1; k < openings.size() && !found; ++k) found = placement(k).printable();
  return found ? market.site(found->point, loss) : site_at(market, first.exact(), loss);
}

}  // namespace

Site place_follower(const Market& market, const ReducedProblem& problem, const RealVec& leader,
                    const Reply& reply, Work& work) {
  constexpr std::size_t kMostSpans = 4;
  std::vector<const Span*> spans;
  for (const Span& span : reply.spans) spans.push_back(&span);
  std::ranges::stable_sort(spans, std::greater(), &Span::width);
  spans.resize(std::min(spans.size(), kMostSpans));
  const Real& gamma = problem.instance->gamma;
  std::vector<Opening> openings;
  openings.reserve(spans.size());
  for (const Span* span : spans) {
    openings.push_back({span->from.direction(leader, gamma),
                        span->to.direction(leader, gamma),
                        direction_within(*span, leader, *problem.instance),
                        {}});
    for (const ArcEnd& end : {span->from, span->to}) {
      if (end.side != 0) openings.back().posts.push_back(end.point);
    }
  }
  return place(market, problem, leader, reply.loss, openings, work);
}

Site place_follower_between(const Market& market, const ReducedProblem& problem,
                            const RealVec& leader, const RealVec& from, const RealVec& to,
                            Mass loss, Work& work) {
  const Opening opening = {from, to, integer_direction_between(from, to), {}};
  return place(market, problem, leader, loss, {&opening, 1}, work);
}

}  // namespace standoff
