#include "solve/cutting/search.h"

#include <algorithm>
#include <utility>

#include "reply/best_reply.h"
#include "solve/cutting/corner.h"
#include "solve/cutting/fine_outline.h"
#include "solve/cutting/outline.h"

namespace standoff {
namespace {

/// Folding a view smaller than this saves less than it costs.
constexpr std::size_t kWorthFolding = 600;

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
  if (count > 1 && gap_before(first) > kTurn / 64)
    chosen.push_back(&spans[(first + count - 1) % count]);
  if (count > 2 && gap_before(first) < kTurn / 2)
    chosen.push_back(&spans[(first + count / 2) % count]);
  return chosen;
}

/// Exact between rationals, and otherwise good to `bits`.
Real rational_middle(const Real& a, const Real& b, int bits) {
  const auto rational = [bits](const Real& value) -> mpq_class {
    const Surd exact = value.exact();
    if (exact.is_rational()) return exact.rational();
    return mpq_class(mpf_class(exact.approximate(bits), bits));
  };
  return mpq_class((rational(a) + rational(b)) / 2);
}

class Search {
 public:
  Search(Lens& lens, const RealVec& start, double near, Work& work)
      : lens_(lens),
        game_(lens.game()),
        work_(work),
        origin_(to_double(start)),
        outline_(game_, origin_) {
    if (near > 0 && std::isfinite(near)) look_within(Window::round({}, {near, game_.frame}));
    best_.reply.loss = game_.total;
  }

  Optimum run(RealVec site, Proposals proposals) {
    bool is_exact = proposals == Proposals::kExactOnly;
    while (!try_site(site, is_exact ? Rigour::kCertain : Rigour::kQuick)) {
      work_.report("searching");
      std::optional<RealVec> next;
      if (!is_exact) next = propose_roughly();
      // A polygon that rounding keeps from shrinking must not hold the search up.
      constexpr int kMostRoughSteps = 400;
      is_exact = !next || ++rough_steps_ > kMostRoughSteps;
      if (is_exact && proposals != Proposals::kExactOnly && refute_roughly()) break;
      if (is_exact && proposals == Proposals::kFloatingPointOnly) break;
      if (is_exact) next = propose_exactly();
      if (!next) break;
      site = std::move(*next);
    }
    return std::move(best_);
  }

 private:
  /// A fold whose floor was guessed too high is made again, rather than bypassed time after time.
  Lens::Answer evaluate(const RealVec& site, const Aim& aim) {
    bool is_remade = false;
    while (lens_.folds() > 0 && lens_.innermost().room(aim) >= 0.1 * lens_.innermost().reach) {
      Reply reply = best_reply(lens_.innermost(), site, work_);
      if (reply.loss >= lens_.innermost().floor) return {std::move(reply), &lens_.innermost()};
      const bool parent_serves = lens_.at(lens_.folds() - 1).floor <= reply.loss;
      const Reach reach = lens_.innermost().shape();
      lens_.widen();
      if (parent_serves && !std::exchange(is_remade, true))
        lens_.focus(site, reach, std::nullopt, 0.5, work_);
    }
    return lens_.evaluate(site, aim, work_);
  }

  /// True if that ends the search.
  bool try_site(const RealVec& site, Rigour rigour) {
    const Aim aim(game_, site);
    const auto [reply, view] = evaluate(site, aim);
    gains_ = reply.loss < best_.reply.loss ? gains_ + 1 : 0;
    if (reply.loss < best_.reply.loss || best_.reply.spans.empty()) {
      best_.site = site;
      best_.reply = reply;
    }
    if (reply.loss == 0) return true;
    if (std::optional<Directions> proof = refute_by_replies(reply, site, game_)) {
      best_.proof = std::move(*proof);
      return true;
    }
    for (const Span* span : spans_to_cut_by(reply.spans)) {
      for (const Cap& cap : caps_against(*view, site, aim, *span, best_.reply.loss, rigour)) {
        best_.caps.push_back(cap);
        outline_.add(cap);
      }
    }
    // Its floor was guessed too high.
    while (lens_.innermost().floor > best_.reply.loss) lens_.widen();
    return false;
  }

  /// Where the next site is looked for: well within the innermost fold, and not far afield.
  [[nodiscard]] std::vector<Window> windows() const {
    std::vector<Window> windows;
    if (near_) windows.push_back(*near_);
    const View& view = lens_.innermost();
    if (!view.centre) return windows;
    const Vec2 centre = -view.centre->offset(origin_);
    const Reach reach = view.shape();
    const auto is_well_within = [&](const Vec2& point) {
      return reach.distance_to_segment(point - centre) < 0.85 * reach.radius;
    };
    if (near_ && std::ranges::all_of(near_->corners(), is_well_within)) return windows;
    const double across = length(reach.span) > reach.radius ? 0.8 : 0.6;
    const Vec2 side = reach.radius * reach.axis();
    windows.push_back(
        {centre, reach.span + std::sqrt(0.72 - across * across) * side, across * turned(side)});
    return windows;
  }

  void look_within(const Window& window) {
    near_ = window;
    if (!(length(window.across) < game_.box.diagonal())) near_.reset();
  }

