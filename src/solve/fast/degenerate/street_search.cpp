#include "solve/fast/degenerate/street_search.h"

#include <algorithm>

#include "market/sample.h"
#include "reply/best_reply.h"
#include "reply/reduce.h"
#include "solve/fast/degenerate/street.h"

namespace standoff {
namespace {

/// Tuned: in a smaller market, the plain search copes with a street as quickly.
constexpr std::size_t kWorthSearching = 4000;
/// Tuned: the fewest customers in a sample, and how many places on the street it offers.
constexpr std::size_t kLeastSample = 1000;
/// Tuned: a range that proves wrong grows by this many widths to each side.
constexpr double kRangeGrowth = 8;
/// Tuned: a place is rounded, and a reduction reaches aside, by this part of the range.
constexpr double kPartOfRange = 0.125;
/// Tuned: the most that a reduction may keep. The street itself is merged afterwards.
constexpr double kMostKept = 0.8;

/// Of places on a street.
struct Range {
  double low = -INFINITY;
  double high = INFINITY;

  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] Range grown(double margin) const { return {low - margin, high + margin}; }
};

/// About the loss at a place, with the sign of the way in which it falls.
Mass pull_at(double place, const Street& street, const Instance& instance, Work& work) {
  const ReducedProblem problem(instance);
  const Histogram::Peak peak = Histogram(problem, ApproxSite(instance, street.point_at(place)), 0,
                                         Certainty::kProbably, work)
                                   .peak();
  const Vec2 towards = direction_at(peak.direction, instance.frame);
  return dot(towards, street.second() - street.first()) > 0 ? peak.taken : -peak.taken;
}

/// Where a sample says that the optimum is. Empty if it says that the street plainly has none.
std::optional<Range> likely_range(const Street& street, const Instance& instance, Work& work) {
  const PointStore sample =
      draw_sample(instance, std::max(instance.points.size / kThinning, kLeastSample), work);
  const Instance drawn = unweighted(instance, sample);
  std::vector<double> places;
  for (std::size_t i = 0; i < sample.size(); i += sample.size() / kLeastSample) {
    places.push_back(street.place_of(drawn.points.at(i)));
  }
  std::ranges::sort(places);

  Mass least = drawn.total;
  const auto pull = [&](double place) {
    const Mass signed_loss = pull_at(place, street, drawn, work);
    least = std::min(least, std::abs(signed_loss));
    return signed_loss;
  };
  const auto first_at_most = [&](Mass level, auto first, auto last) {
    return std::partition_point(first, last, [&](double place) { return pull(place) > level; });
  };
  const auto best = first_at_most(0, places.begin() + 1, places.end() - 1);
  const auto error = static_cast<Mass>(std::sqrt(drawn.total));
  if (least > lighter_side(street, drawn, work) + error) return std::nullopt;
  const Mass level = least + error;
  return Range{first_at_most(level, places.begin() + 1, best)[-1],
               *first_at_most(-level, best, places.end() - 1)};
}

/// Halves a range by estimates, which are far cheaper than exact evaluations, until it will reduce
/// well.
Range narrowed(Range range, const Street& street, const Instance& instance, Work& work) {
  constexpr int kHalvings = 6;
  for (int step = 0; step < kHalvings; ++step) {
    const double middle = range.low + range.width() / 2;
    (pull_at(middle, street, instance, work) > 0 ? range.low : range.high) = middle;
  }
  return range.grown(range.width() / 2);
}

/// A copy in which the street's customers beyond each end of `range` join the outermost of them.
/// No reply to a site on the street, within the range, can tell.
ReducedProblem merged_beyond(const ReducedProblem& problem, const Street& street,
                             const Range& range) {
  struct Aggregate {
    Vec2 position;
    Mass mass = 0;
  };
  ReducedProblem merged(*problem.instance);
  merged.sectors = problem.sectors;
  merged.min_valid_loss = problem.min_valid_loss;
  // The sectors point into the store, which therefore must not grow.
  merged.store.reserve(problem.size());
  for (Sector& sector : merged.sectors) {
    const std::size_t first = merged.store.size();
    std::array<Aggregate, 2> aggregates;
    for (std::size_t i = 0; i < sector.points.size; ++i) {
      const Vec2 point = sector.points.at(i);
      const double place = street.place_of(point);
      const bool is_ahead = place > range.high;
      if (street.side_of(point) != 0 || (place >= range.low && !is_ahead)) {
        merged.store.add(point, sector.points.mass(i));
        continue;
      }
      Aggregate& aggregate = aggregates[is_ahead ? 1 : 0];
      if (aggregate.mass == 0 || (place > street.place_of(aggregate.position)) == is_ahead) {
        aggregate.position = point;
      }
      aggregate.mass += sector.points.mass(i);
    }
    for (const Aggregate& aggregate : aggregates) {
      if (aggregate.mass > 0) merged.store.add(aggregate.position, aggregate.mass);
    }
    sector.points = merged.store.points().slice(first, merged.store.size() - first);
  }
  return merged;
}

/// Cutting planes in one dimension. Sites off the street lose `off_street` or more, so the proof is
/// the last cut from each end, and one side of the street.
class StreetSearch {
 public:
  StreetSearch(ReductionStack& stack, const Street& street, Mass off_street, Work& work)
      : stack_(stack),
        instance_(stack.instance()),
        street_(street),
        off_street_(off_street),
        work_(work) {
    best_.reply.loss = off_street;
    for (const Normal& normal :
         {Normal{street.first(), street.second()}, Normal{street.second(), street.first()}}) {
      best_.cones.push_back({street.first(), normal, normal, off_street});
    }
    for (const ConeCut& cone : bounding_cones(instance_))
      narrow_by({cone.pivot, cone.from}, cone.level);
  }

