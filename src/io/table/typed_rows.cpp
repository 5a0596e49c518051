#include "io/table/typed_rows.h"

#include <algorithm>

#include "io/table/rows.h"
#include "market/work.h"

namespace standoff::io {
namespace {

/// Spells a number as the texts of its column are spelt.
void respell(std::string& number, Marks marks) {
  if (marks == Marks::kComma) std::ranges::replace(number, '.', ',');
  if (marks == Marks::kUnknown && plain_number(number, marks).ambiguous) number += '0';
}

}  // namespace

std::string without_mark(std::string number) {
  const std::size_t point = number.find('.');
  if (point == std::string::npos) return number;
  const std::size_t end = std::min(number.find_first_of("eE"), number.size());
  const double exponent = parse_double(number.substr(std::min(end + 1, number.size()))).value_or(0);
  return fmt::format("{}{}e{}", number.substr(0, point), number.substr(point + 1, end - point - 1),
                     exponent - static_cast<double>(end - point - 1));
}

Layer read_typed_rows(Sample sample, const RowSource& source, const ReadOptions& options) {
  constexpr std::size_t kBatchRows = 4096;
  TypedRow row;
  sample.rows.clear();
  while (sample.rows.size() < kSampleRows && source(sample.rows.size(), row)) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (row.is_number[i]) row.cells[i] = without_mark(std::move(row.cells[i]));
    }
    sample.rows.push_back(std::move(row.cells));
  }
  if (sample.rows.empty())
    refuse("{}: there are no rows. At least one position is needed.", sample.source);
  const Schema schema = detect_schema(sample, options);
  sample.rows = {};
  LayerBuilder builder(schema, options);
  Batch batch(schema, options);
  for (std::size_t i = 0; source(i, row); ++i) {
    for (const auto& column : {schema.x, schema.y, schema.weight}) {
      if (column && column->index < row.cells.size() && row.is_number[column->index]) {
        respell(row.cells[column->index], column->marks);
      }
    }
    batch.add(row.cells, row.line, sample.has_shapes ? &row.shape : nullptr);
    if ((i + 1) % kBatchRows == 0) {
      builder.append(batch);
      Work(options.run).report("reading");
    }
  }
  builder.append(batch);
  return builder.finish();
}

std::size_t choose_layer(const Cells& names, const std::vector<int>& suits, std::string_view noun,
                         const std::string& source, const ReadOptions& options) {
  if (names.empty()) refuse("{}: it has no {}s, and so no rows.", source, noun);
  if (!options.layer.empty()) {
    auto named = std::ranges::find(names, options.layer);
    if (named == names.end()) named = std::ranges::find(names, lower(options.layer), lower);
    if (named != names.end()) return named - names.begin();
    refuse("{}: {} {} is none of its {}s: {}.", source, options.flag("layer"),
           io::quoted(options.layer), noun, quoted_list(names));
  }
  if (names.size() == 1) return 0;
  const auto best = std::ranges::max_element(suits);
  if (std::ranges::count(suits, *best) > 1) {
    refuse("{}: it has several {}s: {}. Choose with {}.", source, noun, quoted_list(names),
           options.flag("layer"));
  }
  const std::size_t index = best - suits.begin();
  options.notify(Severity::kNote,
                 fmt::format("{}: reading the {} {}.", source, noun, io::quoted(names[index])));
  return index;
}

bool type_suits(std::string_view type, Role role) {
  const std::string name = lower(type);
  const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (has("none")) return false;
  if (has("unknown") || has("collection") || (role != Role::kLines && role != Role::kPolygons))
    return true;
  const bool polygons = has("polygon") || has("surface") || has("tin") || has("triangle");
  return !has("point") && polygons == (role == Role::kPolygons);
}

}  // namespace standoff::io
