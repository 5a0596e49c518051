#pragma once

#include "commands/request.h"
#include "io/result_json.h"
#include "report/answer.h"

namespace standoff::commands {

/// Runs `respond --outlets`.
[[nodiscard]] report::Answer run_chain(const Request& request);

/// Checks its result.
[[nodiscard]] Verdict check_chain_reply(const io::Saved& result, const io::Market& market,
                                        const Request& request);

}  // namespace standoff::commands
