#pragma once

// The answers of statistics and voting are shown as scatter plots on labelled axes, not as maps.

#include <functional>
#include <string>

#include "report/answer.h"

namespace standoff::report {

[[nodiscard]] bool is_scatter(const Answer& answer);

/// A whole `svg` element.
[[nodiscard]] std::string scatter_svg(const Answer& answer);
/// A page with that figure and the answer's facts.
[[nodiscard]] std::string scatter_page(const Answer& answer);

/// How a table speaks of the input's rows.
struct RowWords {
  std::string role = "customer";
  /// The column that says what the answer found for each.
  std::string column = "won_by";
  /// Unset for `won_by`. The answer must outlive it.
  std::function<std::string(std::size_t)> cell{};
};
[[nodiscard]] RowWords row_words(const Answer& answer);

/// For each row, 1 if the answer's bagplot makes it an outlier. Empty without a bagplot.
[[nodiscard]] std::vector<std::uint8_t> outlier_flags(const Answer& answer);
/// The depths of the sample's own rows, as numbers. Null if the answer has none.
[[nodiscard]] const io::Json* row_depths(const Answer& answer);

}  // namespace standoff::report
