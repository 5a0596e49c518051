#include "report/names.h"

#include <algorithm>

#include "io/text.h"

namespace standoff::report {

std::optional<std::size_t> name_column(const std::vector<std::string>& columns,
                                       const std::function<bool(std::size_t)>& is_blank) {
  const auto is_filled = [&](std::size_t i) { return !is_blank || !is_blank(i); };
  for (const std::string_view names :
       {"name title label", "nombre nom naam nazwa city town place store site street",
        "id geoid"}) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (io::listed(io::lower(columns[i]), names) && is_filled(i)) return i;
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (io::lower(columns[i]).find("name") != std::string::npos && is_filled(i)) return i;
  }
  return std::nullopt;
}

bool reads_as_name(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return c >= '0' && c <= '9'; }) * 2 <
         std::ssize(text);
}

std::string_view row_name(const io::Columns& columns, std::size_t row) {
  const auto is_blank = [&](std::size_t i) { return columns.cell(row, i).empty(); };
  const std::optional<std::size_t> column = name_column(columns.names, is_blank);
  return column ? columns.cell(row, *column) : "";
}

std::optional<std::size_t> name_key(const io::Json& properties) {
  return name_column(properties.keys(),
                     [&](std::size_t i) { return properties.items()[i].text().empty(); });
}

std::string_view feature_name(const io::Json& properties) {
  const std::optional<std::size_t> key = name_key(properties);
  return key ? std::string_view(properties.items()[*key].text()) : "";
}

}  // namespace standoff::report
