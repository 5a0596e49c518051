#pragma once

// What a question found, complete: every summary, table and map is written from an Answer alone.

#include <array>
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

/// One line of a summary, a caption or a tooltip.
struct Fact {
  std::string label;
  std::string text;
  /// It states the question rather than the result, so a map puts it under the headline.
  bool is_setting = false;
};

/// One thing to draw or to list.
struct Feature {
  /// What it is, such as "leader". It names a GeoPackage layer, and a map's style.
  std::string role;
  /// In the market's plane. A feature without a shape is only a row of a table.
  io::Shape shape;
  /// An object of numbers, texts and flags.
  io::Json properties = io::Json::object();
  /// Neighbours of one role differ in this, so that a map can tell them apart.
  std::size_t shade = 0;
};

/// Who wins a customer.
enum class Side : std::uint8_t { kLeader, kFollower, kNobody };

/// How a map speaks of one side. A side that has no customers has no words.
struct Party {
  /// Such as "Rival", "the rival" and "Customers the rival takes".
  std::string name{};
  std::string winner{};
  std::string customers{};
  double share = 0;
};

/// An outlet that customers use.
struct Outlet {
  Side side = Side::kNobody;
  /// Empty where its side says all.
  std::string name{};
};

struct Answer;
/// Finds what only a map shows, such as contours. That may take longer than the answer itself did,
/// so with `quick` it leaves out whatever needs a search.
using Overlays = std::function<std::vector<Feature>(const Answer&, bool quick, const Options& run)>;

struct Answer {
  /// The question's kind, such as "solve".
  std::string kind;
  io::Json document;

  /// The result in a sentence.
  std::string headline;
  std::vector<Fact> facts;
  /// Whole lines that only a terminal shows, such as a table.
  std::string details;
  /// Closing paragraphs, for every reader.
  std::vector<std::string> warnings;

  /// Null where there are only `groups`.
  std::shared_ptr<const io::Dataset> market;
  std::vector<Feature> features;
  Overlays overlays;

  /// By Side.
  std::array<Party, 3> parties = {{{}, {}, {.customers = "Customers"}}};
  std::vector<Outlet> outlets;
  /// For each customer, an index into `outlets`. Unset where the answer opens no outlets.
  std::function<std::vector<std::uint32_t>()> customer_outlets;

  /// Where the rows were split into several markets: their answers, each with its `group`.
  std::vector<Answer> groups;
  std::string group;
  /// The command's exit status.
  int status = 0;

  /// The first feature of that role, or null.
  [[nodiscard]] const Feature* find(std::string_view role) const;
  /// Who wins each customer. Empty without `customer_outlets`.
  [[nodiscard]] std::vector<Side> customer_sides() const;
  /// The words for a terminal, in whole lines.
  [[nodiscard]] std::string summary() const;
};

/// The facts as lines of a summary.
[[nodiscard]] std::string fact_lines(const std::vector<Fact>& facts);

/// Divides the customers between the feature "follower" and either "leader" or a chain's outlets.
/// `follower_wins` gives 1 for each customer of the follower, and otherwise 0.
void divide_in_two(Answer& answer, std::function<std::vector<std::uint8_t>()> follower_wins);

/// The answer's groups, or else the answer itself.
[[nodiscard]] inline std::span<const Answer> parts(const Answer& answer) {
  return answer.groups.empty() ? std::span(&answer, 1) : std::span(answer.groups);
}

}  // namespace standoff::report
