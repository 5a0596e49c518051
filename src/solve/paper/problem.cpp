#include "solve/paper/problem.h"

#include <fmt/format.h>

#include <algorithm>

#include "solve/finish/finish.h"
#include "standoff/errors.h"

namespace standoff::paper {
namespace {

/// Merges ever longer beginnings of the market, so that a huge one is refused at once.
CrowdStore merge_within(const Crowd& crowd, std::string_view algorithm, std::size_t limit) {
  for (std::size_t rows = 2 * limit;; rows *= 8) {
    CrowdStore merged = merge_repeats(crowd.slice(0, std::min(rows, crowd.size)));
    if (merged.size() > limit) {
      throw InputError(
          fmt::format("{} takes at most {} distinct customer positions, and these {} customers "
                      "have more; use the method fast, which is just as exact",
                      algorithm, limit, crowd.size));
    }
    if (rows >= crowd.size) return merged;
  }
}

Game game_among(Game game, const CrowdStore& customers) {
  const auto [left, right] = std::ranges::minmax(customers.x);
  const auto [bottom, top] = std::ranges::minmax(customers.y);
  game.crowd = customers.crowd();
  game.box = {{left, bottom}, {right, top}};
  return game;
}

std::int64_t evaluations(const Work& work) {
  const auto found = work.counts().find("evaluations");
  return found == work.counts().end() ? 0 : found->second;
}

}  // namespace

Problem::Problem(const Market& market, double min_distance, std::string_view algorithm,
                 std::size_t limit)
    : customers_(merge_within(market.crowd(), algorithm, limit)),
      game_(game_among(market.game(min_distance), customers_)),
      view_(game_),
      gamma_(game_.gamma),
      has_gap_(game_.gamma.sign() > 0) {}

Result conclude(const Market& market, double min_distance, const Best& best, Work& work) {
  if (!best.is_set) throw InternalError("the method evaluated no site");
  work.count("search_evaluations", evaluations(work));
  work.report("building the proof");
  return certify(market, min_distance, best.site, best.loss, work);
}

}  // namespace standoff::paper
