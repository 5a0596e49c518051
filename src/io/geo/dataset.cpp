#include "io/geo/dataset.h"

#include <algorithm>

#include "market/column.h"
#include "market/weights.h"

namespace standoff::io {
namespace {

/// The solver counts in whole units of weight. Handed those, it needs no copy of its own, and a
/// large market saves 8 bytes a customer. Doubles are kept where they cost little or are the
/// caller's, and where each row will be written out as it was read.
void keep_only_units(Layer& customers, const ReadOptions& options) {
  constexpr std::size_t kLargeMarket = 1 << 19;
  if (customers.weights.size() < kLargeMarket || customers.weights.borrowed() ||
      options.keep_columns) {
    return;
  }
  if (customers.weight_units.empty()) {
    Work work(options.run);
    Masses masses = whole_weights(customers.customers(), work);
    if (masses.each == nullptr) return;  // All weigh the same, and the solver keeps no array.
    customers.weight_units = std::move(masses.store);
    customers.weight_exponent = masses.unit.exponent;
    customers.weights_rounded |= masses.rounded;
  }
  customers.weights = Buffer();
}

/// The same for coordinates with decimals, which saves 16 bytes a customer. Dividing a whole number
/// gives back the very double that was read.
void keep_whole_coordinates(Layer& customers, const ReadOptions& options) {
  if (customers.x.borrowed() || customers.y.borrowed()) return;
  Work work(options.run);
  ColumnFacts both = scan_column(customers.x.view(), work);
  both.merge(scan_column(customers.y.view(), work));
  customers.decimals = both.places.value_or(0);
  if (customers.decimals == 0) return;
  for (Buffer* axis : {&customers.x, &customers.y})
    scale_column(axis->view(), customers.decimals, axis->edit(), work);
}

}  // namespace

Dataset make_dataset(Layer customers, const ReadOptions& options, const std::string& saved_crs) {
  const auto weights = customers.weights.view();
  if (!weights.empty() &&
      std::all_of(weights.begin(), weights.end(), [](auto w) { return w == 0; })) {
    refuse("{}: the total weight is zero. Choose another --weight, or --weight none.",
           customers.source);
  }
  Box box = bounds(customers, options.run);
  Plane plane = Plane::settle(customers, box, options, saved_crs);
  keep_only_units(customers, options);
  keep_whole_coordinates(customers, options);
  return {std::move(customers), std::move(plane), box, static_cast<const InputOptions&>(options)};
}

std::vector<Point> row_positions(const Layer& layer) {
  std::vector<Point> points(layer.size());
  for (std::size_t row = 0; row < points.size(); ++row) points[row] = layer.position(row);
  return points;
}

}  // namespace standoff::io
