// Spreadsheets.

#include <algorithm>

#include "gis/layers.h"
#include "gis/readers.h"
#include "io/limits.h"
#include "io/table/schema.h"
#include "io/table/table.h"

namespace standoff::gis {
namespace {

/// A sheet as tab-separated text with one line to a row, so that it is read like any table.
std::string sheet_text(OGRLayerH sheet, const std::string& source, std::int64_t most_rows) {
  std::string text;
  std::int64_t line = 0;
  GDAL(OGR_L_ResetReading)(sheet);
  while (const Handle row = next_feature(sheet, source)) {
    const std::int64_t number = std::min<std::int64_t>(GDAL(OGR_F_GetFID)(row.get()), 1 << 24);
    for (++line; line < number; ++line) text += '\n';
    for (const std::string& cell : cells_of(row.get())) {
      text += '"';
      for (const char c : cell) text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
      text += "\"\t";
    }
    if (text.ends_with('\t')) text.pop_back();
    text += '\n';
    if (line >= most_rows) break;
  }
  return text;
}

}  // namespace

io::Layer read_workbook(GDALDatasetH dataset, const std::string& source,
                        const io::ReadOptions& options) {
  OGRLayerH sheet = choose_layer(dataset, source, options, "sheet", [&](OGRLayerH candidate) {
    const std::string text = sheet_text(candidate, source, 100);
    io::Splitter rows(text, '\t');
    for (io::Cells cells; rows.read(cells);) {
      if (io::names_position(cells, options)) return true;
    }
    return false;
  });
  io::ReadOptions as_text = options;
  as_text.encoding.clear();
  const std::string text = sheet_text(sheet, source, io::kMaxRows + 1);
  return io::read_table(io::open_memory(text), source, as_text);
}

}  // namespace standoff::gis
