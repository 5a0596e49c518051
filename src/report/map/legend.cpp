#include "report/map/legend.h"

#include "report/map/geometry.h"
#include "report/map/words.h"
#include "report/summary.h"

namespace standoff::report::map {
namespace {

double draw_sizes(Drawing& drawing, Point corner, const Dots& dots, double radius) {
  const Font font = {12, colour::kMuted};
  const double heaviest = round_below(dots.list.front().weight);
  const double middle = corner.y + std::max(8.0, radius * std::sqrt(heaviest));
  const std::string noun = fitted(dots.weight_noun, font, 90);
  drawing.text({corner.x, middle + 4}, noun, font);
  double x = corner.x + text_width(noun, font) + 6;
  for (const double weight : {heaviest / 10, heaviest}) {
    if (weight < dots.list.back().weight && weight < heaviest) continue;
    const double r = std::max(radius * std::sqrt(weight), kLeastRadius);
    drawing.add(R"(<circle cx="{}" cy="{}" r="{}" fill="{}" fill-opacity="0.45"/>)", pixels(x + r),
                pixels(middle), pixels(r), colour::kNeutral);
    drawing.text({x + 2 * r + 5, middle + 4}, rough_text(weight), font);
    x += 2 * r + 17 + text_width(rough_text(weight), font);
  }
  return 2 * middle - corner.y + 6;
}

}  // namespace

Key key_of(const Layer& layer) {
  return {layer.label, layer.style, layer.items.front().shape.kind};
}

Key key_of(const MapModel& model, Side side) {
  constexpr std::string_view kDot = "M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0Z";
  const auto index = static_cast<std::size_t>(side);
  return {model.parties[index].customers,
          {"none", 0, "", kSideColours[index], kDotOpacity, kDot, 6}};
}

void add_keys(std::vector<Key>& keys, const MapModel& model) {
  const auto add = [&](const Key& key) {
    if (!key.label.empty() && std::ranges::count(keys, key.label, &Key::label) == 0) {
      keys.push_back(key);
    }
  };
  for (const std::string_view role :
       {"leader", "follower", "new_site", "rival_new_site", "own_outlet", "rival_outlet"}) {
    if (const Layer* layer = model.find(role)) add(key_of(*layer));
  }
  for (const Side side : {Side::kLeader, Side::kFollower, Side::kNobody}) add(key_of(model, side));
  std::for_each(model.layers.rbegin(), model.layers.rend(),
                [&](const Layer& layer) { add(key_of(layer)); });
}

std::vector<Part> split_of(const MapModel& model) {
  std::vector<Part> parts;
  for (const Party& party : std::span(model.parties).first(2)) {
    if (!party.name.empty())
      parts.push_back({party.name + " " + share_text(party.share), party.share});
  }
  return parts;
}

void draw_swatch(Drawing& drawing, Point centre, const Key& key) {
  const auto [x, y] = centre;
  if (key.kind == io::ShapeKind::kPoint) {
    drawing.begin(key.style, "key");
    drawing.marker(centre, key.style, key.style.reach > 7 ? 0.85 : 1);
    drawing.end();
  } else if (key.kind == io::ShapeKind::kLine || key.style.fill == "none") {
    drawing.line({{x - 10, y}, {x + 10, y}}, key.style);
  } else {
    drawing.rectangle({{x - 9, y - 6}, {x + 9, y + 6}}, key.style);
  }
}

double draw_legend(Drawing& drawing, Point corner, double width, const std::vector<Key>& keys,
                   const Dots& dots, double unit_radius) {
  const bool has_sizes = !dots.list.empty() && dots.list.front().weight > dots.list.back().weight;
  const auto columns = static_cast<std::size_t>(std::max(1.0, width / 270));
  const std::size_t rows = (keys.size() + (has_sizes ? 1 : 0) + columns - 1) / columns;
  const double pitch = width / static_cast<double>(columns);
  double bottom = corner.y;
  Point next = {corner.x - pitch, 0};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i % rows == 0) next = {next.x + pitch, corner.y};
    draw_swatch(drawing, {next.x + kSwatchSize.x / 2, next.y + 8.5}, keys[i]);
    next.y = drawing.paragraph({next.x + 31, next.y}, pitch - 31, keys[i].label, {13}) + 5;
    bottom = std::max(bottom, next.y);
  }
  if (!has_sizes) return bottom;
  if (keys.size() % rows == 0) next = {next.x + pitch, corner.y};
  return std::max(bottom, draw_sizes(drawing, {next.x + 2, next.y + 2}, dots, unit_radius));
}

double draw_split(Drawing& drawing, Point corner, double width, const MapModel& model) {
  const std::vector<Part> parts = split_of(model);
  if (parts.empty()) return corner.y;
  const auto [x, y] = corner;
  const double meet = x + width * parts[0].share;
  drawing.text({x, y + 13}, parts[0].text, {13, colour::kLeaderDark, true});
  drawing.text({x + width, y + 13}, parts[1].text, {13, colour::kFollowerDark, true, Align::kEnd});
  drawing.rectangle({{x, y + 20}, {meet, y + 30}}, {.fill = colour::kLeader});
  drawing.rectangle({{meet, y + 20}, {x + width, y + 30}}, {.fill = colour::kRule});
  drawing.rectangle({{x + width * (1 - parts[1].share), y + 20}, {x + width, y + 30}},
                    {.fill = colour::kFollower});
  drawing.line({{meet, y + 20}, {meet, y + 30}}, {colour::kPaper, 1.5});
  return y + 30;
}

double draw_table(Drawing& drawing, Point corner, double width, const Table& table) {
  constexpr double kRowHeight = 19;
  double y = corner.y;
  const auto row = [&](const std::array<std::string, 3>& cells, Font font) {
    drawing.text({corner.x + 52, y + 13}, fitted(cells[1], font, width - 108), font);
    drawing.text({corner.x, y + 13}, cells[0], font);
    font.align = Align::kEnd;
    drawing.text({corner.x + width, y + 13}, cells[2], font);
    y += kRowHeight;
    drawing.line({{corner.x, y}, {corner.x + width, y}}, {colour::kGrid});
  };
  row({table.columns[0], table.columns[1], table.columns[2]}, {12, colour::kInk, true});
  for (const Table::Row& one : table.rows) {
    row({one.cells[0].text, one.cells[1].text, one.cells[2].text}, {12});
  }
  if (table.all_rows == table.rows.size()) return y;
  const std::string more = io::grouped(std::to_string(table.all_rows - table.rows.size()));
  return drawing.paragraph({corner.x, y + 2}, width, "and " + more + " more", {12, colour::kMuted});
}

std::string merging_note(const Dots& dots, const io::Plane& plane) {
  if (dots.cell == 0) return "";
  return fmt::format("For display, customers are summed in squares of side {}.",
                     length_text(dots.cell, plane));
}

}  // namespace standoff::report::map
