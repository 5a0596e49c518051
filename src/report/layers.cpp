#include "report/layers.h"

#include <algorithm>
#include <cmath>

#include "io/number.h"
#include "report/records.h"
#include "report/scatter/scatter.h"

namespace standoff::report {
namespace {

using enum Field::Type;
using Cells = std::vector<std::string>;
constexpr int kNoShapes = 100;

/// Widens the field's type to hold `text`. Codes such as 0042, and numbers too long for a double,
/// stay text.
void widen(Field& field, std::string_view text) {
  if (text.empty() || field.type == kText) return;
  const std::string_view digits = text.substr(text[0] == '-' ? 1 : 0);
  const bool whole = digits.find_first_not_of("0123456789") == std::string_view::npos;
  const bool padded = digits.size() > 1 && digits[0] == '0' && digits[1] != '.';
  const std::optional<double> value = io::parse_double(text);
  if (!value || !std::isfinite(*value) || padded || text[0] == '+' ||
      (whole && digits.size() > 15)) {
    field.type = kText;
  } else if (!whole) {
    field.type = kReal;
  }
}

/// Field names differ in more than case, and leave a GeoPackage its own two.
LayerHead with_free_names(LayerHead head) {
  io::Columns wanted;
  for (const Field& field : head.fields) wanted.names.push_back(field.name);
  const std::vector<std::string> names = own_column_names(wanted, {"fid", "geom"});
  for (std::size_t i = 0; i < names.size(); ++i) head.fields[i].name = names[i];
  return head;
}

/// A plane of Standoff's own choosing is of no use to other programs.
bool in_degrees(const Answer& answer) {
  return std::ranges::any_of(parts(answer), [](const Answer& part) {
    return part.market && part.market->plane.reprojected();
  });
}

struct RoleLayer {
  LayerHead head;
  std::vector<std::pair<io::Shape, Cells>> rows{};

  void add(const io::Shape& shape, const io::Json& properties) {
    if (!shape.empty()) {
      const int code = 1 + static_cast<int>(shape.kind) + (shape.parts.size() > 1 ? 3 : 0);
      head.shape_code = head.shape_code == kNoShapes || head.shape_code == code ? code : 0;
    }
    Cells& cells = rows.emplace_back(shape, Cells()).second;
    for (std::size_t i = 0; i < properties.keys().size(); ++i) {
      const io::Json& value = properties.items()[i];
      auto field = std::ranges::find(head.fields, properties.keys()[i], &Field::name);
      if (field == head.fields.end()) field = head.fields.insert(field, {properties.keys()[i]});
      cells.resize(head.fields.size());
      cells[field - head.fields.begin()] = value.text();
      widen(*field, value.text());
      if (value.type() == io::Json::Type::kString) field->type = kText;
    }
  }
};

LayerHead customers_head(const Answer& answer) {
  const RowWords words = row_words(answer);
  LayerHead head = {
      words.role + "s", {{"weight", kReal}, {words.column, words.cell ? kReal : kText}}, 1};
  if (answer.market && !answer.market->customers.positioned) head.shape_code = kNoShapes;
  if (names_outlets(answer)) head.fields.push_back({"outlet", kText});
  if (!answer.groups.empty()) head.fields.push_back({"group", kText});
  const std::size_t first_own = head.fields.size();
  for (const Answer& part : parts(answer)) {
    if (!part.market) continue;
    const io::Layer& customers = part.market->customers;
    if (head.fields.size() == first_own) {
      for (const std::string& name : customers.columns.names) head.fields.push_back({name});
    }
    for (std::size_t i = 0; i < customers.columns.names.size(); ++i) {
      for (std::size_t row = 0; row < customers.size(); ++row) {
        widen(head.fields[first_own + i], customers.columns.cell(row, i));
      }
    }
  }
  return head;
}

}  // namespace

std::string layers_crs(const Answer& answer) {
  const auto solved = std::ranges::find_if(
      parts(answer), [](const Answer& part) { return part.market != nullptr; });
  return in_degrees(answer) ? io::kLonLat : solved->market->plane.crs();
}

void for_each_layer(const Answer& answer, const Options& run,
                    const std::function<void(const LayerHead&)>& begin,
                    const std::function<void(const io::Shape&, const Cells&)>& add) {
  const bool degrees = in_degrees(answer);
  std::vector<RoleLayer> layers;
  for (const Answer& part : parts(answer)) {
    for (const Feature& feature : part.features) {
      auto layer = std::ranges::find(layers, feature.role, [](auto& one) { return one.head.name; });
      if (layer == layers.end()) layer = layers.insert(layer, {{feature.role, {}, kNoShapes}});
      layer->add(degrees ? io::on_globe(feature.shape, part.market->plane) : feature.shape,
                 labelled_properties(feature, part));
    }
  }
  for (RoleLayer& layer : layers) {
    begin(with_free_names(layer.head));
    for (auto& [shape, cells] : layer.rows) {
      cells.resize(layer.head.fields.size());
      add(shape, cells);
    }
  }
  begin(with_free_names(customers_head(answer)));
  for (const Answer& part : parts(answer)) {
    for_each_customer(part, run, [&](const CustomerRow& row) {
      const io::Layer& customers = part.market->customers;
      Cells cells = {customers.weight_text(row.index), std::string(row.won_by)};
      if (names_outlets(answer)) cells.emplace_back(row.outlet);
      if (!part.group.empty()) cells.push_back(part.group);
      for (std::size_t i = 0; i < customers.columns.names.size(); ++i) {
        cells.emplace_back(customers.columns.cell(row.index, i));
      }
      add(customers.positioned ? io::Shape::point(degrees ? row.lon_lat : row.position)
                               : io::Shape(),
          cells);
    });
  }
}

}  // namespace standoff::report
