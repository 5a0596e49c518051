#include "report/summary.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/number.h"
#include "report/names.h"

namespace standoff::report {
namespace {

/// With a space before it. Empty if it has no short name.
std::string unit_of(const io::Plane& plane) {
  const double metres = plane.metres_per_unit().value_or(0);
  if (metres == 1) return " m";
  if (metres == 1000) return " km";
  return std::abs(metres - 0.3048) < 1e-5 ? " ft" : "";
}

std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

}  // namespace

std::string share_text(double share) {
  if (share > 0 && share < 0.00005) return "under 0.01%";
  if (share < 1 && share >= 0.99995) return "over 99.99%";
  if (share != 0.5 && std::abs(share - 0.5) <= 0.00005)
    return share > 0.5 ? "just over 50%" : "just under 50%";
  return io::shortest(io::round_to(100 * share, 2)) + "%";
}

std::string weight_text(const Weight& weight) {
  // A choice: enough to compare two sites, and few enough to read.
  constexpr std::size_t kDigits = 9, kLeastPlaces = 2;
  const std::string text = weight.text();
  const std::size_t point = text.find('.');
  if (point == std::string::npos || text.find('e') != std::string::npos) return io::grouped(text);
  const std::size_t length =
      std::max(text.find_first_not_of("-0.") + kDigits, point + kLeastPlaces) + 1;
  return length + 1 < text.size() ? io::grouped(text.substr(0, length)) + "…" : io::grouped(text);
}

std::string distance_text(double distance, const io::Plane& plane, int digits, double longest) {
  std::string unit = unit_of(plane);
  if (unit == " m" && std::max(distance, longest) >= 10'000) {
    distance /= 1000;
    unit = " km";
  }
  if (!std::isfinite(distance)) return "any distance";
  // Cutting the decimal digits rounds towards zero, so a lower bound stays one.
  std::string text = fmt::format("{:.13e}", distance);
  text.erase(digits + 1, text.find('e') - digits - 1);
  return io::grouped(io::shortest(io::parse_double(text).value_or(distance))) + unit;
}

std::string ample_distance_text(double distance, const io::Plane& plane) {
  const double nearest = io::parse_double(fmt::format("{:.3e}", distance)).value_or(distance);
  if (nearest >= distance) return distance_text(nearest, plane);
  const double step = std::pow(10, std::floor(std::log10(nearest)) - 3);
  return distance_text(io::parse_double(fmt::format("{:.3e}", nearest + step)).value_or(distance),
                       plane);
}

std::string significant(double value, int digits) {
  const double rounded = io::parse_double(fmt::format("{:.{}g}", value, digits)).value_or(value);
  return io::grouped(io::shortest(rounded));
}

std::string area_text(double area, const io::Plane& plane, int digits) {
  const std::string unit = unit_of(plane);
  if (unit == " m" && area >= 1e6) return significant(area / 1e6, digits) + " km²";
  return significant(area, digits) + (unit.empty() ? "" : unit + "²");
}

std::string range_text(const AngleRange& range) {
  if (range.to - range.from >= 360) return "all directions";
  return fmt::format("{:.6g}° to {:.6g}°", range.from, range.to > 360 ? range.to - 360 : range.to);
}

std::string position_text(Point position, const io::Plane& plane) {
  const auto pair = [](Point p, std::string_view x, std::string_view y) {
    return fmt::format("{} {}, {} {}", x, io::shortest(p.x), y, io::shortest(p.y));
  };
  if (!plane.geographic()) return pair(position, "x", "y");
  const Point angle = plane.printable(position, true);
  if (plane.from_degrees()) return pair(angle, "lon", "lat");
  const Point own = plane.reprojected() ? plane.printable(position, false) : position;
  return fmt::format("{} (lon {:.6f}, lat {:.6f})", pair(own, "x", "y"), angle.x, angle.y);
}

std::string site_text(const Site& site, const io::Plane& plane) {
  return (site.rounded() ? "about " : "") + position_text({site.x, site.y}, plane);
}

std::string whereabouts(const Site& site, const io::Dataset& market) {
  const io::Layer& customers = market.customers;
  const io::Plane& plane = market.plane;
  if (!plane.geographic()) return "at " + site_text(site, plane);
  std::string_view name;
  double least = io::Box::kFar;
  Point from;
  const std::optional<std::size_t> column = name_column(customers.columns.names);
  for (std::size_t row = 0; column && row < customers.size(); ++row) {
    const Point at = customers.position(row);
    const double distance = std::hypot(at.x - site.x, at.y - site.y);
    if (distance >= least || !reads_as_name(customers.columns.cell(row, *column))) continue;
    name = customers.columns.cell(row, *column);
    least = distance;
    from = customers.position(row);
  }
  if (name.empty()) {
    const Point angle = plane.lon_lat({site.x, site.y});
    return fmt::format("near lon {:.4f}, lat {:.4f}", angle.x, angle.y);
  }
  const std::string safe = io::quoted(io::trim(name));
  const std::string place = safe.substr(1, safe.size() - 2);
  const double metres = least * plane.metres_per_unit().value_or(1);
  // A choice: a place is wider than this, so a direction would mislead.
  constexpr double kWithinPlaceMetres = 100;
  if (metres < kWithinPlaceMetres) return "at " + place;
  constexpr std::array kCompass = {"west",       "south-west", "south",      "south-east", "east",
                                   "north-east", "north",      "north-west", "west"};
  const double eighths = std::atan2(site.y - from.y, site.x - from.x) / (std::numbers::pi / 4);
  return fmt::format(
      "{} {} of {}",
      metres < 1000 ? significant(metres, 2) + " m" : significant(metres / 1000, 2) + " km",
      kCompass.at(std::lround(eighths) + 4), place);
}

std::string weight_noun(const io::Dataset& market) {
  const std::string& name = market.customers.weight_name;
  if (!reads_as_name(name) && name.size() < 4) return "weight";
  const std::string safe = io::quoted(name);
  return io::listed(io::lower(name), "w wt weight weights") ? "weight"
                                                            : safe.substr(1, safe.size() - 2);
}

std::string weight_label(const io::Dataset& market) {
  std::string noun = weight_noun(market);
  if (noun[0] >= 'a' && noun[0] <= 'z') noun[0] -= 'a' - 'A';
  return noun;
}

std::string row_text(std::string_view noun, const io::Columns& columns, std::size_t row) {
  const std::string_view name = row_name(columns, row);
  return fmt::format("{} {}{}", noun, row + 1, name.empty() ? "" : " " + io::quoted(name));
}

std::string amount_text(const Weight& weight, double share) {
  return fmt::format("{} ({})", weight_text(weight), share_text(share));
}

Fact market_fact(const Totals& totals, const io::Dataset& market) {
  // A row with a population is a place where many customers live.
  const std::string noun = weight_noun(market);
  std::string text = fmt::format(
      "{}, total {} {}", io::counted(totals.customers, noun == "weight" ? "customer" : "place"),
      noun, weight_text(totals.total_weight));
  const io::Layer& rows = market.customers;
  if (!rows.rounded_rows.empty() || (rows.weights_rounded && rows.weight_units.empty())) {
    text += " (weights rounded to about 16 digits)";
  } else if (totals.weights_rounded || rows.weights_rounded) {
    text += " (weights rounded to about 1e-18 of it)";
  }
  if (market.customers.skipped > 0) {
    text += "; " + io::counted(market.customers.skipped, "row") + " skipped";
  }
  return {"Market", text, true};
}

Fact rule_fact(double min_distance, const io::Plane& plane) {
  return {"Rule",
          min_distance > 0 ? fmt::format("the rival opens at least {} away",
                                         distance_text(min_distance, plane, kAllDigits))
                           : "the rival may open as close as it likes",
          true};
}

std::string table_lines(const std::vector<TextRow>& rows, std::string_view sides) {
  std::vector<std::size_t> widths(sides.size());
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string gap(widths[i] - width_of(row[i]), ' ');
      text += "  " + (sides[i] == 'r' ? gap + row[i] : row[i] + gap);
    }
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

}  // namespace standoff::report