  std::optional<Optimum> run(Range likely) {
    constexpr int kMostSteps = 200;
    for (int step = 0; step < kMostSteps; ++step) {
      work_.report("searching along a street");
      if (low_->place > high_->place) return proven();
      const mpq_class low = std::max(low_->place, mpq_class(likely.low));
      const mpq_class high = std::min(high_->place, mpq_class(likely.high));
      if (low > high) {
        likely =
            likely.grown(kRangeGrowth * likely.width() + kAmpleError * instance_.box.diagonal());
        stack_ = ReductionStack(instance_);
        valid_for_ = {};
        continue;
      }
      reduce_around({low.get_d(), high.get_d()});
      try_place(round_place_within(low, high));
    }
    return std::nullopt;
  }

 private:
  /// No site beyond `place` is better than the best so far.
  struct Bound {
    mpq_class place;
    TangentCut cut;
  };

  static mpq_class round_place_within(const mpq_class& low, const mpq_class& high) {
    const mpq_class middle = (low + high) / 2;
    const double radius = kPartOfRange * mpq_class(high - low).get_d();
    const mpq_class round = round_point_near({middle.get_d(), 0}, {}, radius).x.exact().rational();
    return abs(round - middle) <= radius ? round : middle;
  }

  void reduce_around(const Range& range) {
    const ReducedProblem& problem = stack_.innermost();
    if (problem.size() < kWorthReducing || range.width() > valid_for_.width() / 4) return;
    const Vec2 span = range.width() / 2 * to_double(vec_cast<Real>(street_.step()));
    const ApproxSite approx(instance_, street_.point_at(range.low + range.width() / 2), span);
    const double radius = std::max(kPartOfRange * range.width() * instance_.frame.shrink,
                                   4 * least_reach_for_cones(approx));
    if (!(radius <= problem.room(approx))) return;

    valid_for_ = range.grown(radius);
    const Mass min_valid_loss =
        Histogram(problem, approx, radius, Certainty::kSurely, work_).peak().taken;
    const std::optional<ReducedProblem> reduced =
        reduce(Histogram(problem, approx, radius, Certainty::kPossibly, work_),
               std::max<Mass>(min_valid_loss, 1), kMostKept, work_);
    ReducedProblem merged =
        merged_beyond(reduced ? *reduced : problem, street_, range.grown(2 * radius));
    merged.centre = approx;
    merged.reach = radius;
    stack_.add(std::move(merged));
  }

  void try_place(const mpq_class& place) {
    const RealVec site = street_.point_at(place);
    const ApproxSite approx(instance_, site);
    const auto [reply, problem] = stack_.evaluate(site, approx, work_);
    if (reply.loss < best_.reply.loss) {
      best_.site = site;
      best_.reply = reply;
    }
    const std::size_t count = reply.spans.size();
    for (std::size_t k = 0; k < count; k += (count + 1) / 2) {
      for (const ConeCut& cone : cones_against(*problem, site, approx, reply.spans[k],
                                               best_.reply.loss, Rigour::kCertain)) {
        narrow_by({cone.pivot, cone.from}, cone.level);
        narrow_by({cone.pivot, cone.to}, cone.level);
      }
    }
  }

  void narrow_by(const TangentCut& cut, Mass level) {
    const RationalVec normal = cut.normal.exact<mpq_class>();
    const int way = sgn(dot(normal, street_.step()));
    if (way == 0) return;
    mpq_class place = street_.crossing(cut.pivot, normal);
    // A deeper cut might count an aggregate, and yet pass some of its members by.
    const double limit = way > 0 ? valid_for_.high : valid_for_.low;
    const bool is_too_deep = std::isfinite(limit) && way * cmp(place, limit) > 0;
    if (is_too_deep) place = limit;
    std::optional<Bound>& bound = way > 0 ? low_ : high_;
    if (bound && way * cmp(place, bound->place) <= 0) return;
    bound = {place, cut};
    if (!is_too_deep) best_.cones.push_back({cut.pivot, cut.normal, cut.normal, level});
  }

  std::optional<Optimum> proven() {
    if (best_.reply.loss == off_street_) return std::nullopt;
    for (const ConeCut& side : std::span(best_.cones).first(2)) {
      if (std::optional<Directions> proof =
              refute_by_cuts({low_->cut, high_->cut, TangentCut{side.pivot, side.from}}, 0)) {
        best_.proof = std::move(*proof);
        return std::move(best_);
      }
    }
    return std::nullopt;
  }

  ReductionStack& stack_;
  const Instance& instance_;
  const Street& street_;
  const Mass off_street_;
  Work& work_;
  Optimum best_;
  std::optional<Bound> low_;
  std::optional<Bound> high_;
  /// No customer in here has been merged.
  Range valid_for_;
};

}  // namespace

std::optional<Optimum> search_street(ReductionStack& stack, Work& work) {
  const Instance& instance = stack.instance();
  if (instance.gamma.sign() != 0 || instance.points.size < kWorthSearching) return std::nullopt;
  const std::optional<Street> street = find_street(instance.points);
  if (!street) return std::nullopt;
  const std::optional<Range> likely = likely_range(*street, instance, work);
  if (!likely) return std::nullopt;
  const Mass off_street = lighter_side(*street, instance, work);
  std::optional<Optimum> optimum = StreetSearch(stack, *street, off_street, work)
                                       .run(narrowed(*likely, *street, instance, work));
  if (!optimum) stack = ReductionStack(instance);
  return optimum;
}

}  // namespace standoff
