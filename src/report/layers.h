#pragma once

// An answer as layers with typed fields, as a GeoPackage holds it: one for each role of its
// features, and then one of the customers.

#include "report/formats.h"

namespace standoff::report {

struct Field {
  enum class Type { kWhole, kReal, kText };
  std::string name;
  Type type = Type::kWhole;
};

struct LayerHead {
  std::string name;
  std::vector<Field> fields;
  /// The code that well-known binary has for all its shapes: 0 if they differ, 100 for none.
  int shape_code = 0;
};

/// The system of the layers' shapes. Empty if it is unknown.
[[nodiscard]] std::string layers_crs(const Answer& answer);

/// Calls `begin` for each layer, and then `add` with each row's shape and cells. An empty cell has
/// no value.
void for_each_layer(
    const Answer& answer, const Options& run, const std::function<void(const LayerHead&)>& begin,
    const std::function<void(const io::Shape&, const std::vector<std::string>&)>& add);

}  // namespace standoff::report
