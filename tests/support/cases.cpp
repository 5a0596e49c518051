#include "support/cases.h"

#include <fstream>
#include <nlohmann/json.hpp>

namespace standoff::testing {

std::filesystem::path bundled(std::string_view name) {
  return std::filesystem::path(STANDOFF_SOURCE_DIR) / "tests" / "cases" / name;
}

std::filesystem::path shared(std::string_view name) {
  return std::filesystem::path(STANDOFF_SOURCE_DIR).parent_path() / "shared" / name;
}

std::vector<Case> read_cases(const std::filesystem::path& file) {
  std::vector<Case> cases;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    const nlohmann::json json = nlohmann::json::parse(line);
    Case& known = cases.emplace_back();
    known.name = json.at("name");
    for (const auto& row : json.at("customers")) known.sample.add(row[0], row[1], row[2]);
    known.sample.min_distance = json.at("min_distance");
    known.loss = Weight::parse(json.at("loss").dump()).value();
    if (const auto ends = json.find("segment"); ends != json.end()) {
      known.segment = {Point{(*ends)[0][0], (*ends)[0][1]}, Point{(*ends)[1][0], (*ends)[1][1]}};
    }
  }
  if (cases.empty()) throw std::runtime_error("no cases in " + file.string());
  return cases;
}

Sample read_market(const std::filesystem::path& file) {
  Sample sample;
  std::ifstream in(file);
  std::string header;
  std::getline(in, header);
  char comma = 0;
  for (double x = 0, y = 0, weight = 0; in >> x >> comma >> y >> comma >> weight;) {
    sample.add(x, y, weight);
  }
  if (!in.eof()) throw std::runtime_error("cannot read " + file.string());
  return sample;
}

}  // namespace standoff::testing
