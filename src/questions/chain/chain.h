#pragma once

#include "io/json/result_json.h"
#include "questions/request.h"
#include "report/answer.h"

namespace standoff::questions {

/// Runs `respond --outlets`.
[[nodiscard]] report::Answer run_chain(const Request& request);

/// Checks its result.
[[nodiscard]] Verdict check_chain_reply(const io::Saved& result, const io::Dataset& market,
                                        const Request& request);

}  // namespace standoff::questions
