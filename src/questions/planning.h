#pragma once

// Solving with allowed sites.

#include "io/places.h"
#include "questions/request.h"
#include "report/answer.h"

namespace standoff::questions {

/// Runs `solve --within`, `--along` or `--among`.
[[nodiscard]] report::Answer run_restricted(const Request& request);

/// Which of --within, --along and --among is given. Null for none.
[[nodiscard]] const io::PlaceKind* place_kind(const Request& request);
[[nodiscard]] report::Answer restricted_answer(const RestrictedResult& result,
                                               const io::Places& places,
                                               const io::PlaceParts& parts,
                                               const std::shared_ptr<const io::Dataset>& market);

}  // namespace standoff::questions
