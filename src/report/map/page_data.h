#pragma once

// The maps of a page, as the data that its scripts read.

#include "report/map/model.h"

namespace standoff::report::map {

/// One market. Positions are longitudes and latitudes where Web Mercator can show the market, and
/// otherwise those of its plane.
[[nodiscard]] io::Json market_page(const Answer& answer, const Budget& budget,
                                   const WriteOptions& options);

/// The customers and the leaders of all groups together, with the table of groups.
[[nodiscard]] io::Json overview_page(const Answer& answer, const Budget& budget,
                                     const WriteOptions& options);

}  // namespace standoff::report::map
