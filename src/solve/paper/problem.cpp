#include "solve/paper/problem.h"

#include <fmt/format.h>

#include <algorithm>

#include "solve/finish/finish.h"
#include "standoff/errors.h"

namespace standoff::paper {
namespace {

/// Merges ever longer beginnings of the market, so that a huge one is refused at once.
PointStore merge_within(const WeightedPoints& points, std::string_view algorithm,
                        std::size_t limit) {
  for (std::size_t rows = 2 * limit;; rows *= 8) {
    PointStore merged = merge_repeats(points.slice(0, std::min(rows, points.size)));
    if (merged.size() > limit) {
      throw InputError(
          fmt::format("{} takes at most {} distinct customer positions, and these {} customers "
                      "have more; use the method fast, which is just as exact",
                      algorithm, limit, points.size));
    }
    if (rows >= points.size) return merged;
  }
}

Instance instance_among(Instance instance, const PointStore& customers) {
  const auto [left, right] = std::ranges::minmax(customers.x);
  const auto [bottom, top] = std::ranges::minmax(customers.y);
  instance.points = customers.points();
  instance.box = {{left, bottom}, {right, top}};
  return instance;
}

std::int64_t evaluations(const Work& work) {
  const auto found = work.counts().find("evaluations");
  return found == work.counts().end() ? 0 : found->second;
}

}  // namespace

Problem::Problem(const Market& market, double min_distance, std::string_view algorithm,
                 std::size_t limit)
    : customers_(merge_within(market.points(), algorithm, limit)),
      instance_(instance_among(market.instance(min_distance), customers_)),
      whole_(instance_),
      gamma_(instance_.gamma),
      has_gap_(instance_.gamma.sign() > 0) {}

Result conclude(const Market& market, double min_distance, const Best& best, Work& work) {
  if (!best.is_set) throw InternalError("the method evaluated no site");
  work.count("search_evaluations", evaluations(work));
  work.report("building the proof");
  return certify(market, min_distance, best.site, best.loss, work);
}

}  // namespace standoff::paper
