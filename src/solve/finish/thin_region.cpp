#include "solve/finish/thin_region.h"

#include <algorithm>

#include "exact/predicates.h"
#include "solve/finish/centre.h"
#include "solve/finish/printable.h"

namespace standoff {
namespace {

class ThinRegion {
 public:
  ThinRegion(const Market& market, const ReductionStack& stack, const Optimum& optimum, Work& work,
             const Affine* map)
      : market_(market), stack_(stack), optimum_(optimum), work_(work), map_(map) {}

  std::optional<Choice> printable() {
    const RealVec original = map_ != nullptr ? map_->original_of(optimum_.site) : optimum_.site;
    const RealVec nearest = image_of(printed(market_, original).site);
    if (nearest == optimum_.site) return Choice{nearest, optimum_.reply};
    if (is_pinned(optimum_.reply)) return std::nullopt;
    for (const ConeCut& cone : optimum_.cones) {
      if (cone.level > optimum_.reply.loss) cones_.push_back(cone);
    }
    if (accept(nearest)) return found_;
    // Ties in a sheared market are on its level lines.
    if (map_ != nullptr && accept_on_line(original, {0, 1})) return found_;
    // A segment lies on a tangent through the site. Each refusal adds cone cuts, and with them
    // tangents.
    const Real& gamma = stack_.instance().gamma;
    for (std::size_t k = 0; k < cones_.size() && evaluations_ < kMostEvaluations; ++k) {
      const ConeCut cone = cones_[k];
      for (const Normal& normal : {cone.from, cone.to}) {
        const RealVec d = normal.exact<Real>();
        if (dot(d, vec_cast<Real>(cone.pivot) - optimum_.site) != gamma * length(d)) continue;
        if (accept_on_line(original, d)) return found_;
      }
    }
    return std::nullopt;
  }

 private:
  /// Tuned: when to give up.
  static constexpr int kMostEvaluations = 40;
  static constexpr int kMostHalvings = 20;

  [[nodiscard]] RealVec image_of(const RealVec& site) const {
    return map_ != nullptr ? map_->image_of(site) : site;
  }

  bool accept_on_line(const RealVec& original, const RealVec& normal) {
    const RationalVec line =
        as_rational(map_ != nullptr ? map_->original_direction(normal) : normal);
    const auto parallel = [&](const RationalVec& other) { return sgn(cross(line, other)) == 0; };
    if (std::ranges::any_of(tried_, parallel)) return false;
    tried_.push_back(line);
    const auto takes = [this](const RealVec& site) { return accept(image_of(site)); };
    return printed_on_line(market_, original, line, market_.box().diagonal(), takes).has_value();
  }

  bool accept(const RealVec& site) {
    const auto excludes = [&](const ConeCut& cone) {
      return cone.excludes(site, stack_.instance().gamma);
    };
    if (std::ranges::any_of(cones_, excludes) || ++evaluations_ > kMostEvaluations) return false;
    // The optimal region is convex, so a site on the way, which costs far less to try, may tell.
    const RealVec nearer = within_reach(site);
    if (nearer != site && !reply_if_optimal(nearer)) return false;
    std::optional<Reply> reply = reply_if_optimal(site);
    if (reply) found_ = {site, std::move(*reply)};
    return reply.has_value();
  }

  /// A point on the way from the optimum that the first reduction covers, or else the site itself.
  [[nodiscard]] RealVec within_reach(const RealVec& site) const {
    RealVec nearer = site;
    for (int halvings = 0; halvings < kMostHalvings && stack_.reductions() > 0; ++halvings) {
      if (stack_.at(1).has_room_for_cuts(ApproxSite(stack_.instance(), nearer))) return nearer;
      nearer = Real(0.5) * (optimum_.site + nearer);
    }
    return site;
  }

  /// Otherwise it learns the cuts that exclude the site.
  std::optional<Reply> reply_if_optimal(const RealVec& site) {
    const ApproxSite approx(stack_.instance(), site);
    auto [reply, problem] = stack_.evaluate(site, approx, work_);
    if (reply.loss <= optimum_.reply.loss) return std::move(reply);
    const std::vector<ConeCut> more = cones_against(*problem, site, approx, reply.spans[0],
                                                    optimum_.reply.loss + 1, Rigour::kCertain);
    cones_.insert(cones_.end(), more.begin(), more.end());
    return std::nullopt;
  }

  const Market& market_;
  const ReductionStack& stack_;
  const Optimum& optimum_;
  Work& work_;
  const Affine* map_;
  /// These bound the optimal region.
  std::vector<ConeCut> cones_;
  /// The normals of the lines that were searched.
  std::vector<RationalVec> tried_;
  int evaluations_ = 0;
  std::optional<Choice> found_;
};

}  // namespace

std::optional<Choice> printable_in_thin_region(const Market& market, const ReductionStack& stack,
                                               const Optimum& optimum, Work& work,
                                               const Affine* map) {
  return ThinRegion(market, stack, optimum, work, map).printable();
}

}  // namespace standoff
