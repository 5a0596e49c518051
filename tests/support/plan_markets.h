#pragma once

// Markets with outlets and listed sites, for the tests and benchmarks of plans.

#include <filesystem>
#include <optional>

#include "standoff/plan.h"
#include "support/markets.h"

namespace standoff::testing {

/// A question for `best_plan` that owns its arrays. R is the sample's.
struct PlanSample {
  Sample sample;
  std::vector<Place> own;
  std::vector<Place> rivals;
  std::optional<std::vector<Place>> sites;
  std::optional<std::vector<Place>> rival_sites;
  std::optional<std::vector<Polygon>> within;
  std::vector<Point> avoid_points;
  std::vector<Polygon> avoid_polygons;
  double avoid_distance = 0;
  double spacing = 0;
  std::optional<double> limit;
  /// A table of costs, if there are any places.
  std::size_t places = 0;
  std::vector<Cost> costs;

  int open = 1;
  int rival_opens = 1;
  std::vector<Place> fixed;

  [[nodiscard]] PlanProblem problem() const;
  [[nodiscard]] Openings openings() const { return {open, rival_opens, fixed}; }
  [[nodiscard]] PlanResult solve(int threads = 0, const PlanSearch& search = {}) const;
  [[nodiscard]] Verdict check(const PlanResult& result) const;
};

/// The rows of a file with commas between its fields and none inside them, without quotes.
[[nodiscard]] std::vector<std::vector<std::string>> read_rows(const std::filesystem::path& file);

/// The names of the ten games of 100 customers and 100 sites are 111, 211, … 1011.
[[nodiscard]] PlanSample euclidean_game(int name);

/// Cook County's block groups, two chains and Chicago's shops as sites, in metres on a plain local
/// projection.
[[nodiscard]] PlanSample cook_county(std::string_view brand, std::string_view rival_brand);

/// Outlets and sites stand at random customers, and the outlets belong to the two firms in turn.
[[nodiscard]] PlanSample with_outlets_and_sites(Sample sample, std::size_t sites,
                                                std::size_t outlets, std::uint64_t seed);

/// The same with customers of the given shape.
[[nodiscard]] PlanSample shaped_plan_market(std::string_view shape, std::size_t customers,
                                            std::size_t sites, std::size_t outlets,
                                            std::uint64_t seed = 1);

}  // namespace standoff::testing
