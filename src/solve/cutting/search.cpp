#include "solve/cutting/search.h"

#include <algorithm>
#include <utility>

#include "reply/best_reply.h"
#include "reply/reduce.h"
#include "solve/cutting/corner.h"
#include "solve/cutting/localization_polygon.h"
#include "solve/cutting/rational_polygon.h"

namespace standoff {
namespace {

// These are tuned. They affect only how many sites are tried, and on how many customers.

/// Sites are proposed within this part of the trust, which leaves room for cuts.
constexpr double kWellWithin = 0.85;
/// A polygon that rounding keeps from shrinking is given up after this many sites.
constexpr int kMostApproxSteps = 400;
/// A point or a segment takes no more exact steps than this. An area needs a rational polygon.
constexpr int kUsualExactSteps = 4;
/// How many times the edge of a trust region is tried in the place of a site beyond it.
constexpr int kMostEdgeSites = 12;
/// The factor by which each window that the search leaves is outgrown faster than the last.
constexpr double kGrowth = 1.5;
/// The first such growth, and that of the window round a start that was only said to be near.
constexpr double kFirstGrowth = 3;
constexpr double kNearGrowth = 4;
/// The half width of the window in a stadium and in a disc, as a part of the reach.
constexpr double kAcrossStadium = 0.8;
constexpr double kAcrossDisc = 0.6;
/// Best replies that leave no wider gap than this give nearly the same cut.
constexpr Ticks kDistinctSpans = kTurn / 64;
/// From this many customers on, a run of gains is followed by a leap ahead.
constexpr std::size_t kWorthLeaping = 20 * kWorthReducing;
/// A stadium round the polygon is widened and lengthened by these, so that its window shows it.
constexpr double kWider = 1.4;
constexpr double kLonger = 1.1;
/// No reduction is tried round a polygon above this part of the market's size.
constexpr double kMostOfMarket = 1.0 / 16;
/// After a first and after a further refusal, a reduction must be this many times smaller.
constexpr double kSmallerOnce = 3;
constexpr double kSmallerAgain = 32;
/// A site on a trust region's edge is placed to this part of its distance.
constexpr double kEdgePrecision = 1.0 / 16;

/// The spans on the two sides of the widest gap, and one between them.
std::vector<const Span*> spans_to_cut_by(const std::vector<Span>& spans) {
  const std::size_t count = spans.size();
  const auto gap_before = [&](std::size_t k) {
    return wrapped(spans[k].start - spans[(k + count - 1) % count].start);
  };
  std::size_t first = 0;
  for (std::size_t k = 1; k < count; ++k) {
    if (gap_before(k) > gap_before(first)) first = k;
  }
  std::vector<const Span*> chosen = {&spans[first]};
  if (count > 1 && gap_before(first) > kDistinctSpans)
    chosen.push_back(&spans[(first + count - 1) % count]);
  if (count > 2 && gap_before(first) < kTurn / 2)
    chosen.push_back(&spans[(first + count / 2) % count]);
  return chosen;
}

/// This part of the way from `a` to `b`: exact between rationals, and otherwise good to `bits`.
Real rational_between(const Real& a, const Real& b, const mpq_class& part, int bits) {
  const auto rational = [bits](const Real& value) -> mpq_class {
    const Surd exact = value.exact();
    if (exact.is_rational()) return exact.rational();
    return mpq_class(mpf_class(exact.approximate(bits), bits));
  };
  return mpq_class((1 - part) * rational(a) + part * rational(b));
}

class Search {
 public:
  Search(ReductionStack& stack, const RealVec& start, double near, Work& work,
         const Optimum* relaxed = nullptr)
      : stack_(stack),
        instance_(stack.instance()),
        work_(work),
        relaxed_(relaxed),
        origin_(to_double(start)),
        polygon_(instance_, origin_) {
    if (near > 0 && std::isfinite(near))
      look_within(SearchWindow::round({}, {near, instance_.frame}));
    best_.reply.loss = instance_.total;
  }

