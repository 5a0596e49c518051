#include "state.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "call.h"
#include "questions/question.h"

namespace standoff::python {
namespace {

using report::Answer;

std::string text_of(nb::handle object) { return nb::cast<std::string>(object); }

io::Json json_of(nb::handle text) { return io::Json::parse(text_of(text), "a pickled result"); }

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
  state["x"] = to_array<double>(layer.coordinates(&Point::x));
  state["y"] = to_array<double>(layer.coordinates(&Point::y));
  state["weights"] = to_array(layer.weights.view());
  state["weight_units"] = to_array<std::int64_t>(layer.weight_units);
  state["weight_exponent"] = layer.weight_exponent;
  state["weight_name"] = to_str(layer.weight_name);
  state["skipped"] = layer.skipped;
  if (!layer.positioned) state["no_positions"] = true;
  state["names"] = layer.columns.names;
  state["cells"] = cells;
  state["crs"] = market.plane.crs();
  state["source_crs"] = market.plane.source_crs();
  state["metres_per_unit"] = market.plane.metres_per_unit();
  state["scale_error"] = market.plane.scale_error();
  state["shift"] = market.plane.geographic() ? market.plane.shift().pipeline : "";
  return state;
}

std::shared_ptr<io::Dataset> restored_market(nb::handle state) {
  auto market = std::make_shared<io::Dataset>();
  io::Layer& layer = market->customers;
  layer.source = text_of(state["source"]);
  layer.x.append(from_array<double>(state["x"]));
  layer.y.append(from_array<double>(state["y"]));
  layer.weights.append(from_array<double>(state["weights"]));
  const auto units = from_array<std::int64_t>(state["weight_units"]);
  layer.weight_units.assign(units.begin(), units.end());
  layer.weight_exponent = nb::cast<int>(state["weight_exponent"]);
  layer.weight_name = text_of(state.attr("get")("weight_name", ""));
  layer.positioned = !nb::cast<nb::dict>(state).contains("no_positions");
  layer.skipped = nb::cast<std::int64_t>(state["skipped"]);
  layer.columns.names = nb::cast<std::vector<std::string>>(state["names"]);
  for (const nb::handle cell : nb::object(state["cells"])) layer.columns.add_cell(text_of(cell));
  layer.crs = text_of(state["crs"]);
  market->plane = io::Plane::recall(layer.crs, text_of(state["source_crs"]),
                                    nb::cast<std::optional<double>>(state["metres_per_unit"]),
                                    nb::cast<double>(state["scale_error"]),
                                    text_of(state.attr("get")("shift", "")));
  market->bounds = io::bounds(layer.x.view(), layer.y.view());
  return market;
}

/// The first release kept an answer's words only as its summary, and knew only one follower.
void migrate(Answer& answer, nb::handle state) {
  const std::string summary = text_of(state["summary"]);
  std::string_view rest = summary;
  const auto take_line = [&] {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    return line;
  };
  answer.headline = take_line();
  if (answer.market) take_line();
  const std::size_t margin = report::fact_lines({{}}).size() - 1;
  while (answer.market && rest.starts_with("  ")) {
    const std::string_view line = take_line();
    const std::string label(io::trim(line.substr(0, margin)));
    answer.facts.push_back({label, std::string(line.substr(margin)),
                            io::listed(label, "Market Chain Rule Allowed Curve")});
  }
  const std::size_t warning = std::min(rest.find("\nWarning"), rest.size());
  answer.details = rest.substr(0, warning);
  if (warning < rest.size())
    answer.warnings.emplace_back(rest.substr(warning + 1, rest.size() - warning - 2));
  if (state["follower_wins"].is_none()) return;
  report::divide_in_two(answer,
                        [wins = from_array<std::uint8_t>(state["follower_wins"])] { return wins; });
}

void restore_words_and_outlets(Answer& answer, nb::handle state) {
  answer.headline = text_of(state["headline"]);
  for (const nb::handle fact : nb::object(state["facts"])) {
    answer.facts.push_back({text_of(fact[0]), text_of(fact[1]), nb::cast<bool>(fact[2])});
  }
  answer.details = text_of(state["details"]);
  answer.warnings = nb::cast<std::vector<std::string>>(state["warnings"]);
  for (std::size_t side = 0; side < answer.parties.size(); ++side) {
    const nb::object party = state["parties"][side];
    answer.parties[side] = {text_of(party[0]), text_of(party[1]), text_of(party[2]),
                            nb::cast<double>(party[3])};
  }
  for (const nb::handle outlet : nb::object(state["outlets"])) {
    answer.outlets.push_back(
        {static_cast<report::Side>(nb::cast<int>(outlet[0])), text_of(outlet[1])});
  }
  std::vector<report::Feature> overlays;
  for (const nb::handle feature : nb::object(state["overlays"]))
    overlays.push_back(restored_feature(feature));
  if (!overlays.empty())
    answer.overlays = [overlays](const Answer&, bool, const Options&) { return overlays; };
  if (state["customer_outlets"].is_none()) return;
  answer.customer_outlets = [used = from_array<std::uint32_t>(state["customer_outlets"])] {
    return used;
  };
}

template <class Range, class Convert>
nb::list list_of(const Range& range, const Convert& convert) {
  nb::list list;
  for (const auto& item : range) list.append(convert(item));
  return list;
}

}  // namespace

