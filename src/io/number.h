#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace standoff::io {

/// Reads the whole of a plain number such as "-1.5e3". It may be NaN or infinite.
[[nodiscard]] std::optional<double> parse_double(std::string_view text);
/// The shortest decimal that reads back as `value`.
[[nodiscard]] std::string shortest(double value);
/// The double nearest to `value` rounded to so many decimal places.
[[nodiscard]] double round_to(double value, int decimals);

/// What a point and a comma mean in the numbers of one column.
enum class Marks {
  kPoint,    ///< 1,234.5
  kComma,    ///< 1.234,5
  kDegrees,  ///< Either is the decimal mark, since an angle has no thousands.
  kPlain,    ///< No number settles it: 1.234 is a decimal, and 1,234 is ambiguous.
  kUnknown,  ///< No number settles it: 1.234 and 1,234 are both ambiguous.
};

/// A number as people type it, rewritten for `parse_double`.
struct PlainNumber {
  /// Empty if it is no number, or is ambiguous.
  std::string text{};
  bool ambiguous = false;
};

[[nodiscard]] PlainNumber plain_number(std::string_view text, Marks marks);
/// Whether the text is a number with either decimal mark.
[[nodiscard]] bool is_number(std::string_view text);
/// kPoint or kComma, if the text is a number with only that decimal mark.
[[nodiscard]] std::optional<Marks> marks_shown(std::string_view text);

}  // namespace standoff::io
