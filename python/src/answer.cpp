// An answer as Python sees it: its texts, its shapes, its files, and its state for pickle.

#include "answer.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <sstream>

#include "arrays.h"
#include "call.h"
#include "report/formats.h"
#include "report/records.h"

namespace standoff::python {
namespace {

using report::Answer;

std::string text_of(nb::handle object) { return nb::cast<std::string>(object); }

io::Json json_of(nb::handle text) { return io::Json::parse(text_of(text), "a pickled result"); }

nb::tuple feature_tuple(const report::Feature& feature, const io::Shape& shape) {
  nb::list parts;
  for (const auto& part : shape.parts) {
    nb::list paths;
    for (const io::Path& path : part) {
      nb::list points;
      for (const Point p : path) points.append(nb::make_tuple(p.x, p.y));
      paths.append(points);
    }
    parts.append(paths);
  }
  return nb::make_tuple(feature.role, static_cast<int>(shape.kind), parts,
                        to_str(feature.properties.compact()));
}

report::Feature restored_feature(nb::handle state) {
  io::Shape shape = {static_cast<io::ShapeKind>(nb::cast<int>(state[1]))};
  for (const nb::handle paths : nb::object(state[2])) {
    auto& part = shape.parts.emplace_back();
    for (const nb::handle points : paths) {
      io::Path& path = part.emplace_back();
      for (const nb::handle p : points) {
        path.push_back({nb::cast<double>(p[0]), nb::cast<double>(p[1])});
      }
    }
  }
  return {text_of(state[0]), std::move(shape), json_of(state[3])};
}

nb::dict market_state(const io::Dataset& market) {
  const io::Layer& layer = market.customers;
  nb::list cells;
  for (std::size_t row = 0; !layer.columns.names.empty() && row < layer.size(); ++row) {
    for (std::size_t column = 0; column < layer.columns.names.size(); ++column) {
      cells.append(to_str(layer.columns.cell(row, column)));
    }
  }
  nb::dict state;
  state["source"] = to_str(layer.source);
  state["x"] = to_array(layer.x.view());
  state["y"] = to_array(layer.y.view());
  state["weights"] = to_array(layer.weights.view());
  state["weight_units"] = to_array<std::int64_t>(layer.weight_units);
  state["weight_exponent"] = layer.weight_exponent;
  state["skipped"] = layer.skipped;
  state["names"] = layer.columns.names;
  state["cells"] = cells;
  state["crs"] = market.plane.crs();
  state["source_crs"] = market.plane.source_crs();
  state["metres_per_unit"] = market.plane.metres_per_unit();
  state["scale_error"] = market.plane.scale_error();
  return state;
}

std::shared_ptr<io::Dataset> restored_market(nb::handle state) {
  auto market = std::make_shared<io::Dataset>();
  io::Layer& layer = market->customers;
  layer.source = text_of(state["source"]);
  layer.x.append(from_array<double>(state["x"]));
  layer.y.append(from_array<double>(state["y"]));
  layer.weights.append(from_array<double>(state["weights"]));
  layer.weight_units = from_array<std::int64_t>(state["weight_units"]);
  layer.weight_exponent = nb::cast<int>(state["weight_exponent"]);
  layer.skipped = nb::cast<std::int64_t>(state["skipped"]);
  layer.columns.names = nb::cast<std::vector<std::string>>(state["names"]);
  for (const nb::handle cell : nb::object(state["cells"])) layer.columns.add_cell(text_of(cell));
  layer.crs = text_of(state["crs"]);
  market->plane = io::Plane::recall(layer.crs, text_of(state["source_crs"]),
                                    nb::cast<std::optional<double>>(state["metres_per_unit"]),
                                    nb::cast<double>(state["scale_error"]));
  market->bounds = io::bounds(layer.x.view(), layer.y.view());
  return market;
}

nb::object follower_wins(const Answer& answer) {
  if (!answer.follower_wins) return nb::none();
  std::vector<std::uint8_t> wins;
  Call().run([&] { wins = answer.follower_wins(); });
  return to_array<std::uint8_t>(wins);
}

/// Plain values under names, so that a later release can add to them and still read these.
nb::dict answer_state(const Answer& answer) {
  nb::list scene;
  for (const auto& feature : answer.features) scene.append(feature_tuple(feature, feature.shape));
  nb::list groups;
  for (const Answer& group : answer.groups) groups.append(answer_state(group));
  nb::dict state;
  state["document"] = to_str(answer.document.compact());
  state["summary"] = to_str(answer.summary);
  state["scene"] = scene;
  state["market"] = answer.market ? nb::object(market_state(*answer.market)) : nb::none();
  state["follower_wins"] = follower_wins(answer);
  state["groups"] = groups;
  state["group"] = to_str(answer.group);
  state["status"] = answer.status;
  return state;
}

Answer restored_answer(nb::handle state) {
  Answer answer;
  answer.document = json_of(state["document"]);
  answer.summary = text_of(state["summary"]);
  for (const nb::handle feature : nb::object(state["scene"])) {
    answer.features.push_back(restored_feature(feature));
  }
  if (!state["market"].is_none()) answer.market = restored_market(state["market"]);
  if (!state["follower_wins"].is_none()) {
    answer.follower_wins = [wins = from_array<std::uint8_t>(state["follower_wins"])] {
      return wins;
    };
  }
  for (const nb::handle group : nb::object(state["groups"])) {
    answer.groups.push_back(restored_answer(group));
  }
  answer.group = text_of(state["group"]);
  answer.status = nb::cast<int>(state["status"]);
  return answer;
}

/// The scene in the customers' own coordinates.
nb::list own_features(const SharedAnswer& self) {
  nb::list features;
  if (self.answer->features.empty()) return features;
  const io::Plane& plane = self.answer->market->plane;
  const io::Projection own(plane.reprojected() ? plane.source_crs() : io::kLonLat);
  for (const report::Feature& feature : self.answer->features) {
    io::Shape shape = plane.reprojected() ? report::on_globe(feature.shape, plane) : feature.shape;
    io::for_each_path(shape, [&](io::Path& path) {
      for (Point& p : path) p = own.from_lon_lat(p);
    });
    features.append(feature_tuple(feature, shape));
  }
  return features;
}

/// The customers in their own coordinates, and their weights.
nb::tuple own_customers(const SharedAnswer& self) {
  std::array<std::vector<double>, 3> columns;
  auto& [x, y, weights] = columns;
  if (const auto& market = self.answer->market) {
    const io::Layer& layer = market->customers;
    x.assign(layer.x.view().begin(), layer.x.view().end());
    y.assign(layer.y.view().begin(), layer.y.view().end());
    for (std::size_t row = 0; row < layer.size(); ++row) weights.push_back(layer.weight(row));
    Call call;
    call.run([&] {
      if (!market->plane.reprojected()) return;
      const Options run = {.cancelled = call.cancelled()};
      io::Projection(market->plane.crs()).to_lon_lat(columns[0], columns[1], run);
      io::Projection(market->plane.source_crs()).from_lon_lat(columns[0], columns[1], run);
    });
  }
  return nb::make_tuple(to_array<double>(x), to_array<double>(y), to_array<double>(weights));
}

/// The customers' own columns that were kept, each as its name and its texts.
nb::list own_columns(const SharedAnswer& self) {
  nb::list columns;
  if (!self.answer->market) return columns;
  const io::Layer& layer = self.answer->market->customers;
  for (std::size_t column = 0; column < layer.columns.names.size(); ++column) {
    nb::list texts;
    for (std::size_t row = 0; row < layer.size(); ++row) {
      texts.append(to_str(layer.columns.cell(row, column)));
    }
    columns.append(nb::make_tuple(to_str(layer.columns.names[column]), texts));
  }
  return columns;
}

nb::tuple written(const SharedAnswer& self, const std::string& extension) {
  const auto formats = report::formats();
  const auto format = std::ranges::find(formats, extension, &report::Format::extension);
  if (format == formats.end()) throw nb::key_error(extension.c_str());
  std::ostringstream out;
  Call call;
  call.run([&] {
    format->write(*self.answer, out, {{.cancelled = call.cancelled()}, call.notify()});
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
      .def("summary", [](Self self) { return to_str(self.answer->summary); })
      .def("from_degrees",
           [](Self self) {
             return self.answer->market && self.answer->market->plane.from_degrees();
           })
      .def("follower_wins", [](Self self) { return follower_wins(*self.answer); })
      .def("features", own_features)
      .def("customers", own_customers)
      .def("columns", own_columns)
      .def("groups", groups_of)
      .def("write", written)
      .def("state", [](Self self) { return answer_state(*self.answer); });
  module.def("restore", [](const nb::dict& state) {
    return SharedAnswer{std::make_shared<Answer>(restored_answer(state))};
  });
  module.def("extensions", [] {
    std::vector<std::string> all;
    for (const report::Format& format : report::formats()) all.emplace_back(format.extension);
    return all;
  });
}

}  // namespace standoff::python
