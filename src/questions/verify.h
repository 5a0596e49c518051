#pragma once

#include <string_view>

#include "io/json/result_json.h"
#include "questions/request.h"

namespace standoff::questions {

/// Checks one kind of saved result, which is known by a key that only it has.
struct Checker {
  std::string_view key;
  Verdict (*check)(const io::Saved& result, const io::Dataset& market, const Request& request);
  /// The options that name the files which it can compare the result with.
  std::string_view files{};
};

[[nodiscard]] Verdict rejection(std::string reason);
[[nodiscard]] Verdict missing_proof();
/// Says whether a result's `things`, such as its zones, were compared with the file of `option`.
[[nodiscard]] std::string source_fact(std::string_view things, std::string_view option,
                                      const Request& request);

/// Checks a result of `solve` or `respond --leader`.
[[nodiscard]] Verdict check_single(const io::Saved& result, const io::Dataset& market,
                                   const Request& request);

/// How the customers were read for a result, where the request does not say otherwise.
[[nodiscard]] io::ReadOptions saved_read_options(const io::Saved& result, const Request& request);

/// Whether a saved site's `lon` and `lat`, and `source_x` and `source_y`, are its `x` and `y`.
[[nodiscard]] bool coordinates_agree(const io::Saved& site, const io::Plane& plane);

}  // namespace standoff::questions
