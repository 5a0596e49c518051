#include "io/distance.h"

#include <array>
#include <cmath>

#include "io/number.h"
#include "io/text.h"

namespace standoff::io {
namespace {

struct Unit {
  std::string_view names;
  double metres;
};

constexpr std::array<Unit, 5> kUnits = {{{"m metre metres meter meters", 1},
                                         {"km kilometre kilometres kilometer kilometers", 1000},
                                         {"ft foot feet", 0.3048},
                                         {"yd yard yards", 0.9144},
                                         {"mi mile miles", 1609.344}}};

}  // namespace

double parse_distance(std::string_view text, std::optional<double> metres_per_unit,
                      std::string_view option) {
  const std::string typed = lower(trim(text));
  const std::size_t split = typed.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1;
  const std::string name = typed.substr(split);
  std::optional<double> value = parse_double(trim(typed.substr(0, split)));
  if (!value || !std::isfinite(*value)) {
    refuse("{} {} is not a finite distance. Write it like 250, 500m, 1.5km, 1000ft or 2mi.", option,
           io::quoted(text));
  }
  if (*value < 0)
    refuse("{} {} is negative. Give a distance of 0 or more.", option, io::quoted(text));
  if (!name.empty()) {
    const auto* unit = std::find_if(kUnits.begin(), kUnits.end(),
                                    [&](const Unit& known) { return listed(name, known.names); });
    if (unit == kUnits.end()) {
      refuse("{} {} has an unknown unit. Use m, km, ft, yd or mi.", option, io::quoted(text));
    }
    if (!metres_per_unit) {
      refuse(
          "{} {} has a unit, but the units of the customers' coordinates are unknown. Give a bare "
          "number in those units, or name their system with --crs.",
          option, io::quoted(text));
    }
    // Fifteen digits undo the product's rounding, so that 1.1km is exactly 1100.
    value = parse_double(fmt::format("{:.15g}", *value * (unit->metres / *metres_per_unit)));
  }
  if (!value || *value > kMaxCoordinate) {
    refuse("{} {} is beyond the limit of {}. Use larger units.", option, io::quoted(text),
           kMaxCoordinate);
  }
  return std::abs(*value);
}

Point parse_position(std::string_view text, std::string_view option) {
  const std::size_t comma = text.find(',');
  if (comma != std::string_view::npos) {
    const auto x = parse_double(trim(text.substr(0, comma)));
    const auto y = parse_double(trim(text.substr(comma + 1)));
    if (x && y && std::abs(*x) <= kMaxCoordinate && std::abs(*y) <= kMaxCoordinate) return {*x, *y};
  }
  refuse("{} {} is not a position. Write two finite numbers as X,Y, or as longitude,latitude.",
         option, io::quoted(text));
}

}  // namespace standoff::io
