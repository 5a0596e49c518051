#pragma once

// Markets with known answers, and real ones.

#include <filesystem>
#include <optional>

#include "support/markets.h"

namespace standoff::testing {

struct Case {
  std::string name;
  Sample sample;
  Weight loss;
  /// Where the leader is confined to a segment.
  std::optional<std::array<Point, 2>> segment;
};

/// A file of tests/cases.
[[nodiscard]] std::filesystem::path bundled(std::string_view name);
/// A file of the folder `shared` beside the checkout, which may be absent.
[[nodiscard]] std::filesystem::path shared(std::string_view name);

[[nodiscard]] std::vector<Case> read_cases(const std::filesystem::path& file);
/// A clean file with the header x,y,weight.
[[nodiscard]] Sample read_market(const std::filesystem::path& file);

}  // namespace standoff::testing
