#include "report/map/tables.h"

#include "report/map/words.h"
#include "report/summary.h"

namespace standoff::report::map {
namespace {

Table::Cell share_cell(const io::Json& site) {
  const std::optional<double> share = number_at(site, "share");
  return {share ? share_text(*share) : "not solved", share.value_or(-1)};
}

Table::Cell number_cell(const io::Json& object, std::string_view key) {
  const io::Json* member = object.find(key);
  return {member != nullptr ? io::grouped(member->text()) : "",
          number_at(object, key).value_or(-1)};
}

std::string rough_position(const io::Json& site) {
  const auto at = [&](std::string_view key) { return number_at(site, key).value_or(0); };
  return site.find("lon") != nullptr ? fmt::format("{:.5f}, {:.5f}", at("lon"), at("lat"))
                                     : fmt::format("{:.7g}, {:.7g}", at("x"), at("y"));
}

Table::Row row_of(const Feature& site, const io::Plane& plane) {
  const io::Json& own = site.properties;
  Table::Row row = {{}, site.shape.parts.at(0).at(0).at(0)};
  if (const std::optional<double> min_distance = number_at(own, "min_distance")) {
    row.cells = {{distance_text(*min_distance, plane, kAllDigits), min_distance}};
  } else {
    const bool is_listed = own.find("index") != nullptr;
    row.cells = {number_cell(own, "rank"),
                 {is_listed ? site_name(site, "Site") : rough_position(own)}};
  }
  row.cells.push_back(share_cell(own));
  row.cells.push_back(number_cell(own, "weight"));
  const std::optional<double> x = number_at(own, "follower_x");
  const std::optional<double> y = number_at(own, "follower_y");
  if (x && y) row.reply = {*x, *y};
  return row;
}

Table new_sites_table(const Answer& answer, std::size_t most_rows) {
  Table table = {"New sites", {"", "Site", "For you", "Yours today"}, {}};
  for (const Feature& site : answer.features) {
    if (!io::listed(site.role, "new_site rival_new_site") || site.shape.empty() ||
        table.all_rows++ >= most_rows)
      continue;
    const io::Json& own = site.properties;
    const bool is_yours = site.role == "new_site";
    const std::string name = own_name(own);
    table.rows.push_back(
        {{{fmt::format("{} {}", is_yours ? "You" : "Rival", number_cell(own, "number").text)},
          {name.empty() ? rough_position(own) : name},
          is_yours ? number_cell(own, "weight")
                   : Table::Cell{"−" + number_cell(own, "takes").text,
                                 -number_at(own, "takes").value_or(0)},
          number_cell(own, "from_own")},
         site.shape.parts[0][0][0]});
  }
  return table;
}

}  // namespace

std::string site_name(const Feature& site, std::string_view noun) {
  std::string name = own_name(site.properties);
  if (!name.empty()) return name;
  const std::optional<double> index = number_at(site.properties, "index");
  return index ? fmt::format("{} {}", noun, *index + 1) : std::string(noun);
}

std::optional<Table> table_of(const Answer& answer, std::size_t most_rows) {
  Table table = new_sites_table(answer, most_rows);
  for (const Feature& feature : answer.features) {
    const bool is_step = feature.role == "curve_point";
    if (!is_step && !number_at(feature.properties, "rank")) continue;
    if (table.all_rows++ == 0) {
      const std::string weight = weight_label(*answer.market);
      table.title = is_step ? "The curve" : "Best sites first";
      table.columns = {"Rank", "Site", feature.role == "follower" ? "Takes" : "Keeps", weight};
      if (is_step) table.columns = {"Minimal distance", "Keeps", weight};
    }
    if (table.rows.size() < most_rows) table.rows.push_back(row_of(feature, answer.market->plane));
  }
  return table.all_rows > 1 ? std::optional(std::move(table)) : std::nullopt;
}

Table group_table(const Answer& answer, std::size_t most_rows) {
  Table table = {"Markets", {"Group", "Customers", "Keeps"}, {}, answer.groups.size()};
  for (const Answer& group : answer.groups) {
    if (table.rows.size() == most_rows) break;
    const io::Json* leader = group.document.find("leader");
    table.rows.push_back({{{shown(group.group)},
                           number_cell(group.document, "customers"),
                           share_cell(leader != nullptr ? *leader : io::Json())}});
  }
  return table;
}

}  // namespace standoff::report::map
