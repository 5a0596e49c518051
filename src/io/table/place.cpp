#include "io/table/place.h"

#include <array>
#include <charconv>

#include "io/number.h"
#include "io/table/column_names.h"

namespace standoff::io {
namespace {

constexpr auto kNone = std::string_view::npos;
constexpr std::string_view kHexDigits = "0123456789abcdefABCDEF";

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool take(std::string_view& text, int& number) {
  const auto read = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(read.ptr - text.data());
  return read.ec == std::errc();
}

std::optional<Place> parse_postgis(std::string_view text) {
  constexpr std::size_t kDigitsOfAPoint = 42;
  int epsg = 0;
  std::optional<Shape> shape;
  if (take(text, "SRID=") || take(text, "srid=")) {
    if (take(text, epsg) && take(text, ";")) shape = parse_wkt(text);
  } else {
    if (!take(text, "\\x")) take(text, "0x");
    if (text.size() < kDigitsOfAPoint || text.size() % 2 != 0 ||
        text.find_first_not_of(kHexDigits) != kNone) {
      return std::nullopt;
    }
    const auto value = [](char digit) {
      return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
    };
    std::string bytes;
    for (std::size_t i = 0; i < text.size(); i += 2) {
      bytes += static_cast<char>(16 * value(text[i]) + value(text[i + 1]));
    }
    shape = parse_wkb(bytes, epsg);
  }
  if (!shape) return std::nullopt;
  return Place{std::move(*shape), PlaceForm::kPostgis, std::max(epsg, 0)};
}

/// Both of INSPIRE's forms name a cell's south-west corner. The short one leaves out as many
/// zeros as the cell's side ends in, and does not state its system.
std::optional<Place> parse_grid_code(std::string_view text) {
  constexpr int kEuropeanGrid = 3035;
  constexpr Box kEurope = {{900'000, 900'000}, {7'500'000, 5'600'000}};
  if (text.size() > 3 && text[2] == '_') text.remove_prefix(3);  // A country, as in "DE_".
  int epsg = 0;
  int side = 0;
  const bool full = take(text, "CRS");
  if ((full && !(take(text, epsg) && take(text, "RES"))) || !take(text, side) || side <= 0) {
    return std::nullopt;
  }
  const std::int64_t metres = take(text, "km") ? std::int64_t{1000} * side : side;
  if (metres == side && !take(text, "m")) return std::nullopt;
  int east = 0;
  int north = 0;
  const bool north_first = text.starts_with('N');
  const auto axis = [&](bool is_north) {
    return take(text, is_north ? "N" : "E") && take(text, is_north ? north : east);
  };
  if (!axis(north_first) || !axis(!north_first) || !text.empty()) return std::nullopt;
  double unit = 1;
  for (std::int64_t rest = metres; !full && rest % 10 == 0; rest /= 10) unit *= 10;
  const auto size = static_cast<double>(metres);
  const Point centre = {east * unit + size / 2, north * unit + size / 2};
  if (!full && kEurope.contains(centre)) epsg = kEuropeanGrid;
  return Place{Shape::point(centre), PlaceForm::kGridCode, std::max(epsg, 0), size};
}

std::optional<Place> parse_pair(std::string_view text) {
  constexpr std::size_t kLongest = 100;
  if (text.size() < 3 || text.size() > kLongest || is_number(text)) return std::nullopt;
  if ((text[0] == '(' && text.back() == ')') || (text[0] == '[' && text.back() == ']')) {
    text = trim(text.substr(1, text.size() - 2));
  }
  const auto has = [](std::string_view part, std::string_view letters) {
    return part.find_first_of(letters) != kNone;
  };
  // The separator, and how much of it belongs to the first number.
  constexpr std::array<std::pair<std::string_view, std::size_t>, 6> kSeparators = {
      {{";", 0}, {", ", 0}, {",", 0}, {"N ", 1}, {"S ", 1}, {" ", 0}}};
  for (const auto& [separator, kept] : kSeparators) {
    const std::size_t at = text.find(separator);
    if (at == kNone) continue;
    const std::array parts = {text.substr(0, at + kept), text.substr(at + separator.size())};
    // Two whole numbers with a space between them may be anything.
    if (separator == " " && !(has(parts[0], ".,") && has(parts[1], ".,"))) continue;
    const auto first = parse_double(plain_number(parts[0], Marks::kDegrees).text);
    const auto second = parse_double(plain_number(parts[1], Marks::kDegrees).text);
    if (!first || !second) continue;
    const bool north_first = has(parts[0], "NS");
    return Place{
        .shape = Shape::point(north_first ? Point{*second, *first} : Point{*first, *second}),
        .form = PlaceForm::kPair,
        .lettered = north_first || has(parts[1], "NS")};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Place> parse_place(std::string_view cell) {
  if (auto shape = parse_wkt(cell)) return Place{std::move(*shape)};
  if (auto place = parse_postgis(cell)) return place;
  if (auto place = parse_grid_code(cell)) return place;
  return parse_pair(cell);
}

std::string_view unread_code(std::string_view name, std::string_view cell) {
  const std::string letters = squeezed(name);
  const auto named = [&](std::string_view part) { return letters.find(part) != kNone; };
  const bool hexagon = cell.size() == 15 && cell[0] == '8' && cell.ends_with('f') &&
                       cell.find_first_not_of(kHexDigits) == kNone;
  if (hexagon || letters.starts_with("h3")) return "H3";
  if (named("geohash")) return "Geohash";
  if (named("pluscode") || (cell.size() > 10 && cell.size() < 14 && cell.find('+') == 8)) {
    return "Plus Code";
  }
  if (named("quadkey")) return "quadkey";
  if (named("mgrs") || named("usng")) return "MGRS";
  if (letters.starts_with("s2")) return "S2";
  if (named("gridref") || letters == "ngr") return "grid reference";
  if (named("mesh")) return "mesh";
  if (named("postcode") || named("postal") || has_word(name, "zip zipcode zcta plz"))
    return "postal";
  return "";
}

}  // namespace standoff::io
