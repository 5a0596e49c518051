#include "io/layer.h"

#include <algorithm>

#include "io/number.h"
#include "market/column.h"

namespace standoff::io {

void Columns::append(const Columns& other) {
  for (const std::size_t end : other.ends_) ends_.push_back(text_.size() + end);
  text_ += other.text_;
}

void Columns::truncate(std::size_t rows) {
  ends_.resize(std::min(ends_.size(), rows * names.size()));
  text_.resize(ends_.empty() ? 0 : ends_.back());
}

double Layer::weight_of_units(std::size_t row) const {
  // Where both are exact doubles, their quotient is the nearest one. Printing is far slower.
  const bool quick = weight_units[row] <= std::int64_t{1} << 53 && weight_exponent <= 0 &&
                     weight_exponent >= -kMaxPlaces;
  return quick ? static_cast<double>(weight_units[row]) / decimal_scale(-weight_exponent)
               : Weight{weight_units[row], weight_exponent}.value();
}

std::vector<double> Layer::coordinates(double Point::*axis) const {
  std::vector<double> values(size());
  for (std::size_t row = 0; row < size(); ++row) values[row] = position(row).*axis;
  return values;
}

std::string Layer::weight_text(std::size_t row) const {
  if (weight_units.empty()) return shortest(weight(row));
  return Weight{weight_units[row], weight_exponent}.text();
}

Customers Layer::customers() const {
  if (weight_units.empty()) return {x.view(), y.view(), weights.view(), {}, 0, decimals};
  return {x.view(), y.view(), {}, weight_units, weight_exponent, decimals};
}

Layer Layer::subset(std::span<const std::size_t> rows) const {
  Layer part;
  part.source = source;
  part.weight_exponent = weight_exponent;
  part.weights_rounded = weights_rounded;
  part.columns.names = columns.names;
  part.crs = crs;
  part.position_names = position_names;
  part.weight_name = weight_name;
  part.positioned = positioned;
  for (const std::size_t row : rows) {
    if (std::ranges::binary_search(rounded_rows, row)) part.rounded_rows.push_back(part.size());
    const Point at = position(row);
    part.x.push_back(at.x);
    part.y.push_back(at.y);
    if (!weights.empty()) part.weights.push_back(weights[row]);
    if (!weight_units.empty()) part.weight_units.push_back(weight_units[row]);
    if (!shapes.empty()) part.shapes.push_back(shapes[row]);
    for (std::size_t column = 0; column < columns.names.size(); ++column) {
      part.columns.add_cell(columns.cell(row, column));
    }
  }
  return part;
}

}  // namespace standoff::io
