#include "solve/finish/centre.h"

#include <algorithm>

#include "market/select.h"
#include "reply/reduce.h"
#include "reply/side_pass.h"
#include "reply/slack.h"
#include "solve/cutting/localization_polygon.h"
#include "solve/cutting/polygon.h"

namespace standoff {
namespace {

// These are tuned. Each disc is checked, so they change only its size and the time.

/// From this size on, it pays to look only at the customers near a line.
constexpr std::size_t kMany = 1000;
/// A radius is tried at this part of its upper bound, so that it usually passes at once.
constexpr double kNearlyAll = 0.94;
/// A reduction round a disc is this many times as wide, so that it holds the next discs too.
constexpr double kZoom = 2;
/// The optimal region is seldom wider than this many gaps between the customers, as they lie
/// along one direction.
constexpr double kLikelyGaps = 16;
/// Where it is wider after all, the guess grows by this factor.
constexpr double kGuessGrowth = 32;
/// A disc under this part of its bounds is limited by the region, and not by them.
constexpr double kAmpleRoom = 1.0 / 16;
/// Discs are looked for within this part of a reduction's trust region.
constexpr double kWellWithin = 0.9;
/// A threat becomes a cut if it lowers the bound on the radius to this part.
constexpr double kUsefulCut = 0.96;
/// The centre is taken amid all those that allow this part of the bound.
constexpr double kNearlyWidest = 0.97;
/// The part of the radius that is still asked for after each slow step.
constexpr double kPatience = 0.8;
/// Retreats are measured up to this many radii.
constexpr double kLongestRetreat = 64;
/// A slack is raised by kSlackGrowth at a time, until it is this part of its upper bound.
constexpr double kTightEnough = 0.9;
constexpr double kSlackGrowth = 16;

/// About how far a leader can retreat from `direction` before the follower takes more than `loss`
/// there, if that is within `limit` either way. Infinite if the problem cannot tell.
double retreat(const ReducedProblem& problem, const ApproxSite& site, Ticks direction, Mass loss,
               double limit) {
  struct Item {
    double depth;
    Mass mass;
  };
  const Sector* const sector = problem.sector_holding(direction);
  if (sector == nullptr) return INFINITY;
  const Vec2 towards = unit(direction_at(direction, site.frame));
  if (problem.centre && sector->base > loss) {
    return dot(towards, problem.centre->offset(site.high) + site.low) - problem.reach -
           std::abs(dot(towards, problem.centre->span));
  }
  std::vector<Item> items;
  Mass beyond = sector->base;
  Mass within = 0;
  constexpr std::size_t kBlock = 128;
  for (std::size_t row = 0; row < sector->points.size; row += kBlock) {
    const WeightedPoints block =
        sector->points.slice(row, std::min(kBlock, sector->points.size - row));
    if (const Sides sides = sides_of(block, site, towards, site.gamma); sides.nearest > limit) {
      beyond += sides.inside;
      continue;
    }
    for (std::size_t i = 0; i < block.size; ++i) {
      const double depth = dot(towards, site.offset(block.at(i))) - site.gamma;
      beyond += block.mass(i) & -static_cast<Mass>(depth > limit);
      if (std::abs(depth) > limit) continue;
      items.push_back({depth, block.mass(i)});
      within += items.back().mass;
    }
  }
  if (beyond > loss) return -limit;
  if (beyond + within <= loss) return INFINITY;
  const auto deeper = [](const Item& a, const Item& b) { return a.depth > b.depth; };
  return -items[select_by_mass(std::span(items), loss + 1 - beyond, deeper) - 1].depth;
}

/// The threats to a disc, each with about how far its centre can retreat from it.
std::vector<std::pair<Vec2, double>> retreats(const ReducedProblem& problem, const ApproxSite& site,
                                              double radius, Mass loss, Work& work) {
  std::optional<ReducedProblem> near;
  if (problem.size() > kMany) {
    near = reduce(Histogram(problem, site, radius, Certainty::kPossibly, work), loss + 1,
                  kWorthKeeping, work);
  }
  std::vector<std::pair<Vec2, double>> found;
  for (const Ticks direction : threats(near ? *near : problem, site, radius, loss, work)) {
    found.emplace_back(unit(direction_at(direction, site.frame)),
                       retreat(near ? *near : problem, site, direction, loss,
                               problem.size() > kMany ? kLongestRetreat * radius : INFINITY));
  }
  return found;
}

/// Cutting planes on the disc's centre and radius, in offsets from `origin`.
class DiscSearch {
 public:
  DiscSearch(const Instance& instance, const Optimum& optimum, Work& work)
      : instance_(instance),
        loss_(optimum.reply.loss),
        work_(work),
        origin_(to_double(optimum.site)) {
    const double gamma = instance.gamma.to_double();
    for (const ConeCut& cone : bounding_cones(instance)) {
      rows_.push_back(row_of({cone.pivot, cone.from}, origin_, gamma));
    }
    for (const ConeCut& cone : optimum.cones) {
      if (cone.level <= loss_) continue;
      for (const Normal& normal :
           {cone.from, cone.to, cone.hardest_direction(cone.pivot - origin_)}) {
        rows_.push_back(row_of({cone.pivot, normal}, origin_, gamma));
      }
    }
  }

