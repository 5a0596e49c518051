#pragma once

// The commands, as data. A front end fills in a Request, calls `run`, and shows the Answer.

#include <string_view>
#include <vector>

#include "questions/request.h"
#include "report/answer.h"

namespace standoff::questions {

using Run = report::Answer (*)(const Request&);

struct Option {
  /// Without dashes.
  std::string_view name;
  /// What its value is called in the help. Empty for a flag; "FILE" for a file that is read.
  std::string_view value;
  std::string_view help;
  char letter = 0;
  bool positional = false;
  bool repeats = false;
  /// If set, giving the option runs this instead of the command's own. The first listed wins.
  Run run = nullptr;
};

struct Command {
  std::string_view name;
  std::string_view question;
  /// Lines for the help.
  std::string_view examples;
  /// Its own, beside `common_options`.
  std::vector<Option> options;
  Run run;
  /// Whether it has anything for -o to write.
  bool writes = true;
};

inline constexpr Option kMinDistance = {
    .name = "min-distance",
    .value = "D",
    .help = "The rival keeps this far away: 250, 500m, 1.5km, 1000ft, 2mi. Default 0",
    .letter = 'R'};

[[nodiscard]] const std::vector<Command>& all_commands();
/// The options of every command. The first is the customers' file.
[[nodiscard]] const std::vector<Option>& common_options();

[[nodiscard]] report::Answer run(const Command& command, const Request& request);

[[nodiscard]] Command solve_command();
[[nodiscard]] Command respond_command();
[[nodiscard]] Command rank_command();
[[nodiscard]] Command region_command();
[[nodiscard]] Command protect_command();
[[nodiscard]] Command curve_command();
[[nodiscard]] Command verify_command();

}  // namespace standoff::questions
