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

}  // namespace standoff::io
