#include "io/table/column_names.h"

#include <algorithm>

#include "io/number.h"

namespace standoff::io {
namespace {

/// The usual names of one kind of column.
struct Vocabulary {
  /// Whole names, without their spaces and punctuation.
  std::string_view names;
  /// Words that make a longer name a candidate, where no column has a whole name.
  std::string_view words;
};

constexpr Vocabulary kLongitude = {
    "lon lng long longitude longitud longitudine längengrad laengengrad intptlon intptlong "
    "decimallongitude",
    "lon lng long longitude longitud"};
constexpr Vocabulary kLatitude = {
    "lat latitude latitud latitudine breitengrad intptlat decimallatitude", "lat latitude latitud"};
constexpr Vocabulary kEasting = {
    "x easting eastings east xcoord xcoordinate coordx pointx posx xpos utmx rechtswert",
    "x easting"};
constexpr Vocabulary kNorthing = {
    "y northing northings north ycoord ycoordinate coordy pointy posy ypos utmy hochwert",
    "y northing"};
constexpr Vocabulary kWeight = {
    "weight weights w wt population pop demand totalpopulation totalpop totpop inhabitants "
    "residents einwohner bevölkerung poblacion población habitantes habitants gewicht peso poids",
    "weight population pop demand inhabitants residents einwohner poblacion población habitantes "
    "households customers people persons count"};
constexpr std::string_view kPlainRatios =
    "density dens pct percent share rate ratio per id code rank class change growth year";
constexpr std::string_view kNoAmounts =
    // Densities.
    "den dns dty dichte densidad densite densité densita densità densidade km km² m² mi² sq sqkm "
    "kmsq sqmi sqmile sqm sqft skm qkm kmq square mi mile miles ha hectare hectares acre acres "
    "area psm psk ppsm perkm persqkm persqmi pro je por par "
    // Rates and averages.
    "perc percentage pc pcnt prc prct prop proportion frac fraction anteil prozent quote "
    "porcentaje tasa taux pourcentage index idx score percentile pctile quantile quartile quintile "
    "decile norm normalized normalised log ln zscore chg diff delta median med mean avg average "
    "capita "
    // Errors.
    "moe margin error err se stderr sd std stdev stddev cv ci variance var uncertainty "
    // Money.
    "income inc earnings salary wage wages einkommen renta ingreso ingresos revenu gdp price rent "
    // Codes.
    "cd cod codigo código fips geoid zip key flag type category cat status ranking date";
constexpr std::string_view kShapeNames = "wkt geometry geom thegeom wktgeom shape";

Indexes candidates(const Cells& names, const Vocabulary& vocabulary, bool whole) {
  return columns_where(names, [&](std::size_t i) {
    return whole ? listed(squeezed(names[i]), vocabulary.names)
                 : has_word(names[i], vocabulary.words);
  });
}

}  // namespace

std::string squeezed(std::string_view name) {
  std::string letters;
  for (const std::string& word : words(name)) letters += word;
  return letters;
}

bool has_word(std::string_view name, std::string_view list) {
  const auto all = words(name);
  return std::any_of(all.begin(), all.end(), [&](const auto& word) { return listed(word, list); });
}

std::array<Indexes, 2> position_candidates(const Cells& names) {
  std::array<Indexes, 2> found;
  for (const bool whole : {true, false}) {
    for (const auto& [east, north] : {std::pair(kLongitude, kLatitude), {kEasting, kNorthing}}) {
      const Indexes x = candidates(names, east, whole);
      const Indexes y = candidates(names, north, whole);
      if (x.empty() || y.empty() || x == y) continue;
      found[0].insert(found[0].end(), x.begin(), x.end());
      found[1].insert(found[1].end(), y.begin(), y.end());
    }
    if (!found[0].empty()) break;
  }
  return found;
}

bool names_angle(std::string_view name) {
  return listed(squeezed(name), kLongitude.names) || has_word(name, kLongitude.words) ||
         listed(squeezed(name), kLatitude.names) || has_word(name, kLatitude.words);
}

bool names_position(const Cells& row, const InputOptions& options) {
  const auto any = [&](const auto& test) { return std::any_of(row.begin(), row.end(), test); };
  if (!options.x.empty() && !is_number(options.x)) {
    return any([&](const auto& cell) { return lower(to_utf8(cell)) == lower(options.x); });
  }
  return !position_candidates(row)[0].empty() ||
         any([](const auto& cell) { return listed(squeezed(cell), kShapeNames); });
}

bool names_weight(std::string_view name) { return listed(squeezed(name), kWeight.names); }

bool mentions_weight(std::string_view name) {
  return has_word(name, kWeight.words) && !has_word(name, kPlainRatios);
}

bool names_no_amount(std::string_view name) {
  const auto has = [&](std::string_view sign) { return name.find(sign) != std::string_view::npos; };
  // A capital may start a word, as in "pop_medIncome".
  std::string spaced;
  for (const char c : name) {
    if (c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a') spaced += ' ';
    spaced += c;
  }
  const bool per_area = has_word(name, "m") && squeezed(name).ends_with("m2");
  // The size of a grid's cells, as in "pop_1km", is no divisor.
  const std::string letters = squeezed(name);
  const bool cell_size = letters.ends_with("1km") && !has("/");
  return has("%") || has("‰") || has("±") || has("²") || per_area ||
         (has("/") && !has_word(name, "hour h day d week wk month yr")) ||
         (has_word(spaced, kNoAmounts) && !cell_size);
}

bool names_head_count(std::string_view name) {
  return (names_weight(name) || mentions_weight(name)) &&
         !has_word(name, "weight weights w wt demand gewicht peso poids");
}

std::size_t find_column(const Cells& names, const std::string& wanted, const std::string& source,
                        std::string_view option) {
  Indexes found = columns_where(names, [&](std::size_t i) { return names[i] == wanted; });
  if (found.empty()) {
    found = columns_where(names, [&](auto i) { return lower(names[i]) == lower(trim(wanted)); });
  }
  if (found.empty()) {
    found = columns_where(names, [&](std::size_t i) { return std::to_string(i + 1) == wanted; });
  }
  if (found.empty()) {
    refuse("{}: {} {} is no column. The columns are {}.", source, option, io::quoted(wanted),
           quoted_list(names));
  }
  if (found.size() > 1) {
    refuse("{}: columns {} and {} are both named {}. Give {} the number instead.", source,
           found[0] + 1, found[1] + 1, io::quoted(wanted), option);
  }
  return found[0];
}

}  // namespace standoff::io