  /// Returns whether the problem's reach, rather than the region, was the limit.
  bool search_in(const ReducedProblem& problem) {
    // When to settle for the best disc so far.
    constexpr int kMostSteps = 48;
    constexpr double kLeastPart = 0x1p-8;
    double part = kNearlyAll;
    bool zooms = problem.size() > 10 * kMany;
    // A disc far too wide would leave every customer in doubt.
    double likely = zooms ? likely_radius() : INFINITY;
    for (int step = 0; step < kMostSteps && part > kLeastPart; ++step) {
      work_.report("centring the site");
      std::vector<Row<double>> rows = rows_;
      if (problem.centre)
        add_octagon(-problem.centre->offset(origin_), kWellWithin * problem.trust_region(), rows);
      const std::size_t first_guess = rows.size();
      if (std::isfinite(likely)) add_octagon({}, likely, rows);
      const Minimax<double> widest = minimax<double>(rows);
      // A region that is merely long is not worth following out of a reduction.
      const bool is_confined = std::ranges::max(widest.basis) >= rows_.size();
      const bool is_guess = is_confined && std::ranges::max(widest.basis) >= first_guess;
      const bool has_room = -widest.z < kAmpleRoom * (is_guess ? likely : problem.reach);
      const auto is_done = [&] { return !is_confined || (has_room && best_); };
      const double radius = -part * widest.z;
      if (!(radius > (best_ ? best_->radius : least_radius(widest)))) {
        if (is_done() || !is_guess) return !is_done();
        likely *= kGuessGrowth;
        continue;
      }

      const Vec2 middle = middle_of(rows, widest);
      RealVec centre = vec_cast<Real>(origin_) + vec_cast<Real>(middle);
      const ApproxSite approx(instance_, centre);
      if (problem.room(approx) < radius) return true;
      zooms = zooms && zoom_in(problem, approx, radius);
      const auto found = retreats(zooms ? *local_ : problem, approx, radius, loss_, work_);
      if (found.empty()) {
        best_ = {std::move(centre), radius, zooms ? local_ : nullptr};
        if (is_done() || !is_guess) return !is_done();
        likely *= kGuessGrowth;
        continue;
      }
      const std::size_t known = rows_.size();
      for (const auto& [towards, distance] : found) {
        if (distance < -kUsefulCut * widest.z)
          rows_.push_back({towards, 1, dot(towards, middle) - distance});
      }
      // Settle for less where the cuts stall, or an arc's tangents close in slowly.
      if (rows_.size() == known) part /= 2;
      if (step >= kMostSteps / 2) part *= kPatience;
    }
    return false;
  }

  [[nodiscard]] const std::optional<SafeDisc>& best() const { return best_; }

 private:
  /// The discs that are tried differ little, so one reduction of a large problem serves several.
  /// False if the problem cannot be reduced there.
  bool zoom_in(const ReducedProblem& problem, const ApproxSite& centre, double radius) {
    if (local_ && local_->room(centre) >= radius) return true;
    const double reach = std::min(kZoom * std::max(radius, likely_radius()), problem.room(centre));
    std::optional<ReducedProblem> reduced =
        reduce(Histogram(problem, centre, reach, Certainty::kPossibly, work_),
               std::max<Mass>(loss_, 1), kWorthKeeping, work_);
    local_ = reduced && reduced->room(centre) >= radius
                 ? std::make_shared<ReducedProblem>(std::move(*reduced))
                 : nullptr;
    return local_ != nullptr;
  }