nb::tuple feature_tuple(const std::string& role, const io::Shape& shape,
                        const io::Json& properties) {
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
  return nb::make_tuple(role, static_cast<int>(shape.kind), parts, to_str(properties.compact()));
}

nb::dict answer_state(const Answer& answer) {
  nb::dict state;
  state["document"] = to_str(answer.document.compact());
  state["headline"] = to_str(answer.headline);
  state["facts"] = list_of(answer.facts, [](const report::Fact& fact) {
    return nb::make_tuple(to_str(fact.label), to_str(fact.text), fact.is_setting);
  });
  state["details"] = to_str(answer.details);
  state["warnings"] = list_of(answer.warnings, to_str);
  state["market"] = answer.market ? nb::object(market_state(*answer.market)) : nb::none();
  state["scene"] = list_of(answer.features, [](auto& one) {
    return feature_tuple(one.role, one.shape, one.properties);
  });
  const questions::Question* question = questions::question_of(answer.document);
  std::vector<report::Feature> overlays;
  if (answer.overlays && (question == nullptr || question->overlays == nullptr)) {
    Call().run([&] { overlays = answer.overlays(answer, false, {}); });
  }
  state["overlays"] = list_of(
      overlays, [](auto& one) { return feature_tuple(one.role, one.shape, one.properties); });
  state["parties"] = list_of(answer.parties, [](const report::Party& party) {
    return nb::make_tuple(to_str(party.name), to_str(party.winner), to_str(party.customers),
                          party.share);
  });
  state["outlets"] = list_of(answer.outlets, [](const report::Outlet& outlet) {
    return nb::make_tuple(static_cast<int>(outlet.side), to_str(outlet.name));
  });
  state["customer_outlets"] = nb::none();
  if (answer.customer_outlets) {
    std::vector<std::uint32_t> used;
    Call().run([&] { used = answer.customer_outlets(); });
    state["customer_outlets"] = to_array<std::uint32_t>(used);
  }
  state["groups"] = list_of(answer.groups, answer_state);
  state["group"] = to_str(answer.group);
  state["status"] = answer.status;
  return state;
}

Answer restored_answer(nb::handle state) {
  Answer answer;
  answer.document = json_of(state["document"]);
  if (const questions::Question* question = questions::question_of(answer.document)) {
    answer.kind = question->kind;
    answer.overlays = question->overlays;
  }
  for (const nb::handle feature : nb::object(state["scene"])) {
    answer.features.push_back(restored_feature(feature));
  }
  if (!state["market"].is_none()) answer.market = restored_market(state["market"]);
  nb::cast<nb::dict>(state).contains("summary") ? migrate(answer, state)
                                                : restore_words_and_outlets(answer, state);
  for (const nb::handle group : nb::object(state["groups"])) {
    answer.groups.push_back(restored_answer(group));
  }
  answer.group = text_of(state["group"]);
  answer.status = nb::cast<int>(state["status"]);
  return answer;
}

}  // namespace standoff::python
