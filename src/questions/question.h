#pragma once

// The questions, as data. A front end fills in a Request, calls `run`, and shows the Answer.
// CONTRIBUTING.md says how to add one.

#include <string_view>
#include <vector>

#include "io/json/saved.h"
#include "questions/request.h"
#include "report/answer.h"

namespace standoff::questions {

using report::Answer;

struct Question {
  /// Its name in results, under the key `question`.
  std::string_view kind;
  /// Several questions may share a command. Its first one says what the command is for.
  std::string_view command;
  std::string_view purpose{};
  /// Lines for the help.
  std::string_view examples{};
  /// Its own, beside `common_options`.
  std::vector<Option> options{};
  /// Whether the request asks this rather than the command's first question.
  bool (*applies)(const Request&) = nullptr;
  /// Fills in all but `kind`, `overlays`, and the keys `format`, `question` and `stats`.
  Answer (*run)(Request&) = nullptr;
  /// For overlays that follow from the answer alone, so that a pickle need not hold them.
  std::vector<report::Feature> (*overlays)(const Answer&, bool quick, const Options&) = nullptr;
  /// Checks a saved result. The request may give any of the question's files, for comparison.
  Verdict (*check)(const io::Saved& result, const io::Dataset& market, const Request&) = nullptr;
  /// The newest format of its results, which is the one that is written.
  int format = 1;
  /// Whether its picture is a map, to which --outline can add boundaries.
  bool has_map = true;
};

inline constexpr Option kOutline = {"outline", Type::kShapes, "FILE",
                                    "Lines or polygons, such as borders, to draw on the map"};

/// The table of all questions, in the order of the help.
[[nodiscard]] std::span<const Question* const> all_questions();
/// The one that a result answers. Null if that is unknown.
[[nodiscard]] const Question* question_of(const io::Json& result);

/// What its questions have between them.
struct Command {
  std::string_view name;
  std::string_view purpose;
  std::string examples{};
  std::vector<Option> options{};
};
[[nodiscard]] const std::vector<Command>& all_commands();
/// The options of every command. The first is the customers' file.
[[nodiscard]] const std::vector<Option>& common_options();

/// Answers whichever of the command's questions the request asks.
[[nodiscard]] Answer run(std::string_view command, Request& request);
/// Answers one question about one market, without `stats`.
[[nodiscard]] Answer answer_one(const Question& question, Request& request);

}  // namespace standoff::questions
