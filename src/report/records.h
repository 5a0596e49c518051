#pragma once

// An answer as rows, for the formats that are tables.

#include <functional>
#include <string>
#include <vector>

#include "io/geo/globe.h"
#include "report/formats.h"

namespace standoff::report {

/// One object of both. A property whose name a label has taken gets "input_" before it.
[[nodiscard]] io::Json after_labels(io::Json labels, const io::Json& properties);

/// The feature's properties after its `role` and the answer's `group`, if it has one.
[[nodiscard]] io::Json labelled_properties(const Feature& feature, const Answer& part);

/// The names under which the customers' own columns are written. One that is `taken`, in any case,
/// gets "input_" before it.
[[nodiscard]] std::vector<std::string> own_column_names(const io::Columns& columns,
                                                        const std::vector<std::string>& taken);

struct CustomerRow {
  std::size_t index;
  Point position;
  /// In a geographic plane, to about a centimetre.
  Point lon_lat;
  /// "leader" or "follower"; empty where neither wins it.
  std::string_view won_by;
  /// The name of the outlet that it uses, where outlets have names.
  std::string_view outlet;
};

[[nodiscard]] bool names_outlets(const Answer& part);

void for_each_customer(const Answer& part, const Options& run,
                       const std::function<void(const CustomerRow&)>& visit);

}  // namespace standoff::report