  Optimum run(RealVec site, Proposals proposals) {
    bool is_exact = proposals == Proposals::kExactOnly;
    while (!try_site(site, is_exact ? Rigour::kCertain : Rigour::kQuick)) {
      work_.report("searching");
      std::optional<RealVec> next;
      if (!is_exact) next = propose_in_doubles();
      is_exact = !next || ++approx_steps_ > kMostApproxSteps;
      if (is_exact && proposals != Proposals::kExactOnly && refute_in_doubles()) break;
      if (is_exact && proposals == Proposals::kFloatingPointOnly) break;
      if (is_exact) next = propose_exactly();
      if (!next) break;
      const ApproxSite approx(instance_, *next);
      is_at_edge_ = !stack_.innermost().has_room_for_cuts(approx) && may_try_edge();
      if (is_at_edge_) next = edge_towards(*next);
      // A relaxation says nothing of sites beyond its trust region.
      if (!is_at_edge_ && !stack_.at(0).has_room_for_cuts(approx)) break;
      site = std::move(*next);
    }
    return std::move(best_);
  }

 private:
  /// A reduction whose least valid loss was guessed too high is made again, rather than bypassed
  /// time after time.
  ReductionStack::Answer evaluate(const RealVec& site, const ApproxSite& approx) {
    bool is_remade = false;
    while (stack_.reductions() > 0 && stack_.innermost().has_room_for_cuts(approx)) {
      Reply reply = best_reply(stack_.innermost(), site, work_);
      if (reply.loss >= stack_.innermost().min_valid_loss)
        return {std::move(reply), &stack_.innermost()};
      const bool parent_serves = stack_.at(stack_.reductions() - 1).min_valid_loss <= reply.loss;
      const TrustRegion trust = stack_.innermost().trust_region();
      stack_.pop();
      if (parent_serves && !std::exchange(is_remade, true))
        stack_.reduce_around(site, trust, std::nullopt, kWorthKeeping, work_);
    }
    return stack_.evaluate(site, approx, work_);
  }

  /// True if that ends the search.
  bool try_site(const RealVec& site, Rigour rigour) {
    const ApproxSite approx(instance_, site);
    const auto [reply, problem] = evaluate(site, approx);
    // One that loses no more than the best suggests that the optimum really is beyond.
    if (is_at_edge_) edge_sites_ += reply.loss > best_.reply.loss ? 1 : kMostEdgeSites / 3;
    gains_ = reply.loss < best_.reply.loss ? gains_ + 1 : 0;
    if (reply.loss < best_.reply.loss || best_.reply.spans.empty()) {
      best_.site = site;
      best_.reply = reply;
    }
    if (reply.loss == 0) return true;
    if (relaxed_ != nullptr && reply.loss == relaxed_->reply.loss) {
      best_.proof = relaxed_->proof;
      best_.cones.insert(best_.cones.end(), relaxed_->cones.begin(), relaxed_->cones.end());
      return true;
    }
    if (std::optional<Directions> proof = refute_by_replies(reply, site, instance_)) {
      best_.proof = std::move(*proof);
      return true;
    }
    for (const Span* span : spans_to_cut_by(reply.spans)) {
      for (const ConeCut& cone :
           cones_against(*problem, site, approx, *span, best_.reply.loss, rigour)) {
        best_.cones.push_back(cone);
        polygon_.add(cone);
      }
    }
    // Its least valid loss was guessed too high.
    while (stack_.innermost().min_valid_loss > best_.reply.loss) stack_.pop();
    return false;
  }

  /// Where the next site is looked for: well within the innermost reduction, and not far afield.
  [[nodiscard]] std::vector<SearchWindow> windows() const {
    std::vector<SearchWindow> windows;
    if (near_) windows.push_back(*near_);
    const ReducedProblem& problem = stack_.innermost();
    if (!problem.centre) return windows;
    const Vec2 centre = -problem.centre->offset(origin_);
    const TrustRegion trust = problem.trust_region();
    const auto is_well_within = [&](const Vec2& point) {
      return trust.distance_to_segment(point - centre) < kWellWithin * trust.radius;
    };
    if (near_ && std::ranges::all_of(near_->corners(), is_well_within)) return windows;
    const double across = length(trust.span) > trust.radius ? kAcrossStadium : kAcrossDisc;
    const Vec2 side = trust.radius * trust.axis();
    windows.push_back({centre,
                       trust.span + std::sqrt(kWellWithin * kWellWithin - across * across) * side,
                       across * turned(side)});
    return windows;
  }

  void look_within(const SearchWindow& window) {
    near_ = window;
    if (!(length(window.across) < instance_.box.diagonal())) near_.reset();
  }

