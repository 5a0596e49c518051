#include "questions/plan/places.h"

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <numeric>

#include "io/json/result_json.h"
#include "io/table/column_names.h"
#include "questions/plan/options.h"
#include "report/names.h"
#include "report/summary.h"

namespace standoff::questions {
namespace {

using namespace plan_option;
using io::Json;
using Rows = std::vector<std::size_t>;

Rows all_rows(const io::Layer& layer) {
  Rows rows(layer.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

std::optional<std::size_t> column_called(const io::Layer& layer, std::string_view names) {
  for (std::size_t i = 0; i < layer.columns.names.size(); ++i) {
    if (io::listed(brand_key(layer.columns.names[i]), names)) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> ids_column(const io::Layer& layer, const Rows& rows,
                                      const Request& request, const Journeys& journeys) {
  if (journeys.costs) return id_column(layer, rows, journeys.costs->keys, kSiteId, request);
  if (request.has(kSiteId)) {
    return io::find_column(layer.columns.names, request.value(kSiteId.name), layer.source,
                           "--site-id");
  }
  const std::optional<std::size_t> called = column_called(layer, "id site_id store_id osm_id");
  return called ? called : report::name_column(layer.columns.names);
}

PlaceList list_rows(const io::Layer& layer, const Rows& rows, const Request& request,
                    const io::Dataset& market, const Journeys& journeys) {
  PlaceList list;
  list.layer = &layer;
  if (rows.empty()) return list;
  const std::optional<std::size_t> ids = ids_column(layer, rows, request, journeys);
  // Degrees are no plane, and customers with no positions give them none.
  const bool positioned = layer.positioned && (market.customers.positioned || layer.crs.empty() ||
                                               !io::describe_crs(layer.crs).degrees);
  for (const std::size_t row : rows) {
    Place place;
    if (positioned) place.at = layer.position(row);
    const std::string id(ids ? io::trim(layer.columns.cell(row, *ids)) : "");
    if (journeys.costs) {
      const auto known = journeys.costs->keys.find(id);
      if (known == journeys.costs->keys.end() && request.has("skip-invalid")) continue;
      if (known == journeys.costs->keys.end()) {
        io::refuse(
            "{}, row {} of its data: {} knows no site with the id {}. Correct it, name the ids' "
            "column with --site-id, or drop such rows with --skip-invalid.",
            layer.source, row + 1, journeys.costs->source, io::quoted(id));
      }
      place.key = known->second;
    }
    list.places.push_back(place);
    list.rows.push_back(row);
    if (ids) list.ids.push_back(id);
  }
  if (list.size() < rows.size()) {
    request.notify(
        io::Severity::kWarning,
        fmt::format("{}: skipped {} with ids that the table of costs lacks.", layer.source,
                    io::counted(std::ssize(rows) - std::ssize(list.places), "row")));
  }
  return list;
}

std::optional<std::size_t> brands_column(const io::Layer& layer, const Request& request) {
  if (request.has(kBrandColumn)) {
    return io::find_column(layer.columns.names, request.value(kBrandColumn.name), layer.source,
                           "--brand-column");
  }
  for (const std::string_view names :
       {"brand brand_name brandname",
        "chain banner fascia rótulo rotulo marca marke marque merk enseigne insegna",
        "retailer company firm operator owner"}) {
    if (const auto column = column_called(layer, names)) return column;
  }
  if (!request.has(kBrand)) return std::nullopt;
  io::refuse("{}: none of its columns {} is known to hold the brand. Name one with --brand-column.",
             layer.source, io::quoted_list(layer.columns.names));
}

/// The rows of a brand. An unknown one is refused with the commonest.
Rows brand_rows(const io::Layer& layer, std::size_t column, const std::string& brand,
                const Option& option) {
  std::map<std::string, Rows> by_brand;
  for (const std::size_t row : all_rows(layer))
    by_brand[brand_key(layer.columns.cell(row, column))].push_back(row);
  if (const auto found = by_brand.find(brand_key(brand)); found != by_brand.end())
    return found->second;
  std::vector<const Rows*> commonest;
  commonest.reserve(by_brand.size());
  for (const auto& [key, rows] : by_brand) commonest.push_back(&rows);
  std::ranges::stable_sort(commonest, std::greater(), &Rows::size);
  constexpr std::size_t kShown = 10;
  std::string names;
  for (const Rows* rows : std::span(commonest).first(std::min(kShown, commonest.size()))) {
    names += fmt::format("{}{} ({})", names.empty() ? "" : ", ",
                         io::quoted(layer.columns.cell(rows->front(), column)), rows->size());
  }
  io::refuse("{}: --{} {} is not in its column {}. The commonest brands there are {}.",
             layer.source, option.name, io::quoted(brand), io::quoted(layer.columns.names[column]),
             names);
}

}  // namespace

std::string brand_key(std::string_view brand) {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  std::string key = io::lower(io::to_utf8(io::trim(brand)));
  // The alphabets that have capitals take two bytes a letter.
  for (std::size_t i = 0; utf8 != nullptr && i + 1 < key.size(); ++i) {
    if ((key[i] & 0xE0) != 0xC0) continue;
    const wint_t small = towlower_l((key[i] & 0x1F) << 6 | (key[i + 1] & 0x3F), utf8);
    if (small < 0x80 || small >= 0x800) continue;
    key[i] = static_cast<char>(0xC0 | small >> 6);
    key[i + 1] = static_cast<char>(0x80 | (small & 0x3F));
  }
  return key;
}

std::string PlaceList::text(std::string_view noun, std::size_t k) const {
  if (k < rows.size()) return report::row_text(noun, layer->columns, rows[k]);
  return fmt::format("{} {}", noun, k + 1);
}

Json PlaceList::json(std::size_t k, const io::Plane& plane) const {
  const std::optional<Point>& at = places[k].at;
  Json object = at ? io::position_json(*at, plane) : Json::object();
  if (k < rows.size()) object["index"] = rows[k];
  if (k < ids.size()) object["id"] = ids[k];
  if (k < brands.size()) object["brand"] = brands[k];
  return object;
}

void PlaceList::add_columns(Json& object, std::size_t k) const {
  if (k < rows.size()) io::add_own_columns(object, layer->columns, rows[k]);
}

Json PlaceList::compact_json() const {
  Json list = Json::array();
  for (std::size_t k = 0; k < size(); ++k) {
    const std::optional<Point>& at = places[k].at;
    Json& item = list.push_back(at ? Json::array({at->x, at->y}) : Json::array());
    if (places[k].key) item.push_back(ids[k]);
  }
  return list;
}

PlaceList PlaceList::recall(const io::Saved& list, const Journeys& journeys) {
  PlaceList read;
  for (const io::Saved& item : list.items()) {
    std::vector<io::Saved> parts = item.items();
    Place& place = read.places.emplace_back();
    if (journeys.costs) {
      if (parts.empty()) item.refuse_value("a list that ends in an id");
      place.key = saved_key(parts.back(), *journeys.costs);
      read.ids.push_back(parts.back().text());
      parts.pop_back();
      if (parts.empty()) continue;
    }
    if (parts.size() != 2) item.refuse_value("a position");
    place.at = {parts[0].number(), parts[1].number()};
  }
  return read;
}

std::size_t saved_key(const io::Saved& id, const CostFile& costs) {
  const auto known = costs.keys.find(id.text());
  if (known == costs.keys.end()) id.refuse_value("the id of a site in " + costs.source);
  return known->second;
}

std::optional<PlaceList> read_places(const Option& option, const Request& request,
                                     const io::Dataset& market, const Journeys& journeys) {
  if (!request.has(option)) return std::nullopt;
  const io::Layer& layer = request.layer(option, market);
  return list_rows(layer, all_rows(layer), request, market, journeys);
}

ExistingOutlets read_outlets(const Request& request, const io::Dataset& market,
                             const Journeys& journeys) {
  if (!request.has(kOutlets)) {
    for (const Option& option : {kBrand, kRivalBrand, kBrandColumn}) {
      if (!request.has(option)) continue;
      io::refuse("--{} picks rows of --outlets. Give that file, or leave it out.", option.name);
    }
    return {read_places(kOwn, request, market, journeys).value_or(PlaceList()),
            read_places(kRivals, request, market, journeys).value_or(PlaceList())};
  }
  if (request.has(kOwn) || request.has(kRivals)) {
    io::refuse(
        "give the outlets either in one file with --outlets, or in two with --own and --rivals.");
  }
  if (request.has(kRivalBrand) && !request.has(kBrand)) {
    io::refuse("--rival-brand needs your own brand too. Name it with --brand NAME.");
  }
  const io::Layer& layer = request.layer(kOutlets, market);
  const std::optional<std::size_t> column = brands_column(layer, request);
  Rows own;
  Rows rivals;
  if (column && request.has(kBrand)) {
    own = brand_rows(layer, *column, request.value(kBrand.name), kBrand);
    for (const std::string& brand : request.values(kRivalBrand.name)) {
      const Rows rows = brand_rows(layer, *column, brand, kRivalBrand);
      if (rows == own)
        io::refuse("--rival-brand {} is your own brand. Leave it out.", io::quoted(brand));
      Rows both;
      std::ranges::set_union(rivals, rows, std::back_inserter(both));
      rivals = std::move(both);
    }
  }
  if (rivals.empty()) std::ranges::set_difference(all_rows(layer), own, std::back_inserter(rivals));
  ExistingOutlets outlets = {list_rows(layer, own, request, market, journeys),
                             list_rows(layer, rivals, request, market, journeys)};
  for (PlaceList* list : {&outlets.own, &outlets.rivals}) {
    for (std::size_t k = 0; column && k < list->size(); ++k) {
      list->brands.emplace_back(io::trim(layer.columns.cell(list->rows[k], *column)));
    }
  }
  return outlets;
}

}  // namespace standoff::questions
