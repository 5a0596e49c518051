#pragma once

// Solving with allowed sites.

#include "commands/request.h"
#include "io/places.h"
#include "report/answer.h"

namespace standoff::commands {

/// Runs `solve --within`, `--along` or `--among`.
[[nodiscard]] report::Answer run_restricted(const Request& request);

/// Which of --within, --along and --among is given. Null for none.
[[nodiscard]] const io::PlaceKind* place_kind(const Request& request);
[[nodiscard]] report::Answer restricted_answer(const RestrictedResult& result,
                                               const io::Places& places,
                                               const io::PlaceParts& parts,
                                               const std::shared_ptr<const io::Market>& market);

}  // namespace standoff::commands
