#pragma once

// What the questions' checks of saved results share.

#include "io/json/saved.h"
#include "questions/request.h"

namespace standoff::questions {

[[nodiscard]] Verdict rejection(std::string reason);
[[nodiscard]] Verdict missing_proof();

/// Whether a saved site's `lon` and `lat`, and `source_x` and `source_y`, are its `x` and `y`.
[[nodiscard]] bool coordinates_agree(const io::Saved& site, const io::Plane& plane);
/// Adds that check of these positions to a verdict.
[[nodiscard]] Verdict with_coordinates(Verdict verdict, const std::vector<io::Saved>& positions,
                                       const io::Plane& plane);
/// Says first whether a result's `things`, such as its zones, were compared with the given `file`.
[[nodiscard]] Verdict with_source(Verdict verdict, std::string_view things, const Option& file,
                                  const Request& request);

}  // namespace standoff::questions