  /// Widens the windows until they show some of the polygon. It looks beyond a reduction before it
  /// gives that up.
  std::optional<LocalizationPolygon::Middle> find_middle() {
    std::optional<LocalizationPolygon::Middle> middle = polygon_.middle(windows());
    if (middle || windows().empty() || !polygon_.middle({})) return middle;
    while (!middle && !windows().empty()) {
      if (near_ && !polygon_.middle({&*near_, 1})) {
        look_within(near_->grown(kNearGrowth));
      } else if (may_try_edge()) {
        return polygon_.middle({});
      } else if (stack_.reductions() > 0) {
        look_within(windows().back().grown(growth_));
        // Each reduction is fitted to the last window, so a fixed factor could creep along for
        // ever.
        growth_ *= kGrowth;
        stack_.pop();
        edge_sites_ = 0;
        refused_size_ = INFINITY;
      } else {
        break;
      }
      middle = polygon_.middle(windows());
    }
    return middle;
  }

  std::optional<RealVec> propose_in_doubles() {
    std::optional<LocalizationPolygon::Middle> middle = find_middle();
    if (!middle) return std::nullopt;
    if (gains_ >= 2 && stack_.innermost().size() > kWorthLeaping) {
      middle = polygon_.ahead(*middle, to_double(best_.site) - origin_, windows());
    }
    RealVec site = round_point_near(origin_, middle->point, middle->inner_radius / 4);

    const ReducedProblem& problem = stack_.innermost();
    const TrustRegion& hull = middle->hull;
    const TrustRegion trust =
        hull.span == Vec2{} ? 2 * hull : TrustRegion(kWider * hull.radius, kLonger * hull.span);
    if (problem.size() > kWorthReducing &&
        trust.size() < std::min(problem.trust_region().size() / 2, refused_size_) &&
        middle->outer_radius < kMostOfMarket * instance_.box.diagonal() &&
        trust.radius <= problem.room(ApproxSite(instance_, site, trust.span)) &&
        !stack_.reduce_around(site, trust, std::nullopt, kWorthKeeping, work_)) {
      refused_size_ = trust.size() / (std::isfinite(refused_size_) ? kSmallerAgain : kSmallerOnce);
    }
    return site;
  }

  /// For a site beyond the innermost trust region: the last one on the way to it from the best. If
  /// that loses more than the best, its cut excludes the far site too, at a fraction of the cost.
  [[nodiscard]] RealVec edge_towards(const RealVec& site) const {
    const ReducedProblem& problem = stack_.innermost();
    const TrustRegion trust = problem.trust_region();
    const Vec2 from = problem.centre.value().offset(to_double(best_.site));
    const Vec2 step = to_double(site - best_.site);
    const auto is_well_within = [&](double part) {
      return trust.distance_to_segment(from + part * step) < kWellWithin * trust.radius;
    };
    double part = 1;
    while (part > kAmpleError && !is_well_within(part)) part /= 2;
    for (double more = part / 2; more > kEdgePrecision * part; more /= 2) {
      if (is_well_within(part + more)) part += more;
    }
    return {rational_between(best_.site.x, site.x, part, 64),
            rational_between(best_.site.y, site.y, part, 64)};
  }

  [[nodiscard]] bool may_try_edge() const {
    return edge_sites_ < kMostEdgeSites && stack_.innermost().centre &&
           stack_.innermost().has_room_for_cuts(ApproxSite(instance_, best_.site));
  }

  bool refute_in_doubles() {
    std::optional<Directions> proof = refute_by_cuts(polygon_.tightest().first, instance_.gamma);
    if (proof) best_.proof = std::move(*proof);
    return proof.has_value();
  }

  /// About the middle of what the windows show of a segment, as a part of the way along it. A half
  /// if they show none. Without this, a long segment would be tried outside every reduction.
  [[nodiscard]] mpq_class middle_in_windows(const RealVec& from, const RealVec& to) const {
    const Vec2 start = to_double(from - vec_cast<Real>(origin_));
    const Vec2 step = to_double(to - from);
    double low = 0;
    double high = 1;
    for (const SearchWindow& window : windows()) {
      for (const Row<double>& side : window.sides()) {
        const double rate = dot(side.normal, step) + 0.0;
        const double crossing = (side.bound - dot(side.normal, start)) / rate;
        if (rate >= 0) low = std::max(low, crossing);
        if (rate < 0) high = std::min(high, crossing);
      }
    }
    const double eighth = (high - low) / 8;
    return eighth > kAmpleError ? simplest_between(low + 3 * eighth, high - 3 * eighth)
                                : mpq_class(1, 2);
  }

