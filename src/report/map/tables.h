#pragma once

// The lists that stand beside a map.

#include "report/map/model.h"

namespace standoff::report::map {

/// The ranked sites or the curve's points, if the answer has several.
[[nodiscard]] std::optional<Table> table_of(const Answer& answer, std::size_t most_rows);

/// A row for each group, in order.
[[nodiscard]] Table group_table(const Answer& answer, std::size_t most_rows);

/// The name that a site's own columns give it, or else its row in its file.
[[nodiscard]] std::string site_name(const Feature& site, std::string_view noun);

}  // namespace standoff::report::map