  /// Widens the windows until they show some of the polygon.
  std::optional<Outline::Middle> find_middle() {
    std::optional<Outline::Middle> middle = outline_.middle(windows());
    if (middle || windows().empty() || !outline_.middle({})) return middle;
    while (!middle && !windows().empty()) {
      if (near_ && !outline_.middle({&*near_, 1})) {
        look_within(near_->grown(4));
      } else if (lens_.folds() > 0) {
        look_within(windows().back().grown(growth_));
        // Each fold is fitted to the last window, so a fixed factor could creep along for ever.
        growth_ *= 1.5;
        lens_.widen();
        refused_size_ = INFINITY;
      } else {
        break;
      }
      middle = outline_.middle(windows());
    }
    return middle;
  }

  std::optional<RealVec> propose_roughly() {
    std::optional<Outline::Middle> middle = find_middle();
    if (!middle) return std::nullopt;
    if (gains_ >= 2 && lens_.innermost().size() > 20 * kWorthFolding) {
      middle = outline_.ahead(*middle, to_double(best_.site) - origin_, windows());
    }
    RealVec site = round_point_near(origin_, middle->point, middle->inner_radius / 4);

    const View& view = lens_.innermost();
    // Enough for the new fold's window to show all of the polygon.
    const Reach& hull = middle->hull;
    const Reach reach = hull.span == Vec2{} ? 2 * hull : Reach(1.4 * hull.radius, 1.1 * hull.span);
    if (view.size() > kWorthFolding &&
        reach.size() < std::min(view.shape().size() / 2, refused_size_) &&
        middle->outer_radius < game_.box.diagonal() / 16 &&
        reach.radius <= view.room(Aim(game_, site, reach.span)) &&
        !lens_.focus(site, reach, std::nullopt, 0.5, work_)) {
      refused_size_ = reach.size() / (std::isfinite(refused_size_) ? 32 : 3);
    }
    return site;
  }

  bool refute_roughly() {
    std::optional<Directions> proof = refute_by_cuts(outline_.tightest().first, game_.gamma);
    if (proof) best_.proof = std::move(*proof);
    return proof.has_value();
  }

  /// Halfway between the least and the greatest site left, so that a segment is bisected.
  /// Empty, with the proof made, if none is left.
  std::optional<RealVec> propose_exactly() {
    work_.count("exact_steps");
    // A point or a segment takes few steps. Corners cut a polygon with an area only slowly.
    constexpr int kUsualExactSteps = 4;
    if (++exact_steps_ > kUsualExactSteps) {
      if (!fine_outline_) fine_outline_.emplace(game_);
      if (std::optional<RealVec> middle = fine_outline_->middle(best_.caps)) return middle;
    }
    if (corners_.empty()) corners_ = {Corner(game_, -1), Corner(game_, 1)};
    const Vec2 near = outline_.tightest().second;
    std::vector<Cap> caps = best_.caps;
    if (std::isfinite(near.x + near.y)) {
      std::ranges::stable_sort(caps, std::greater(),
                               [&](const Cap& cap) { return outline_.shortfall(cap, near); });
    }
    const std::optional<RealVec>& least = corners_[0].within(caps, work_);
    if (!least) {
      best_.proof = refute_by_caps(corners_[0].used(), game_.gamma, work_);
      return std::nullopt;
    }
    const RealVec greatest = corners_[1].within(caps, work_).value_or(*least);
    if (*least == greatest) return least;
    // The two corners' roots together would make every tie at the site very dear.
    for (const int bits : {64, 128, 256}) {
      const RealVec site = {rational_middle(least->x, greatest.x, bits),
                            rational_middle(least->y, greatest.y, bits)};
      const auto excludes = [&](const Cap& cap) { return cap.excludes(site, game_.gamma); };
      if (std::ranges::none_of(caps, excludes)) return site;
    }
    return Real(0.5) * (*least + greatest);
  }

  Lens& lens_;
  const Game& game_;
  Work& work_;
  const Vec2 origin_;
  Outline outline_;
  /// The optimum is probably in here, so sites are looked for here first.
  std::optional<Window> near_;
  std::optional<FineOutline> fine_outline_;
  std::vector<Corner> corners_;
  Optimum best_;
  int rough_steps_ = 0;
  int exact_steps_ = 0;
  /// How many sites in a row have been the best so far.
  int gains_ = 0;
  /// How much wider the window gets when the search leaves a fold.
  double growth_ = 3;
  /// No fold above this size is tried, since a larger one would have kept too much.
  double refused_size_ = INFINITY;
};

}  // namespace

Optimum search(Lens& lens, const RealVec& start, Proposals proposals, Work& work, double near) {
  return Search(lens, start, near, work).run(start, proposals);
}

RealVec round_point_near(const Vec2& origin, const Vec2& offset, double radius) {
  const auto rounded = [radius](double from, double by) {
    const Ball sum = exact_sum(from, by);
    const double tolerance = 0.7 * radius;
    if (!(tolerance > 0x1p-50 * std::abs(sum.high))) return Real(from) + Real(by);
    if (std::abs(sum.high) <= tolerance) return Real();
    for (int exponent = std::ilogb(sum.high) + 1;; --exponent) {
      const double near = std::ldexp(std::round(std::ldexp(sum.high, -exponent)), exponent);
      if (std::abs(near - sum.high) <= tolerance) return Real(near);
    }
  };
  return {rounded(origin.x, offset.x), rounded(origin.y, offset.y)};
}

}  // namespace standoff
