// The checks of results in statistics and voting. Each rests on the check of the planning result
// that it extends, and words the verdict for its own field.

#include "proof/verify.h"

#include <fmt/format.h>

#include "exact/predicates.h"
#include "market/share.h"
#include "proof/audit.h"
#include "proof/plain_loss.h"
#include "restricted/rank.h"
#include "statistics/voting.h"

namespace standoff {
namespace {

/// Passes on a rejection. Returns the last sentence, which is where a large check owns up.
std::string last_words_of(const Verdict& verdict) {
  if (!verdict.accepted) throw Rejection(verdict.reason);
  return verdict.checked.back();
}

void check_no_distance(const Result& result) {
  if (result.min_distance != 0) throw Rejection("the result has a minimal distance");
}

/// `what` names the regions.
void check_regions(const Customers& sample, const RegionResult& result, std::string_view what,
                   const Options& options, Verdict& verdict) {
  const std::string last = last_words_of(verify(sample, result, options));
  verdict.checked.push_back(
      fmt::format("Each corner of {} is as deep as is claimed, and points just outside are not. "
                  "The areas and centres fit the corners.",
                  what));
  if (last.find("plain sort") != std::string::npos) verdict.checked.push_back(last);
}

void check_bagplot(const Customers& sample, const Bagplot& claimed, const Options& options) {
  const Bagplot again =
      median(sample, {.bagplot = claimed.factor}, options).bagplot.value_or(Bagplot());
  if (!std::ranges::equal(claimed.between, again.between, {}, &Region::weight, &Region::weight)) {
    throw Rejection("the bag does not lie between the contours round half of the sample");
  }
  if (claimed.bag != again.bag) throw Rejection("the bag is not the sample's");
  if (claimed.fence != again.fence) throw Rejection("the fence is not the enlarged bag");
  if (claimed.outliers != again.outliers)
    throw Rejection("the outliers are not the points outside the fence");
  if (claimed.loop != again.loop) throw Rejection("the loop is not the hull of the other points");
}

/// By counting the votes on both sides.
void check_median_line(const Market& market, const YolkResult::LimitingLine& line) {
  const Instance instance = market.instance(0);
  const Vec2 a = to_double(market.to_plane(line.from));
  const Vec2 b = to_double(market.to_plane(line.to));
  std::array<Mass, 3> by_side{};
  for (std::size_t i = 0; i < instance.points.size; ++i) {
    by_side.at(1 + orientation(a, b, instance.points.at(i))) += instance.points.mass(i);
  }
  if (std::max(by_side[0], by_side[2]) > instance.total / 2) {
    throw Rejection(fmt::format("a majority is on one side of the line from ({}, {}) to ({}, {})",
                                line.from.x, line.from.y, line.to.x, line.to.y));
  }
}

bool is_same_tangent(const YolkResult::Tangent& a, const YolkResult::Tangent& b) {
  // A tolerance, in degrees: an arc tangent is not rounded alike on all systems.
  constexpr double kAngleTolerance = 1e-9;
  return a.at == b.at && std::abs(std::remainder(a.angle - b.angle, 180)) < kAngleTolerance;
}

}  // namespace

Verdict verify(const Customers& sample, const Depths& result, const Options& options) {
  Work work(options);
  const Market market(sample, work);
  return judge([&](Verdict& verdict) {
    check_totals(market, result);
    const Instance instance = market.instance(0);
    const std::size_t count = result.points ? result.points->size() : instance.points.size;
    if (result.depths.size() != count) {
      throw Rejection(
          fmt::format("there are {} depths for {} points", result.depths.size(), count));
    }
    std::vector<Point> points = result.points.value_or(std::vector<Point>());
    for (std::size_t i = 0; !result.points && i < count; ++i) points.push_back(sample.position(i));
    const std::vector<Mass> losses = losses_at(market, instance, points, work);
    const std::size_t stride = 1 + count * instance.points.size / kMostCustomersSorted;
    for (std::size_t i = 0; i < count; ++i) {
      const Mass loss =
          i % stride == 0 ? plain_loss(instance, market.to_plane(points[i]), work) : losses[i];
      const Weight depth = market.weight(instance.total - loss);
      if (result.depths[i] == depth) continue;
      throw Rejection(fmt::format("the depth of ({}, {}) is {}, not {}", points[i].x, points[i].y,
                                  depth.text(), result.depths[i].text()));
    }
    verdict.checked.push_back(
        stride == 1
            ? fmt::format("A plain sort round each of the {} points gives its depth.", count)
            : fmt::format("Of the {} depths, {} agree with a plain sort and the rest with the code "
                          "of rank.",
                          count, (count + stride - 1) / stride));
  });
}

Verdict verify(const Customers& sample, const Median& result, const Options& options) {
  Work work(options);
  const Market market(sample, work);
  return judge([&](Verdict& verdict) {
    check_no_distance(result);
    if (result.regions.size() != 1 || result.regions.front().weight != result.leader.weight) {
      throw Rejection("the median is not the centre of the deepest region");
    }
    RegionResult all = {result, result.regions};
    all.regions.insert(all.regions.end(), result.contours.begin(), result.contours.end());
    if (result.bagplot) {
      all.regions.insert(all.regions.end(), result.bagplot->between.begin(),
                         result.bagplot->between.end());
    }
    check_regions(
        sample, all,
        all.regions.size() > 1 ? "the deepest region and of the contours" : "the deepest region",
        options, verdict);
    verdict.checked.push_back(fmt::format("The proof shows that no point is deeper than {}.",
                                          result.leader.weight.text()));
    if (!result.bagplot) return;
    check_bagplot(sample, *result.bagplot, options);
    verdict.checked.emplace_back(
        "The bag, the fence, the loop and the outliers come out the same when they are made "
        "again.");
  });
}

Verdict verify(const Customers& voters, const YolkResult& result, const Options& options) {
  Work work(options);
  const Market market(voters, work);
  return judge([&](Verdict& verdict) {
    if (result.goal.share) throw Rejection("the yolk is not that of a simple majority");
    last_words_of(verify(voters, static_cast<const Protection&>(result), options));
    verdict.checked.emplace_back("The yolk meets every median line.");
    if (!std::ranges::is_permutation(result.tangents, tangents_of(market, result),
                                     is_same_tangent)) {
      throw Rejection("the tangents are not the median lines of the proof");
    }
    if (result.min_distance > 0) {
      verdict.checked.emplace_back(
          "No disc that is smaller by a relative 1e-9 meets all of its tangents.");
    }
    if (result.limiting_lines) {
      for (const auto& line : *result.limiting_lines) check_median_line(market, line);
      verdict.checked.emplace_back(
          "No limiting line has a majority on one side, and tracing them again gives the same "
          "lines.");
    }
    if (result.limiting_lines != limiting_lines_of(market, work)) {
      throw Rejection("the limiting median lines are not those of these voters");
    }
  });
}

Verdict verify(const Customers& voters, const Core& result, const Options& options) {
  Work work(options);
  const Market market(voters, work);
  return judge([&](Verdict& verdict) {
    check_no_distance(result);
    const Mass needed = votes_needed(market, result.quota);
    if (result.votes_needed != market.weight(needed))
      throw Rejection("the votes needed are not those of the quota");
    if (result.regions.empty()) {
      if (!result.proof) throw Rejection("the proof is missing");
      last_words_of(verify(voters, static_cast<const Result&>(result), options));
      if (mass_for_weight(market, result.follower.weight).value_or(0) < needed) {
        throw Rejection(
            "the core is not empty: no winning coalition can overturn the safest point");
      }
    } else {
      const Weight depth = market.weight(market.instance(0).total - needed + 1);
      if (result.regions.size() > 1 || result.regions.front().weight != depth) {
        throw Rejection("the region is not the core of this quota");
      }
      check_regions(voters, result, "the core", options, verdict);
    }
    verdict.checked.push_back(
        fmt::format("The proof shows that every point can be overturned by {} votes, and the "
                    "safest by no more.",
                    result.follower.weight.text()));
  });
}

}  // namespace standoff
