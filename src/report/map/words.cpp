#include "report/map/words.h"

#include <cmath>

#include "io/number.h"
#include "report/names.h"

namespace standoff::report::map {
namespace {

std::optional<std::size_t> name_key(const io::Json& properties) {
  return name_column(properties.keys(),
                     [&](std::size_t i) { return properties.items()[i].text().empty(); });
}

/// One of the commands' own properties in words. Empty for a user's column.
std::optional<Fact> known_fact(const std::string& key, const io::Json& value,
                               const io::Plane& plane) {
  const std::optional<double> number = value.to_double();
  if (!number) return std::nullopt;
  if (key == "share") return Fact{"Share", share_text(*number)};
  if (key == "weight") return Fact{"Weight", io::grouped(value.text())};
  if (key == "rank") return Fact{"Rank", value.text()};
  if (key == "lost_weight") return Fact{"Weight lost", io::grouped(value.text())};
  if (key == "radius") return Fact{"Radius", distance_text(*number, plane, kAllDigits)};
  if (key == "min_distance")
    return Fact{"Minimal distance", distance_text(*number, plane, kAllDigits)};
  if (key == "slack" && *number > 0) return Fact{"Room to move", distance_text(*number, plane, 3)};
  if (key == "nearest_distance") return Fact{"Nearest outlet", length_text(*number, plane)};
  if (key == "area" && *number > 0) return Fact{"Area", area_text(*number, plane, 3)};
  return std::nullopt;
}

}  // namespace

std::string shown(std::string_view text, std::size_t most_characters) {
  std::string line;
  std::size_t characters = 0;
  for (const char c : io::to_utf8(io::trim(text))) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0) != 0x80 && ++characters > most_characters) return line + "…";
    line += byte < ' ' ? ' ' : c;
    // XML forbids U+FFFE and U+FFFF, which become the replacement character.
    if (line.ends_with("\xEF\xBF\xBE") || line.ends_with("\xEF\xBF\xBF")) line.back() = '\xBD';
  }
  return line;
}

std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : text) {
    switch (c) {
      case '&':
        out += "&amp;";
        break;
      case '<':
        out += "&lt;";
        break;
      case '>':
        out += "&gt;";
        break;
      case '"':
        out += "&quot;";
        break;
      default:
        out += c;
    }
  }
  return out;
}

std::string rough_text(double amount) {
  return std::abs(amount) >= 1e5 ? io::grouped(io::shortest(std::round(amount)))
                                 : significant(amount, 6);
}

std::string length_text(double length, const io::Plane& plane) {
  if (plane.metres_per_unit() == 1 && length >= 1000) return significant(length / 1000, 3) + " km";
  return distance_text(io::parse_double(fmt::format("{:.3g}", length)).value_or(length), plane);
}

std::optional<double> number_at(const io::Json& object, std::string_view key) {
  const io::Json* member = object.find(key);
  return member != nullptr ? member->to_double() : std::nullopt;
}

std::optional<Weight> weight_of(const io::Json& object) {
  const io::Json* member = object.find("weight");
  return member != nullptr ? Weight::parse(member->text()) : std::nullopt;
}

std::optional<Point> point_at(const io::Json& object, std::string_view key) {
  const io::Json* member = object.find(key);
  if (member == nullptr) return std::nullopt;
  const std::optional<double> x = number_at(*member, "x");
  const std::optional<double> y = number_at(*member, "y");
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

Caption caption_of(const Answer& answer) {
  constexpr std::size_t kLongest = 400;
  constexpr std::size_t kMostFacts = 20;
  Caption caption;
  std::string_view rest = answer.summary;
  for (int paragraph = 0; !rest.empty(); ++paragraph) {
    std::string_view lines = rest.substr(0, rest.find("\n\n"));
    rest.remove_prefix(std::min(rest.size(), lines.size() + 2));
    if (paragraph == 0) caption.headline = shown(lines.substr(0, lines.find('\n')), kLongest);
    if (lines.starts_with("Warning")) caption.notes.push_back(shown(lines, kLongest));
    while (paragraph == 1 && !lines.empty() && caption.facts.size() < kMostFacts) {
      const std::string_view line = lines.substr(0, lines.find('\n'));
      lines.remove_prefix(std::min(lines.size(), line.size() + 1));
      const std::size_t margin = detail("", "").size() - 1;
      if (!line.starts_with("  ") || line.size() <= margin || line[margin - 1] != ' ') break;
      Fact fact = {shown(line.substr(0, margin)), shown(line.substr(margin), kLongest)};
      if (io::listed(fact.label, "Market Chain Rule Allowed Curve")) {
        caption.setting.push_back(std::move(fact.text));
      } else {
        caption.facts.push_back(std::move(fact));
      }
    }
  }
  return caption;
}

std::string own_name(const io::Json& properties) {
  const std::optional<std::size_t> column = name_key(properties);
  return column ? shown(properties.items()[*column].text()) : "";
}

std::vector<Fact> facts_of(const io::Json& properties, const io::Plane& plane) {
  constexpr std::size_t kMost = 10;
  const std::optional<std::size_t> name = name_key(properties);
  std::vector<Fact> facts;
  for (std::size_t i = 0; i < properties.keys().size() && facts.size() < kMost; ++i) {
    const std::string& key = properties.keys()[i];
    const io::Json& value = properties.items()[i];
    const bool is_drawn = io::listed(io::lower(key), "shape input_x input_y input_lon input_lat");
    if (std::optional<Fact> fact = known_fact(key, value, plane)) {
      facts.push_back(std::move(*fact));
    } else if (value.type() == io::Json::Type::kString && !value.text().empty() && i != name &&
               !is_drawn) {
      facts.push_back({shown(key, 30), shown(value.text())});
    }
  }
  const std::optional<double> x = number_at(properties, "x");
  const std::optional<double> y = number_at(properties, "y");
  if (x && y) facts.push_back({"At", position_text({*x, *y}, plane)});
  return facts;
}

}  // namespace standoff::report::map
