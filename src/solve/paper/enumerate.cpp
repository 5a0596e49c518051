// Theorem 2: one sweep of Theorem 1 for each of the O(n⁴) candidates of Lemma 5.

#include "reply/best_reply.h"
#include "solve/paper/decision.h"
#include "solve/paper/fans.h"
#include "solve/paper/methods.h"
#include "standoff/paper.h"

namespace standoff::paper {
namespace {

/// Sweeps each candidate, first at its rounded position. A candidate has ties by construction,
/// which are dear to settle and matter only if it may be the best so far.
class Judge {
 public:
  Judge(const Problem& problem, Work& work)
      : problem_(problem),
        work_(work),
        box_(problem.instance()),
        widened_(problem.instance()),
        widened_problem_(widened_) {}

  /// The site is a formula, whose argument only names the number type.
  template <class Formula>
  void consider(const Formula& site) {
    ++candidates_;
    if (best_.is_set && least_loss(site(Approx())) >= best_.loss) return;
    const RealVec exact = site(Real());
    // Nearly parallel tangents cross so far out that all arcs nearly tie, and all is lost anyway.
    if (!box_.holds(exact)) return;
    best_.offer(exact, best_reply(problem_.whole(), exact, work_).loss);
  }

  [[nodiscard]] const Best& best() const { return best_; }
  [[nodiscard]] std::int64_t candidates() const { return candidates_; }

 private:
  /// Whoever is taken from one site across a gap of γ + ε is taken across γ from any site within ε.
  Mass least_loss(const Vec<Approx>& site) {
    // Tuned: any larger ε is as sound, and this much keeps the sweep clear of near ties.
    constexpr double kSpare = 0x1p-20;
    const double spare = kSpare * problem_.instance().box.diagonal();
    const Approx gap = problem_.gamma<Approx>() + site.x.error + site.y.error + spare;
    const double gamma = (gap.value + gap.error) * Ball::kRoundUp;
    if (!(gamma + std::abs(site.x.value) + std::abs(site.y.value) < kMaxCoordinate)) return 0;
    widened_.gamma = gamma;
    return best_reply(widened_problem_, {site.x.value, site.y.value}, work_).loss;
  }

  const Problem& problem_;
  Work& work_;
  BoundingBox box_;
  Instance widened_;
  ReducedProblem widened_problem_;
  Best best_;
  std::int64_t candidates_ = 0;
};

}  // namespace

Result solve_by_enumeration(const Market& market, double min_distance, Work& work) {
  const Problem problem(market, min_distance, "the method enumerate", kMaxEnumerate);
  const std::vector<Tangent> tangents = Fans(problem, work).tangents();
  Judge judge(problem, work);

  // At R = 0 the customers are their own circles, and a lone one makes no crossing at any R.
  for (std::size_t row = 0; row < problem.size(); ++row) {
    judge.consider([&]<class N>(const N&) { return vec_cast<N>(problem.at(row)); });
  }
  each_circle_crossing(problem, work, [&](Row a, Row b) {
    judge.consider(
        [&]<class N>(const N&) { return crossing<N>(problem, problem.at(a), problem.at(b)); });
  });
  for (std::size_t k = 0; k < tangents.size(); ++k) {
    const double part = static_cast<double>(k) / static_cast<double>(tangents.size());
    work.report("evaluating the candidates", part * part);
    const Tangent& tangent = tangents[k];
    for (std::size_t row = 0; row < problem.size() && problem.has_gap(); ++row) {
      const Vec2 centre = problem.at(row);
      for (int left = count_crossings(problem, tangent, centre); left > 0; --left) {
        const int branch = left == 1 ? 1 : -1;
        judge.consider(
            [&]<class N>(const N&) { return crossing<N>(problem, tangent, centre, branch); });
      }
    }
    for (const Tangent& other : std::span(tangents).first(k)) {
      if (are_parallel(tangent, other)) continue;
      judge.consider([&]<class N>(const N&) { return crossing<N>(problem, tangent, other); });
    }
  }
  work.count("candidates", judge.candidates());
  return conclude(market, min_distance, judge.best(), work);
}

}  // namespace standoff::paper
