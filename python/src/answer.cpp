// An answer as Python sees it: its texts, its shapes and its files.

#include "answer.h"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <sstream>

#include "arrays.h"
#include "call.h"
#include "report/files.h"
#include "report/layers.h"
#include "report/map/style.h"
#include "report/records.h"
#include "state.h"

namespace standoff::python {
namespace {

using report::Answer;

/// The features in the customers' own coordinates. Their properties leave the names `taken` free.
nb::list own_features(const SharedAnswer& self, const std::vector<std::string>& taken) {
  io::Json labels = io::Json::object();
  for (const std::string& name : taken) labels[name] = io::Json();
  nb::list features;
  if (self.answer->features.empty()) return features;
  const io::Plane& plane = self.answer->market->plane;
  for (const report::Feature& feature : self.answer->features) {
    io::Shape shape = plane.reprojected() ? io::on_globe(feature.shape, plane) : feature.shape;
    io::for_each_path(shape, [&](io::Path& path) {
      for (Point& p : path) p = plane.reprojected() ? plane.source().from_lon_lat(p) : p;
    });
    features.append(
        feature_tuple(feature.role, shape, report::after_labels(labels, feature.properties)));
  }
  return features;
}

/// The customers in their own coordinates, and their weights.
nb::tuple own_customers(const SharedAnswer& self) {
  std::array<std::vector<double>, 3> columns;
  auto& [x, y, weights] = columns;
  if (const auto& market = self.answer->market) {
    const io::Layer& layer = market->customers;
    x = layer.coordinates(&Point::x);
    y = layer.coordinates(&Point::y);
    for (std::size_t row = 0; row < layer.size(); ++row) weights.push_back(layer.weight(row));
    Call call;
    call.run([&] {
      if (!market->plane.reprojected()) return;
      const Options run = {.cancelled = call.cancelled()};
      market->plane.projection().to_lon_lat(columns[0], columns[1], run);
      market->plane.source().from_lon_lat(columns[0], columns[1], run);
    });
  }
  return nb::make_tuple(to_array<double>(x), to_array<double>(y), to_array<double>(weights));
}

/// The Side of each customer, or None.
nb::object customer_sides(const SharedAnswer& self) {
  std::vector<std::uint8_t> codes;
  Call().run([&] {
    for (const report::Side side : self.answer->customer_sides())
      codes.push_back(static_cast<std::uint8_t>(side));
  });
  return codes.empty() ? nb::none() : nb::object(to_array<std::uint8_t>(codes));
}

/// For each Side, the words for its customers and their colour.
nb::list legend_of(const SharedAnswer& self) {
  nb::list keys;
  for (std::size_t side = 0; side < self.answer->parties.size(); ++side) {
    keys.append(nb::make_tuple(to_str(self.answer->parties[side].customers),
                               to_str(report::map::kSideColours[side])));
  }
  return keys;
}

nb::tuple style_of(const std::string& name) {
  const report::map::Role role = report::map::role_named(name);
  const report::map::Style& style = role.style;
  return nb::make_tuple(role.height, to_str(role.label), to_str(style.stroke), style.width,
                        to_str(style.dashes), to_str(style.fill), style.fill_opacity, style.symbol,
                        style.reach);
}

/// The layers' system, and each one's name, fields, and rows that start with well-known text.
nb::tuple layers_of(const SharedAnswer& self) {
  nb::list layers;
  nb::list rows;
  const auto begin = [&](const report::LayerHead& head) {
    nb::list fields;
    for (const auto& [name, type] : head.fields)
      fields.append(nb::make_tuple(to_str(name), static_cast<int>(type)));
    layers.append(nb::make_tuple(head.name, fields, rows = nb::list()));
  };
  report::for_each_layer(*self.answer, {}, begin, [&](const io::Shape& shape, const auto& cells) {
    nb::list row;
    row.append(io::to_wkt(shape));
    for (const std::string& cell : cells) row.append(to_str(cell));
    rows.append(row);
  });
  return nb::make_tuple(report::layers_crs(*self.answer), layers);
}

std::string path_of(nb::handle bytes) { return nb::cast<nb::bytes>(bytes).c_str(); }

nb::tuple written(const SharedAnswer& self, const std::string& extension) {
  const auto formats = report::formats();
  const auto format = std::ranges::find(formats, extension, &report::Format::extension);
  if (format == formats.end()) throw nb::key_error(extension.c_str());
  std::ostringstream out;
  Call call;
  call.run([&] {
    report::write_format(*format, *self.answer, out,
                         {{.cancelled = call.cancelled()}, call.notify()});
  });
  return nb::make_tuple(nb::bytes(out.view().data(), out.view().size()), call.messages());
}

std::vector<SharedAnswer> groups_of(const SharedAnswer& self) {
  std::vector<SharedAnswer> groups;
  for (const Answer& group : self.answer->groups) groups.push_back({{self.answer, &group}});
  return groups;
}

}  // namespace

void bind_answer(nb::module_& module) {
  using Self = const SharedAnswer&;
  nb::class_<SharedAnswer>(module, "Answer")
      .def("document", [](Self self) { return to_str(self.answer->document.pretty()); })
      .def("summary", [](Self self) { return to_str(self.answer->summary()); })
      .def("from_degrees",
           [](Self self) {
             return self.answer->market && self.answer->market->plane.from_degrees();
           })
      .def("sides", customer_sides)
      .def("outlets",
           [](Self self) { return to_array<std::uint32_t>(self.answer->customer_outlets()); })
      .def("legend", legend_of)
      .def("features", own_features, nb::arg("taken") = std::vector<std::string>())
      .def("customers", own_customers)
      .def("layers", layers_of)
      .def("groups", groups_of)
      .def("write", written)
      .def("state", [](Self self) { return answer_state(*self.answer); });
  module.def("restore", [](const nb::dict& state) {
    return SharedAnswer{std::make_shared<Answer>(restored_answer(state))};
  });
  module.def("style", style_of);
  module.def("check_output", [](nb::handle output, const nb::list& inputs) {
    std::vector<std::string> paths;
    for (const nb::handle input : inputs) paths.push_back(path_of(input));
    report::check_outputs({path_of(output)}, paths);
  });
  module.def("write_whole", [](nb::handle output, const nb::callable& write) {
    report::write_whole({path_of(output)}, [&](const std::string&, const std::string& path) {
      write(nb::bytes(path.c_str()));
    });
  });
}

}  // namespace standoff::python
