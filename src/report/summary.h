#pragma once

// Results in words.

#include <string>
#include <string_view>

#include "report/answer.h"
#include "standoff/result.h"

namespace standoff::report {

/// For a minimal distance, which may no longer be enough if it is cut short.
inline constexpr int kAllDigits = 13;

/// Such as "47.25%". Only none, half and all are shown as 0%, 50% and 100%.
[[nodiscard]] std::string share_text(double share);
/// With commas between thousands. A long fraction is cut short, and ends in "…".
[[nodiscard]] std::string weight_text(const Weight& weight);
/// To `digits` significant digits, towards zero, with the plane's unit if that is known.
/// All distances of a table get the unit that suits its `longest`.
[[nodiscard]] std::string distance_text(double distance, const io::Plane& plane, int digits = 6,
                                        double longest = 0);
/// Rounded up to four significant digits, for a distance that must suffice.
[[nodiscard]] std::string ample_distance_text(double distance, const io::Plane& plane);
/// Rounded to `digits` significant digits, with commas between thousands.
[[nodiscard]] std::string significant(double value, int digits);
/// The same, with the plane's unit of area if that is known.
[[nodiscard]] std::string area_text(double area, const io::Plane& plane, int digits = 6);
/// Such as "350° to 20°".
[[nodiscard]] std::string range_text(const AngleRange& range);
/// The position as it can be typed back in.
[[nodiscard]] std::string position_text(Point position, const io::Plane& plane);
/// The same, marked if the site is rounded.
[[nodiscard]] std::string site_text(const Site& site, const io::Plane& plane);
/// For a headline: "9.3 km east of Łódź" where customers have names, or else a position such as
/// "near lon 19.6009, lat 51.7364".
[[nodiscard]] std::string whereabouts(const Site& site, const io::Dataset& market);
/// What the weights are, such as "population": their column's name, or else "weight".
[[nodiscard]] std::string weight_noun(const io::Dataset& market);
/// The same with a capital, for a heading.
[[nodiscard]] std::string weight_label(const io::Dataset& market);
/// Such as `site 3 "Mill Road"`. People count from 1.
[[nodiscard]] std::string row_text(std::string_view noun, const io::Columns& columns,
                                   std::size_t row);
/// Such as "1,200 (47.25%)".
[[nodiscard]] std::string amount_text(const Weight& weight, double share);

/// The number of customers and their weight.
[[nodiscard]] Fact market_fact(const Totals& totals, const io::Dataset& market);
/// R.
[[nodiscard]] Fact rule_fact(double min_distance, const io::Plane& plane);

using TextRow = std::vector<std::string>;
/// A table for a terminal. `sides` has an l or an r for each column: the side on which it lines up.
[[nodiscard]] std::string table_lines(const std::vector<TextRow>& rows, std::string_view sides);

}  // namespace standoff::report
