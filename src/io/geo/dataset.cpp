#include "io/geo/dataset.h"

#include <algorithm>

namespace standoff::io {

Dataset make_dataset(Layer customers, const ReadOptions& options, const std::string& saved_crs) {
  const auto weights = customers.weights.view();
  if (!weights.empty() &&
      std::all_of(weights.begin(), weights.end(), [](auto w) { return w == 0; })) {
    refuse("{}: the total weight is zero. Choose another --weight, or --weight none.",
           customers.source);
  }
  Plane plane = Plane::settle(customers, options, saved_crs);
  const Box box = bounds(customers.x.view(), customers.y.view());
  return {std::move(customers), std::move(plane), box, static_cast<const InputOptions&>(options)};
}

std::vector<Point> row_positions(const Layer& layer) {
  std::vector<Point> points(layer.size());
  for (std::size_t row = 0; row < points.size(); ++row) points[row] = layer.position(row);
  return points;
}

}  // namespace standoff::io
