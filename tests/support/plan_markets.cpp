#include "support/plan_markets.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numbers>
#include <random>
#include <sstream>

#include "support/cases.h"

namespace standoff::testing {
namespace {

/// Whole millimetres east and north of the middle of Chicago, as metres.
Point in_chicago(const std::string& lon, const std::string& lat) {
  constexpr Point kMiddle = {-87.7, 41.85};
  constexpr double kMetresPerDegree = 111'195;
  const double east = (std::stod(lon) - kMiddle.x) * std::cos(kMiddle.y * std::numbers::pi / 180);
  const auto metres = [](double degrees) {
    return std::round(degrees * kMetresPerDegree * 1000) / 1000;
  };
  return {metres(east), metres(std::stod(lat) - kMiddle.y)};
}

}  // namespace

PlanProblem PlanSample::problem() const {
  PlanProblem problem = {.own = own,
                         .rivals = rivals,
                         .sites = sites,
                         .rival_sites = rival_sites,
                         .within = within,
                         .avoid_points = avoid_points,
                         .avoid_polygons = avoid_polygons,
                         .avoid_distance = avoid_distance,
                         .spacing = spacing,
                         .travel = {.limit = limit}};
  if (places > 0) problem.travel.table = {sample.weights.size(), places, costs};
  return problem;
}

PlanResult PlanSample::solve(int threads, const PlanSearch& search) const {
  return best_plan(sample.customers(), problem(), openings(),
                   {.min_distance = sample.min_distance, .threads = threads}, search);
}

Verdict PlanSample::check(const PlanResult& result) const {
  return verify(sample.customers(), problem(), openings(), result);
}

std::vector<std::vector<std::string>> read_rows(const std::filesystem::path& file) {
  std::ifstream in(file);
  std::string line;
  if (!std::getline(in, line)) throw std::runtime_error("cannot read " + file.string());
  std::vector<std::vector<std::string>> rows;
  while (std::getline(in, line)) {
    std::erase_if(line, [](char letter) { return letter == '"' || letter == '\r'; });
    std::istringstream fields(line);
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
  }
  return rows;
}

PlanSample euclidean_game(int name) {
  PlanSample game;
  for (const auto& row : read_rows(shared("data/games/euclid_" + std::to_string(name) + ".csv"))) {
    const auto customer = static_cast<std::uint32_t>(game.sample.weights.size());
    game.sample.weights.push_back(1);
    game.places = row.size() - 1;
    for (std::uint32_t place = 0; place < game.places; ++place) {
      game.costs.push_back({customer, place, {std::stoll(row[place + 1]), 0}});
    }
  }
  return game;
}

PlanSample cook_county(std::string_view brand, std::string_view rival_brand) {
  PlanSample market;
  for (const auto& row : read_rows(shared("data/markets/blockgroups_cook_county.csv"))) {
    const Point at = in_chicago(row[1], row[2]);
    market.sample.add(at.x, at.y, std::stod(row[3]));
  }
  for (const auto& row : read_rows(shared("data/markets/outlets_chicago_chains.csv"))) {
    // From the end, since a name may have a comma.
    const auto field = row.rbegin();
    if (field[3] != brand && field[3] != rival_brand) continue;
    (field[3] == brand ? market.own : market.rivals).push_back({in_chicago(field[1], field[0])});
  }
  std::vector<Place> sites;
  for (const auto& row : read_rows(shared("data/markets/sites_chicago.csv"))) {
    sites.push_back({in_chicago(row[1], row[2])});
  }
  market.sites = std::move(sites);
  return market;
}

PlanSample with_outlets_and_sites(Sample sample, std::size_t sites, std::size_t outlets,
                                  std::uint64_t seed) {
  PlanSample market;
  market.sample = std::move(sample);
  std::mt19937_64 random(seed);
  const auto at_a_customer = [&] {
    const std::size_t row = random() % market.sample.x.size();
    return Place{Point{market.sample.x[row], market.sample.y[row]}};
  };
  for (std::size_t k = 0; k < outlets; ++k)
    (k % 2 == 0 ? market.own : market.rivals).push_back(at_a_customer());
  std::vector<Place> places(sites);
  std::ranges::generate(places, at_a_customer);
  market.sites = std::move(places);
  return market;
}

PlanSample shaped_plan_market(std::string_view shape, std::size_t customers, std::size_t sites,
                              std::size_t outlets, std::uint64_t seed) {
  Sample sample = shaped_market(shape, customers, seed);
  // R shrinks with the outlets' spacing, so that it bars a like part of every market.
  sample.min_distance /= std::sqrt(static_cast<double>(outlets + 1));
  return with_outlets_and_sites(std::move(sample), sites, outlets, seed);
}

}  // namespace standoff::testing
