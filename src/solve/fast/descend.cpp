#include "solve/fast/descend.h"

#include "solve/cutting/cap.h"
#include "solve/cutting/search.h"
#include "solve/fast/model.h"

namespace standoff {
namespace {

/// Exact cuts on this many cost less than another round of estimates.
constexpr std::size_t kFewEnough = 1000;
constexpr int kMostPassesOfOneView = 5;
constexpr int kMostPasses = 24;

}  // namespace

RealVec descend(Lens& lens, const Crowd& sample, Work& work) {
  const Game& game = lens.game();
  const Model model(game, sample);
  // A symmetric market has its optimum exactly here, where no estimate would quite land.
  const Vec2 centre = 0.5 * (game.box.least + game.box.greatest);
  const auto site_of = [&](const Model::Guess& guess) {
    return length(guess.site - centre) < guess.site_error ? centre : guess.site;
  };

  Model::Guess guess = model.first_guess();
  int passes_of_view = 0;
  for (int pass = 0; pass < kMostPasses && lens.innermost().size() > kFewEnough; ++pass) {
    work.report("estimating the optimum");
    const Vec2 site = site_of(guess);
    const Aim aim(game, vec_cast<Real>(site));
    while (lens.innermost().room(aim) < guess.site_error / 2) lens.widen();
    const double reach = std::min(1.5 * guess.site_error, lens.innermost().room(aim));
    if (!(reach >= least_reach_for_caps(aim) && reach < game.box.diagonal())) break;

    const Histogram upper(lens.innermost(), aim, reach, Cover::kPossibly, work);
    const Model::Guess next = model.improve(upper);
    if (!std::isfinite(next.site.x + next.site.y + next.site_error)) break;
    const bool is_settled = next.site_error > guess.site_error / 2;
    const bool is_within = length(next.site - site) + next.site_error / 2 < reach;
    guess = next;
    // While estimates still improve quickly, another pass is cheaper than a large fold.
    const double floor = std::clamp(guess.loss - 1.5 * guess.loss_error, 1.0, 9e18);
    if (is_within && lens.focus(upper, static_cast<Mass>(floor), is_settled ? 0.6 : 0.15, work)) {
      passes_of_view = 0;
    } else if ((is_within && is_settled) || ++passes_of_view == kMostPassesOfOneView) {
      break;
    }
  }
  const Vec2 site = site_of(guess);
  return site == centre ? vec_cast<Real>(centre)
                        : round_point_near(site, {}, guess.site_error / 16);
}

}  // namespace standoff
