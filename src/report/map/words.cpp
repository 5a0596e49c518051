#include "report/map/words.h"

#include <cmath>

#include "io/number.h"
#include "report/names.h"
#include "report/summary.h"

namespace standoff::report::map {
namespace {

/// One of the commands' own properties in words. Empty for a user's column.
std::optional<Fact> known_fact(const std::string& key, const io::Json& value,
                               const io::Dataset& market) {
  const io::Plane& plane = market.plane;
  const std::optional<double> number = value.to_double();
  if (!number) return std::nullopt;
  if (key == "share") return Fact{"Share", share_text(*number)};
  if (key == "weight") return Fact{weight_label(market), io::grouped(value.text())};
  if (key == "takes") return Fact{"Takes from you", io::grouped(value.text())};
  if (key == "from_own") return Fact{"Yours today", io::grouped(value.text())};
  if (key == "from_rivals") return Fact{"The rivals' today", io::grouped(value.text())};
  if (key == "from_unserved") return Fact{"Unserved today", io::grouped(value.text())};
  if (key == "rank") return Fact{"Rank", value.text()};
  if (key == "lost_weight") return Fact{weight_label(market) + " lost", io::grouped(value.text())};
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

Caption caption_of(const Answer& answer) {
  constexpr std::size_t kLongest = 400;
  Caption caption = {shown(answer.headline, kLongest), {}, {}, {}};
  for (const Fact& fact : answer.facts) {
    if (fact.is_setting) {
      caption.setting.push_back(shown(fact.text, kLongest));
    } else {
      caption.facts.push_back({fact.label, shown(fact.text, kLongest)});
    }
  }
  for (const std::string& text : answer.warnings) caption.notes.push_back(shown(text, kLongest));
  return caption;
}

std::string own_name(const io::Json& properties) { return shown(feature_name(properties)); }

std::vector<Fact> facts_of(const io::Json& properties, const io::Dataset& market) {
  constexpr std::size_t kMost = 10;
  const std::optional<std::size_t> name = name_key(properties);
  std::vector<Fact> facts;
  for (std::size_t i = 0; i < properties.keys().size() && facts.size() < kMost; ++i) {
    const std::string& key = properties.keys()[i];
    const io::Json& value = properties.items()[i];
    const bool is_drawn = io::listed(
        io::lower(key), "shape id input_id input_brand input_x input_y input_lon input_lat");
    if (std::optional<Fact> fact = known_fact(key, value, market)) {
      facts.push_back(std::move(*fact));
    } else if (value.type() == io::Json::Type::kString && !value.text().empty() && i != name &&
               !is_drawn) {
      facts.push_back({shown(key, 30), shown(value.text())});
    }
  }
  const std::optional<double> x = number_at(properties, "x");
  const std::optional<double> y = number_at(properties, "y");
  if (x && y) facts.push_back({"At", position_text({*x, *y}, market.plane)});
  return facts;
}

}  // namespace standoff::report::map
