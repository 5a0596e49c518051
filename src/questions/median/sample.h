#pragma once

// What the questions of statistics and voting share.

#include "questions/region/json.h"
#include "questions/single/single.h"
#include "standoff/statistics.h"

namespace standoff::questions {

/// The words for the rows of the input.
struct Subject {
  std::string_view label;
  std::string_view noun;
  std::string_view total;
};
inline constexpr Subject kSample = {"Sample", "point", "a total weight of {}"};
inline constexpr Subject kVoters = {"Voters", "ideal point", "{} votes"};

/// Reads the input, and words its notes for the subject.
[[nodiscard]] std::shared_ptr<const io::Dataset> read_points(Request& request,
                                                             const Subject& subject);

/// An answer with this document and the key `axes`, and a first fact that describes the input.
[[nodiscard]] Answer answer_about(const Subject& subject,
                                  const std::shared_ptr<const io::Dataset>& points,
                                  const Totals& totals, io::Json document);

/// See `Request::with_sites`.
void add_sites_if_asked(Answer& answer, const Result& result, const Request& request);

/// Such as "income 41,230.5, rate 0.0312", to about a millionth of each axis's extent.
[[nodiscard]] std::string point_text(Point at, const io::Dataset& points);
/// Such as "a polygon of 12 corners and area 3.5".
[[nodiscard]] std::string region_text(const Region& region, const io::Dataset& points);

[[nodiscard]] report::Feature point_feature(std::string role, Point at, const io::Plane& plane);
/// With the region's `depth`, `share` and `area`.
[[nodiscard]] report::Feature region_feature(std::string role, const Region& region);

/// A number above 0 that is typed for an option. `example` ends the message for any other text.
[[nodiscard]] double positive_number(const std::string& text, const Option& option,
                                     std::string_view example);

}  // namespace standoff::questions
