#include "io/table/layout.h"

#include <algorithm>

#include "io/limits.h"

namespace standoff::io {
namespace {

constexpr std::size_t kOpeningRows = 100;

struct Row {
  Cells cells;
  /// The bytes and the lines before it.
  std::size_t offset = 0;
  std::int64_t lines = 0;
  std::size_t width = 0;
  bool open_quote = false;
};

/// The first rows that are not blank, then an empty one that marks their end.
std::vector<Row> first_rows(std::string_view text, bool complete, char delimiter,
                            std::size_t count) {
  Splitter splitter(complete ? text : text.substr(0, whole_rows(text, delimiter)), delimiter);
  std::vector<Row> rows;
  while (true) {
    Row row{{}, static_cast<std::size_t>(splitter.next - text.data()), splitter.lines};
    const bool more = rows.size() < count && splitter.read(row.cells);
    row.width = splitter.width;
    row.open_quote = more && splitter.open_quote;
    if (!more || !row.cells.empty()) rows.push_back(std::move(row));
    if (!more) return rows;
  }
}

/// One way to read the opening rows.
struct Reading {
  char delimiter = ',';
  std::optional<std::size_t> header;
  /// The header names the position.
  bool named = false;
  std::size_t first_data = 0;
  /// Higher where more rows have values, and less else.
  double score = 0;

  [[nodiscard]] auto rank() const { return std::tuple(named && score > 0, score, named); }
};

Reading try_delimiter(std::string_view text, bool complete, char delimiter,
                      const ReadOptions& options) {
  const std::vector<Row> rows = first_rows(text, complete, delimiter, kOpeningRows);
  Reading reading;
  reading.delimiter = delimiter;
  std::vector<std::size_t> with_values;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    const Cells& cells = rows[i].cells;
    const std::size_t values = values_in(cells);
    // A title may hold a few numbers, and a header may hold years.
    const bool may_be_header = values < 2 ? with_values.size() <= (reading.named ? 0 : 3)
                                          : with_values.empty() && !reading.named;
    if (may_be_header && names_position(cells, options)) {
      reading = {delimiter, i, true, i + 1, 0};
      with_values.clear();
    } else if (values >= 2) {
      reading.score += std::min(1.0, static_cast<double>(values) / cells.size());
      with_values.push_back(i);
    }
  }
  if (reading.named) return reading;
  if (with_values.empty()) return {delimiter, 0, false, 1, 0};
  // A faulty first row of data must not pass for a title.
  std::size_t first = with_values[0];
  const std::size_t width = rows[first].cells.size();
  while (first > 0 && values_in(rows[first - 1].cells) > 0) --first;
  reading.first_data = first;
  for (std::size_t i = first; i > 0 && !reading.header; --i) {
    if (rows[i - 1].cells.size() >= width) reading.header = i - 1;
  }
  if (reading.header) reading.first_data = *reading.header + 1;
  return reading;
}

bool is_units_row(const Cells& cells) {
  // A row of dashes rules off the header, and a single one stands for no unit.
  return !cells.empty() && std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
    const bool bracketed = cell.starts_with('(') || cell.starts_with('[');
    return cell.find_first_not_of("-=") == std::string::npos ||
           (bracketed && cell.find_first_of("0123456789") == std::string::npos) ||
           listed(lower(cell),
                  "m km ft mi metres meters feet deg degrees ° degrees_east "
                  "degrees_north people persons count units kg t");
  });
}

void refuse_other_formats(std::string_view head, const std::string& source) {
  const std::string_view start = trim(head.substr(0, 1024));
  if (start.empty() && head.size() <= 1024) {
    refuse("{}: it is empty, with no rows. At least one position is needed.", source);
  }
  const auto is_control = [](char c) { return c > 0 && c < '\t'; };
  if (start.starts_with('{') || start.starts_with("<?xml") || start.starts_with("SQLite format") ||
      std::count_if(start.begin(), start.end(), is_control) > 2) {
    refuse(
        "{}: this is not a text table. Other formats are read from a file with their extension: "
        ".geojson, .gpkg, .shp, .zip, .fgb, .xlsx, .ods, .tif or .asc.",
        source);
  }
}

}  // namespace

std::size_t values_in(const Cells& cells) {
  std::size_t count = 0;
  for (const std::string& cell : cells) {
    const bool number = is_number(cell) || !plain_number(cell, Marks::kDegrees).text.empty();
    count += number ? 1 : parse_wkt(cell) ? 2 : 0;
  }
  return count;
}

Layout detect_layout(std::string_view head, bool complete, const std::string& source,
                     const ReadOptions& options) {
  refuse_other_formats(head, source);
  const bool declared = head.size() > 5 && lower(head.substr(0, 4)) == "sep=" && head[4] != '"';
  const std::string_view delimiters = declared ? head.substr(4, 1) : "\t;,| ";
  std::optional<Reading> best;
  for (const char delimiter : delimiters) {
    if (delimiter != ',' && !declared && head.find(delimiter) == std::string_view::npos) continue;
    const Reading reading = try_delimiter(head, complete, delimiter, options);
    if (!best || reading.rank() > best->rank()) best = reading;
  }
  if (!best) throw InternalError("no delimiter was tried");
  std::vector<Row> rows = first_rows(head, complete, best->delimiter, kSampleRows);
  if (rows.size() == 1) refuse("{}: there are no rows. At least one position is needed.", source);

  const auto note = [&](const std::string& text) {
    options.notify(Severity::kNote, source + ": " + text);
  };
  std::size_t first = best->first_data;
  const std::size_t top = best->header.value_or(first);
  for (std::size_t i = 0; i < first; ++i) {
    if (rows[i].open_quote) refuse_open_quote(source, rows[i].lines + 1);
  }
  if (top > (declared ? 1 : 0)) {
    note(fmt::format("the table starts on line {}; what is above is left out.",
                     rows[top].lines + 1));
  }
  if (best->header && is_units_row(rows[first].cells)) {
    note(fmt::format("line {} holds units or dashes, and is left out.", rows[first++].lines + 1));
  }

  Layout layout{best->delimiter, rows[first].offset, rows[first].lines, {}};
  Sample& sample = layout.sample;
  sample.source = source;
  sample.numbered = !best->header;
  sample.usual_marks = best->delimiter == ','   ? Marks::kPoint
                       : best->delimiter == ';' ? Marks::kUnknown
                                                : Marks::kPlain;
  if (best->header) {
    for (const std::string& name : rows[top].cells) sample.names.push_back(to_utf8(name));
    if (best->delimiter == ' ' && sample.names[0] == "#") sample.names.erase(sample.names.begin());
  }
  // A column without a name counts if the header has a cell for it, and some row a value.
  std::size_t width = sample.names.size();
  for (std::size_t i = first; i + 1 < rows.size(); ++i) {
    if (starts_comment(head.substr(rows[i].offset))) continue;
    const std::size_t room = best->delimiter == ' ' ? width : rows[top].width;
    width = std::max(width, std::min(room, rows[i].cells.size()));
    if (sample.numbered && sample.rows.size() < 2) width = std::max(width, rows[i].cells.size());
    sample.rows.push_back(std::move(rows[i].cells));
  }
  if (width > kMaxColumns) {
    refuse("{}: more than {}, which is the limit. Keep only the position and the weight.", source,
           counted(kMaxColumns, "column"));
  }
  sample.names.resize(width);
  for (std::size_t i = 0; i < width; ++i) {
    if (sample.names[i].empty()) sample.names[i] = std::to_string(i + 1);
  }
  return layout;
}

}  // namespace standoff::io
