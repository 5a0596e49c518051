#pragma once

// How well the user is doing, in the page's words.

#include "report/answer.h"
#include "report/map/page_transform.h"

namespace standoff::explore {

/// Whether the search ran to its end, so that asking again would give the same answer.
[[nodiscard]] bool is_finished(const report::Answer& answer);

/// The headline, and a line under it.
[[nodiscard]] io::Json score_json(const report::Answer& answer);

/// The sites of the given roles: where each is on the page and in the plane. If they are
/// `described`, also its name and its weight.
[[nodiscard]] io::Json sites_json(const report::Answer& answer, std::string_view roles,
                                  const report::map::PageTransform& transform, bool described);

/// What the best plan guarantees, and whether that is proven best.
[[nodiscard]] std::string best_text(const report::Answer& best);
/// How far the user's own sites fall short of it.
[[nodiscard]] std::string shortfall_text(const report::Answer& choice, const report::Answer& best);

}  // namespace standoff::explore
