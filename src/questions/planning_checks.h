#pragma once

// `verify` for the planning commands' results.

#include "io/json/saved.h"
#include "questions/request.h"

namespace standoff::questions {

[[nodiscard]] Verdict check_regions(const io::Saved& result, const io::Dataset& market,
                                    const Request& request);
[[nodiscard]] Verdict check_restricted(const io::Saved& result, const io::Dataset& market,
                                       const Request& request);
[[nodiscard]] Verdict check_ranking(const io::Saved& result, const io::Dataset& market,
                                    const Request& request);
[[nodiscard]] Verdict check_protection(const io::Saved& result, const io::Dataset& market,
                                       const Request& request);
[[nodiscard]] Verdict check_curve(const io::Saved& result, const io::Dataset& market,
                                  const Request& request);
/// Checks the list that `solve --by` saves.
[[nodiscard]] Verdict check_groups(const io::Saved& results, const Request& request,
                                   Stopwatch& stopwatch);

}  // namespace standoff::questions
