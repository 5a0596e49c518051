#pragma once

#include <memory>

#include "questions/request.h"
#include "report/answer.h"

namespace standoff::questions {

/// The options of `solve`: R, the method, the threads and the hooks.
[[nodiscard]] Options solve_options(const Request& request, const io::Dataset& market);

/// In a plane of Standoff's own choosing, puts the leader on a whole millimetre if one beside it
/// loses no more, since only then does its longitude and latitude lead back to it.
void move_to_millimetre(Result& result, const io::Dataset& market, const Options& options,
                        const io::Notify& notify);
/// Warns if the leader's longitude and latitude, typed back in, may lose more than it does.
void warn_if_between_millimetres(const Leader& leader, const io::Plane& plane,
                                 const io::Notify& notify);

/// Solves a market, and moves the leader to a whole millimetre.
[[nodiscard]] Result solve_market(const io::Dataset& market, const Options& options,
                                  const io::Notify& notify);

/// The whole answer for one leader and one follower.
[[nodiscard]] report::Answer single_answer(const Result& result,
                                           const std::shared_ptr<const io::Dataset>& market);

}  // namespace standoff::questions
