#pragma once

// `verify` for the planning commands' results.

#include "commands/request.h"
#include "io/saved.h"

namespace standoff::commands {

[[nodiscard]] Verdict check_regions(const io::Saved& result, const io::Market& market,
                                    const Request& request);
[[nodiscard]] Verdict check_restricted(const io::Saved& result, const io::Market& market,
                                       const Request& request);
[[nodiscard]] Verdict check_ranking(const io::Saved& result, const io::Market& market,
                                    const Request& request);
[[nodiscard]] Verdict check_protection(const io::Saved& result, const io::Market& market,
                                       const Request& request);
[[nodiscard]] Verdict check_curve(const io::Saved& result, const io::Market& market,
                                  const Request& request);
/// Checks the list that `solve --by` saves.
[[nodiscard]] Verdict check_groups(const io::Saved& results, const Request& request,
                                   Stopwatch& stopwatch);

}  // namespace standoff::commands
