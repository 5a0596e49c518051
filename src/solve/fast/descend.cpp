#include "solve/fast/descend.h"

#include <algorithm>

#include "market/sample.h"
#include "solve/cutting/search.h"
#include "solve/fast/degenerate/lumps.h"
#include "solve/fast/estimate.h"

namespace standoff {
namespace {

/// Exact cuts on this many cost less than another round of estimates.
constexpr std::size_t kFewEnough = 1000;
/// The largest sample is this many times smaller than the market.
constexpr std::size_t kThinning = 48;
constexpr std::size_t kLeastSample = 250;

/// The estimate from a sample whose customers all weigh 1.
Estimate estimate_from(const Game& sample, Work& work) {
  const std::size_t size = sample.crowd.size;
  const auto start = [&] {
    if (size < 4 * kLeastSample) {
      CrowdStore images;
      for (std::size_t i = 0; i < size; ++i)
        images.add(sample.frame.image_of(sample.crowd.at(i)), 1);
      const Vec2 median = median_point(images.crowd());
      return Estimate(median, median_distance(images.crowd(), median) / 3);
    }
    const CrowdStore fewer = draw_sample(sample, std::max(size / 8, kLeastSample), work);
    return estimate_from(unweighted(sample, fewer), work);
  };
  Estimate estimate = start();
  estimate.forget();
  const View view(sample);
  const double grain = 1 / static_cast<double>(size);
  const double error_before = estimate.error();
  constexpr int kMostSteps = 16;
  for (int step = 0; step < kMostSteps; ++step) {
    if (step == 0 || !estimate.has_settled()) estimate.distrust_spacing();
    if (!estimate.improve(view, {grain, grain / 4}, work)) break;
    // A second look shows whether the model's step did what it promised.
    if (step > 0 && (estimate.has_settled() || estimate.is_in_valley())) break;
    if (!estimate.follows_model() && estimate.error() < error_before / 4) break;
  }
  return estimate;
}

Mass rough_loss(const Game& game, const Vec2& site, Work& work) {
  const View view(game);
  return Histogram(view, Aim(game, vec_cast<Real>(site)), 0, Cover::kRoughly, work).peak().taken;
}

/// A bin's middle stands for all of its directions, in which some customers come and go.
Noise noise_of(const View& view, double grain) {
  double bins = 0;
  for (const Sector& sector : view.sectors)
    bins += bins_for(sector, view.game->frame, Cover::kRoughly).count;
  const double part = static_cast<double>(view.size()) / static_cast<double>(view.game->crowd.size);
  return {grain, 0.1 * grain * part / bins};
}

/// Steps until a fold is worth its cost, and makes it. False if the estimate gets nowhere.
bool fold_once(Estimate& estimate, Lens& lens, double grain, Work& work) {
  const Noise noise = noise_of(lens.innermost(), grain);
  estimate.restart();
  constexpr int kMostSteps = 24;
  for (int step = 0; step < kMostSteps; ++step) {
    if (!estimate.improve(lens.innermost(), noise, work)) return false;
    if (estimate.has_settled()) {
      return estimate.focus(lens, lens.innermost().size() > 4 * kFewEnough ? 0.6 : 0.4, work);
    }
    // While the estimate still improves, another pass is cheaper than a large fold.
    const double most_kept = (lens.folds() > 0 ? 0.3 : 0.09) + 0.05 * step;
    if (estimate.focus(lens, std::min(most_kept, 0.7), work)) return true;
  }
  return false;
}

/// Bins cannot show the cliff in the loss that a line of customers makes, but exact cuts can, and
/// on lumps they are cheap. Moves the innermost fold to where they lead. Empty if it has no lines.
std::optional<Start> search_lumps(Lens& lens, Work& work) {
  constexpr int kMostMoves = 4;
  std::optional<Start> start;
  for (int move = 0; move < kMostMoves && lens.folds() > 0; ++move) {
    std::optional<Lumped> lumped = lump_lines(lens.innermost());
    if (!lumped) break;
    const Vec2 centre = lumped->view.centre.value().high;
    Lens rough(std::move(lumped->view));
    const Optimum found =
        search(rough, vec_cast<Real>(centre), Proposals::kFloatingPointOnly, work);
    const Reach reach = lens.innermost().shape();
    start = {found.site, reach.radius / 4};
    if (!found.proof.empty() ||
        lens.innermost().room(Aim(lens.game(), found.site)) > 0.6 * reach.radius) {
      const double spacing = reach.radius / static_cast<double>(lens.innermost().size());
      start->near = 4 * lumped->thickness + 256 * spacing;
      break;
    }
    lens.widen();
    if (!lens.focus(found.site, 3 * reach, std::nullopt, 1.5, work)) break;
  }
  return start;
}

}  // namespace

Start descend(Lens& lens, Work& work) {
  const Game& game = lens.game();
  CrowdStore sample = draw_sample(game, std::max(game.crowd.size / kThinning, kLeastSample), work);
  Estimate estimate = estimate_from(unweighted(game, sample), work);
  const double grain = typical_weight(sample.crowd()) / static_cast<double>(game.total);
  if (game.gamma.sign() == 0) {
    // A heavy customer is a pit in the loss, which steps would only ever approach.
    const std::optional<Vec2> heavy = heavy_position(sample.crowd());
    const Game drawn = unweighted(game, sample);
    if (heavy && rough_loss(drawn, *heavy, work) <
                     rough_loss(drawn, game.frame.point_of(estimate.site()), work)) {
      return {vec_cast<Real>(*heavy), estimate.error()};
    }
  }
  sample = {};
  estimate.forget();

  // A symmetric market has its optimum exactly here, where no estimate would quite land.
  const Vec2 centre = 0.5 * (game.box.least + game.box.greatest);
  const Vec2 centre_image = game.frame.image_of(centre);
  estimate.prefer(centre_image);
  constexpr int kMostFolds = 40;
  int retreats = 0;
  for (int fold = 0; fold < kMostFolds && lens.innermost().size() > kFewEnough; ++fold) {
    if (fold_once(estimate, lens, grain, work)) {
      const bool stays = length(estimate.site() - centre_image) < estimate.error();
      if (fold == 0 && estimate.has_settled() && stays) break;
      if (std::optional<Start> start = search_lumps(lens, work)) return std::move(*start);
      if (estimate.is_in_valley()) return {vec_cast<Real>(game.frame.point_of(estimate.site()))};
      continue;
    }
    if (estimate.room_in(lens.innermost()) >= estimate.error() / 4 || ++retreats > 4) break;
    lens.widen();
    estimate.take_more_care();
  }
  estimate.prefer(centre_image);
  const double error = estimate.error();
  if (estimate.site() == centre_image) return {vec_cast<Real>(centre), 2 * error};
  return {round_point_near(game.frame.point_of(estimate.site()), {}, error / 16), 2 * error};
}

}  // namespace standoff