  [[nodiscard]] double likely_radius() const {
    return kLikelyGaps * instance_.box.diagonal() / static_cast<double>(instance_.points.size);
  }

  /// Between nearly parallel rows, the widest disc is at one end, where the next cut is least use.
  static Vec2 middle_of(const std::vector<Row<double>>& rows, const Minimax<double>& widest) {
    const double half = 2 * length(widest.x) - 8 * widest.z;
    const std::optional<Extent> extent =
        extent_of(SearchWindow::round({}, half).corners(), rows, kNearlyWidest * widest.z);
    return extent ? extent->centre : widest.x;
  }

  /// Below this a radius is rounding error.
  [[nodiscard]] double least_radius(const Minimax<double>& widest) const {
    return roundings(128) * (length(widest.x) + instance_.gamma.to_double()) + Ball::kSmall;
  }

  static void add_octagon(const Vec2& centre, const TrustRegion& trust,
                          std::vector<Row<double>>& rows) {
    const Vec2 axis = trust.axis();
    for (Ticks direction = 0; direction < kTurn; direction += kTurn / 8) {
      const Vec2 d = unit(direction_at(direction));
      const Vec2 normal = d.x * axis + d.y * turned(axis);
      rows.push_back(
          {normal, 1, dot(normal, centre) - trust.radius - std::abs(d.x) * length(trust.span)});
    }
  }

  const Instance& instance_;
  const Mass loss_;
  Work& work_;
  const Vec2 origin_;
  std::vector<Row<double>> rows_;
  std::shared_ptr<const ReducedProblem> local_;
  std::optional<SafeDisc> best_;
};

}  // namespace

bool is_pinned(const Reply& reply) {
  std::vector<Ticks> pins;
  for (const Span& span : reply.spans) {
    if (span.pinned) pins.push_back(wrapped(span.start + span.width));
  }
  if (pins.empty()) return false;
  std::ranges::sort(pins);
  pins.push_back(pins[0] + kTurn);
  // Tolerance: far above the error of a span's angles.
  constexpr Ticks kMargin = kTurn / 1024;
  const auto leaves_way_out = [](Ticks a, Ticks b) { return b - a > kTurn / 2 - kMargin; };
  return std::ranges::adjacent_find(pins, leaves_way_out) == pins.end();
}

std::optional<SafeDisc> widest_disc(const ReductionStack& stack, const Optimum& optimum,
                                    Work& work) {
  if (is_pinned(optimum.reply)) return std::nullopt;
  const ApproxSite approx(stack.instance(), optimum.site);
  DiscSearch discs(stack.instance(), optimum, work);
  for (std::size_t depth = stack.reductions() + 1; depth-- > 0;) {
    const ReducedProblem& problem = stack.at(depth);
    if (problem.min_valid_loss - 1 > optimum.reply.loss || problem.room(approx) < 0) continue;
    if (!discs.search_in(problem)) break;
    // A disc that leaves room in the first reduction is not worth more passes over a large market.
    const std::optional<SafeDisc>& best = discs.best();
    if (depth == 1 && stack.at(0).size() > 100 * kMany && best && best->radius < problem.reach / 2)
      break;
  }
  return discs.best();
}

double slack_at(const ReducedProblem& problem, const RealVec& site, Mass loss, Work& work) {
  const Instance& instance = *problem.instance;
  if (loss == instance.total) return 0;
  const ApproxSite approx(instance, site);
  // A guess from the number of customers, widened while it proves too modest.
  const double largest = std::min(problem.room(approx), instance.box.diagonal() + approx.gamma);
  double safe = 0;
  double unsafe = largest;
  double radius = std::min(largest, 4 * largest / static_cast<double>(instance.points.size));
  constexpr int kMostSteps = 16;
  for (int step = 0;
       step < kMostSteps && safe < kTightEnough * unsafe && radius > roundings(512) * largest;
       ++step) {
    const auto found = retreats(problem, approx, radius, loss, work);
    (found.empty() ? safe : unsafe) = radius;
    for (const auto& [towards, distance] : found) unsafe = std::min(unsafe, distance);
    if (found.empty()) {
      radius = std::min(kSlackGrowth * radius, kNearlyAll * unsafe);
    } else {
      radius = unsafe < radius ? kNearlyAll * unsafe : (safe + radius) / 2;
    }
  }
  return safe;
}

}  // namespace standoff
