#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/geo/dataset.h"
#include "io/json/json.h"
#include "io/shape.h"
#include "standoff/options.h"

namespace standoff::report {

/// The exit statuses other than 0.
inline constexpr int kRejected = 1;
inline constexpr int kBadInput = 2;
inline constexpr int kFailure = 3;
/// Goes before the message of an InternalError.
inline constexpr const char* kFaultPrefix = "a fault in Standoff, not in the input: ";

/// One thing to draw or to list.
struct Feature {
  /// What it is, such as "leader". It names a GeoPackage layer, and a map's style.
  std::string role;
  /// In the market's plane. A feature without a shape is only a row of a table.
  io::Shape shape;
  /// An object of numbers, texts and flags.
  io::Json properties = io::Json::object();
};

/// What a command found. Every output format is written from this alone.
struct Answer {
  io::Json document;
  /// For people: whole lines, of which the first states the result.
  std::string summary;
  std::vector<Feature> features;
  /// Null where there are only `groups`.
  std::shared_ptr<const io::Dataset> market;
  /// For each customer, 1 if the follower wins it. Unset where there is no one follower.
  std::function<std::vector<std::uint8_t>()> follower_wins;
  /// Where the rows were split into several markets: their answers, each with its `group`.
  std::vector<Answer> groups;
  std::string group;
  /// The command's exit status.
  int status = 0;
};

/// The answer's groups, or else the answer itself.
[[nodiscard]] inline std::span<const Answer> parts(const Answer& answer) {
  return answer.groups.empty() ? std::span(&answer, 1) : std::span(answer.groups);
}

}  // namespace standoff::report
