#pragma once

#include "report/map/model.h"

namespace standoff::report::map {

/// The whole market, then the sites if they are small beside it, then the optimal region if it is
/// small beside those. Each box has a margin and a size above 0. `core` bounds the customers.
[[nodiscard]] std::vector<View> choose_views(const MapModel& model, const io::Box& core);

}  // namespace standoff::report::map