  /// Between the least and the greatest site left, so that a segment is bisected.
  /// Empty, with the proof made, if none is left.
  std::optional<RealVec> propose_exactly() {
    work_.count("exact_steps");
    if (++exact_steps_ > kUsualExactSteps) {
      if (!rational_polygon_) rational_polygon_.emplace(instance_);
      if (std::optional<RealVec> middle = rational_polygon_->middle(best_.cones)) return middle;
    }
    if (corners_.empty()) corners_ = {Corner(instance_, -1), Corner(instance_, 1)};
    const Vec2 near = polygon_.tightest().second;
    std::vector<ConeCut> cones = best_.cones;
    if (std::isfinite(near.x + near.y)) {
      std::ranges::stable_sort(cones, std::greater(),
                               [&](const ConeCut& cone) { return polygon_.shortfall(cone, near); });
    }
    const std::optional<RealVec>& least = corners_[0].within(cones, work_);
    if (!least) {
      best_.proof = refute_by_cones(corners_[0].used(), instance_.gamma, work_);
      return std::nullopt;
    }
    const RealVec greatest = corners_[1].within(cones, work_).value_or(*least);
    if (*least == greatest) return least;
    const mpq_class part = middle_in_windows(*least, greatest);
    // The two corners' roots together would make every tie at the site very dear.
    for (const int bits : {64, 128, 256}) {
      const RealVec site = {rational_between(least->x, greatest.x, part, bits),
                            rational_between(least->y, greatest.y, part, bits)};
      const auto excludes = [&](const ConeCut& cone) {
        return cone.excludes(site, instance_.gamma);
      };
      if (std::ranges::none_of(cones, excludes)) return site;
    }
    return Real(0.5) * (*least + greatest);
  }

  ReductionStack& stack_;
  const Instance& instance_;
  Work& work_;
  const Optimum* relaxed_;
  const Vec2 origin_;
  LocalizationPolygon polygon_;
  /// The optimum is probably in here, so sites are looked for here first.
  std::optional<SearchWindow> near_;
  std::optional<RationalPolygon> rational_polygon_;
  std::vector<Corner> corners_;
  Optimum best_;
  int approx_steps_ = 0;
  int exact_steps_ = 0;
  /// The site is at the edge of a trust region in the place of one beyond, as so many have been.
  bool is_at_edge_ = false;
  int edge_sites_ = 0;
  /// How many sites in a row have been the best so far.
  int gains_ = 0;
  /// How much wider the window gets when the search leaves a reduction.
  double growth_ = kFirstGrowth;
  /// No reduction above this size is tried, since a larger one would have kept too much.
  double refused_size_ = INFINITY;
};

}  // namespace

Optimum search(ReductionStack& stack, const RealVec& start, Proposals proposals, Work& work,
               double near) {
  return Search(stack, start, near, work).run(start, proposals);
}

Optimum search_after(const Optimum& relaxed, ReductionStack& stack, Work& work) {
  return Search(stack, relaxed.site, INFINITY, work, &relaxed)
      .run(relaxed.site, Proposals::kFloatingPointFirst);
}

RealVec round_point_near(const Vec2& origin, const Vec2& offset, double radius) {
  const auto rounded = [radius](double from, double by) {
    const Ball sum = exact_sum(from, by);
    constexpr double kPerAxis = 0.7;  // Needed: under 1 / √2, for each of two coordinates.
    const double tolerance = kPerAxis * radius;
    if (!(tolerance > roundings(8) * std::abs(sum.high))) return Real(from) + Real(by);
    if (std::abs(sum.high) <= tolerance) return Real();
    for (int exponent = std::ilogb(sum.high) + 1;; --exponent) {
      const double near = std::ldexp(std::round(std::ldexp(sum.high, -exponent)), exponent);
      if (std::abs(near - sum.high) <= tolerance) return Real(near);
    }
  };
  return {rounded(origin.x, offset.x), rounded(origin.y, offset.y)};
}

}  // namespace standoff
