#pragma once

// An option is declared once, with its type. The help, the manual page, completion, Python's
// conversions, the checks of its values and its spelling in messages all come from that.

#include <string>
#include <string_view>

namespace standoff::questions {

struct Option {
  enum class Type {
    kFlag,
    kText,
    kChoice,
    kWhole,
    kDistance,
    kAmount,  ///< A number, whose unit the question reads.
    kShare,
    kPosition,
    kCrs,
    // The rest name a file to read.
    kFile,
    kPoints,
    kLines,
    kPolygons,
    kShapes,
  };

  /// Without dashes.
  std::string_view name;
  Type type = Type::kFlag;
  /// What its value is called in the help.
  std::string_view value{};
  std::string_view help{};
  /// The words that it takes, separated by spaces. Only kChoice refuses others.
  std::string_view choices{};
  /// The range of kWhole.
  int least = 0;
  int most = 0;
  char letter = 0;
  bool positional = false;
  bool repeats = false;
  /// A result that was found with this file has a key of its name, but no copy of it.
  bool needed_to_verify = false;
  /// It says how to read a second file, and the help covers all such in one note.
  bool is_companion = false;

  [[nodiscard]] bool reads_file() const { return type >= Type::kFile; }
  [[nodiscard]] bool reads_layer() const { return type > Type::kFile; }
};
using Type = Option::Type;

/// Such as "--top" or "-R".
[[nodiscard]] inline std::string flag_of(const Option& option) {
  return option.letter != 0 ? std::string{'-', option.letter} : "--" + std::string(option.name);
}

inline constexpr Option kMinDistance = {
    .name = "min-distance",
    .type = Type::kDistance,
    .value = "D",
    .help = "The rival keeps this far away: 250, 500m, 1.5km, 1000ft, 2mi. Default 0",
    .letter = 'R'};
inline constexpr Option kThreads = {.name = "threads",
                                    .type = Type::kWhole,
                                    .value = "N",
                                    .help = "How many threads to use. Default 0: all cores",
                                    .most = 4096};

}  // namespace standoff::questions
