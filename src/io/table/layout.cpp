#include "io/table/layout.h"

#include <algorithm>
#include <set>

#include "io/limits.h"

namespace standoff::io {
namespace {

using Row = OpeningRow;

/// The first rows that are not blank, then an empty one that marks their end.
std::vector<Row> first_rows(std::string_view text, bool complete, char delimiter,
                            std::size_t count) {
  Splitter splitter(complete ? text : text.substr(0, whole_rows(text, delimiter)), delimiter);
  std::vector<Row> rows;
  while (true) {
    Row row{{}, static_cast<std::size_t>(splitter.next - text.data()), splitter.lines};
    row.comment = starts_comment(text.substr(row.offset));
    row.starts_with_quote = text.substr(row.offset).starts_with('"');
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

  /// The share of the rows that are as wide as the first, if that has several cells.
  double evenness = 0;

  [[nodiscard]] auto rank() const {
    return std::tuple(named && score > 0, score, named, score > 0 ? 0 : evenness);
  }
};

/// The first row that is no comment, or else the mark of the end.
std::size_t first_plain_row(const std::vector<Row>& rows) {
  std::size_t top = 0;
  while (top + 1 < rows.size() && rows[top].comment) ++top;
  return top;
}

double evenness(const std::vector<Row>& rows, std::size_t top) {
  if (rows[top].width < 2) return 0;
  const auto even = std::count_if(rows.begin() + top, rows.end() - 1,
                                  [&](const Row& row) { return row.width == rows[top].width; });
  return static_cast<double>(even + 1) / static_cast<double>(rows.size() - top);
}

Reading find_header(const std::vector<Row>& rows, char delimiter, const ReadOptions& options) {
  Reading reading;
  reading.delimiter = delimiter;
  std::vector<std::size_t> with_values;
  for (std::size_t i = 0; i + 1 < rows.size() && i < kOpeningRows; ++i) {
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
  if (with_values.empty()) {
    const std::size_t top = first_plain_row(rows) + 1 < rows.size() ? first_plain_row(rows) : 0;
    return {delimiter, top, false, top + 1, 0, evenness(rows, top)};
  }
  // A faulty first row of data must not pass for a title.
  std::size_t first = with_values[0];
  const std::size_t width = rows[first].cells.size();
  while (first > 0 && values_in(rows[first - 1].cells) > 0) --first;
  reading.first_data = first;
  for (std::size_t i = first; i > 0 && !reading.header; --i) {
    if (rows[i - 1].cells.size() >= width) reading.header = i - 1;
  }
  // R's header, in quotes, has no cell for the names of the rows.
  if (!reading.header && first > 0 && width > 2 && rows[first - 1].width + 1 == width &&
      rows[first - 1].starts_with_quote && rows[first].starts_with_quote) {
    reading.header = first - 1;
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
    refuse("{}: it is empty, with no rows. Check that it is the right file.", source);
  }
  const auto is_control = [](char c) { return c > 0 && c < '\t'; };
  if (start.starts_with('{') || start.starts_with("<?xml") || start.starts_with("SQLite format") ||
      std::count_if(start.begin(), start.end(), is_control) > 2) {
    refuse(
        "{}: this is not a text table. Other formats are read from a file with their extension: "
        ".geojson, .json, .gpkg, .shp, .kml, .zip, .xlsx, .tif and more.",
        source);
  }
}

/// The delimiter that Excel's line "sep=;" declares, or else all that the text may have.
std::string delimiters_of(std::string_view head, bool& declared) {
  declared = head.size() > 5 && lower(head.substr(0, 4)) == "sep=" && head[4] != '"';
  if (declared) return {head[4]};
  // The first wins a tie, and PostGIS puts a semicolon in each shape.
  std::string delimiters = head.find("SRID=") == std::string_view::npos ? "\t;,| " : "\t,;| ";
  std::erase_if(delimiters,
                [&](char c) { return c != ',' && head.find(c) == std::string_view::npos; });
  return delimiters;
}

/// Whether the cells from `from` on are 0, 1 and so on, as pandas names the columns of an array.
bool counts_columns(const Cells& cells, std::size_t from) {
  for (std::size_t i = from; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i - from)) return false;
  }
  return cells.size() >= from + 2;
}

/// R writes a name before each row, and no cell above those. A header that is short for another
/// reason must not be shifted, so the names must be in quotes, count the rows, or be words where
/// the header promises a coordinate.
bool has_unheaded_row_names(const Sample& sample, const Row& header, const Row& first) {
  std::set<std::string_view> names;
  for (const Cells& row : sample.rows) {
    if (row.size() != header.width + 1 || !names.insert(row[0]).second) return false;
  }
  if (names.empty()) return false;
  const auto [x, y] = position_candidates(header.cells);
  const bool under_coordinate = !x.empty() && (x[0] == 0 || y[0] == 0);
  return counts_rows(sample.rows, 0) || (under_coordinate && values_in({first.cells[0]}) == 0) ||
         (header.starts_with_quote && first.starts_with_quote && is_number(first.cells[0]));
}

/// The layout whose header, if any, is `rows[top]`, and whose data starts at `rows[first]`.
Layout lay_out(std::vector<Row>& rows, std::size_t top, std::size_t first, char delimiter,
               const std::string& source) {
  for (std::size_t i = 0; i < first; ++i) {
    if (rows[i].open_quote) refuse_open_quote(source, rows[i].lines + 1);
  }
  Layout layout{delimiter, rows[first].offset, rows[first].lines, {}};
  Sample& sample = layout.sample;
  sample.source = source;
  sample.numbered = top == first;
  sample.usual_marks = delimiter == ','   ? Marks::kPoint
                       : delimiter == ';' ? Marks::kUnknown
                                          : Marks::kPlain;
  if (!sample.numbered) {
    for (const std::string& name : rows[top].cells) sample.names.push_back(to_utf8(name));
    if (delimiter == ' ' && sample.names[0] == "#") sample.names.erase(sample.names.begin());
  }
  // A column without a name counts if the header has a cell for it, and some row a value.
  const Row first_row = rows[first];
  std::size_t width = sample.names.size();
  for (std::size_t i = first; i + 1 < rows.size(); ++i) {
    if (rows[i].comment) continue;
    const std::size_t room = delimiter == ' ' ? width : rows[top].width;
    width = std::max(width, std::min(room, rows[i].cells.size()));
    if (sample.numbered && sample.rows.size() < 2) width = std::max(width, rows[i].cells.size());
    sample.rows.push_back(std::move(rows[i].cells));
  }
  require_columns(width, source);
  sample.names.resize(width);
  sample.row_names = !sample.numbered && has_unheaded_row_names(sample, rows[top], first_row);
  if (sample.row_names) sample.names.emplace(sample.names.begin());
  for (std::size_t i = 0; i < sample.names.size(); ++i) {
    if (sample.names[i].empty()) sample.names[i] = std::to_string(i + 1);
  }
  return layout;
}

/// Says what is left out. `noun` is what a row is called, and `declared` rows only set the
/// delimiter.
Layout explain_layout(std::vector<Row>& rows, const Reading& reading, std::size_t declared,
                      const std::string& noun, const std::string& source,
                      const ReadOptions& options) {
  if (rows.size() == 1) refuse("{}: there are no rows. At least one position is needed.", source);
  const auto tell = [&](Severity severity, const std::string& text) {
    options.notify(severity, source + ": " + text);
  };
  std::size_t first = reading.first_data;
  std::size_t top = reading.header.value_or(first);
  if (top > declared) {
    tell(Severity::kNote, fmt::format("the table starts on {} {}; what is above is left out.", noun,
                                      rows[top].lines + 1));
  }
  const Cells& opening = rows[first].cells;
  const std::string place = fmt::format("{} {}", noun, rows[first].lines + 1);
  const bool indexed = !reading.header && counts_columns(opening, 1) && opening[0].empty();
  if (reading.header && is_units_row(opening)) {
    tell(Severity::kNote, place + " holds units or dashes, and is left out.");
    ++first;
  } else if (indexed) {
    tell(Severity::kNote,
         place + " numbers the columns and column 1 the rows, so both are left out.");
    top = ++first;
  } else if (!reading.header && counts_columns(opening, 0)) {
    tell(Severity::kWarning, place +
                                 " is counted, but may only number the columns, as pandas does. "
                                 "If so, replace it with a header such as x,y,weight.");
  }
  Layout layout = lay_out(rows, top, first, reading.delimiter, source);
  layout.sample.row_noun = noun;
  if (layout.sample.row_names) {
    tell(Severity::kNote,
         "the header is one cell short, so the first column is taken for the rows' names.");
  }
  layout.sample.row_names = layout.sample.row_names || indexed;
  if (indexed || (layout.sample.row_names && !reading.named))
    options.misread("took row numbers for x");
  return layout;
}

}  // namespace

std::size_t values_in(const Cells& cells) {
  std::size_t count = 0;
  for (const std::string& cell : cells) {
    if (is_number(cell) || !plain_number(cell, Marks::kDegrees).text.empty()) {
      ++count;
    } else if (const std::optional<Place> place = parse_place(cell)) {
      // A pair alone is a row that was split at the wrong delimiter.
      if (place->form != PlaceForm::kPair || cells.size() > 1) count += 2;
    }
  }
  return count;
}

void require_columns(std::size_t count, const std::string& source) {
  if (count > kMaxColumns) {
    refuse("{}: more than {}, which is the limit. Keep only the position and the weight.", source,
           counted(kMaxColumns, "column"));
  }
}

Layout detect_layout(std::string_view head, bool complete, const std::string& source,
                     const ReadOptions& options) {
  refuse_other_formats(head, source);
  bool declared = false;
  std::optional<Reading> best;
  for (const char delimiter : delimiters_of(head, declared)) {
    const Reading reading =
        find_header(first_rows(head, complete, delimiter, kOpeningRows), delimiter, options);
    if (!best || reading.rank() > best->rank()) best = reading;
  }
  if (!best) throw InternalError("no delimiter was tried");
  std::vector<Row> rows = first_rows(head, complete, best->delimiter, kSampleRows);
  return explain_layout(rows, *best, declared ? 1 : 0, "line", source, options);
}

Layout sheet_layout(std::vector<Row> rows, const std::string& source, const ReadOptions& options) {
  return explain_layout(rows, find_header(rows, '\t', options), 0, "row", source, options);
}

int position_signs(const std::vector<Row>& rows, const ReadOptions& options) {
  const Reading reading = find_header(rows, '\t', options);
  if (reading.named) return reading.score > 0 ? 3 : 1;
  const auto has_place = [](const Row& row) {
    return std::ranges::any_of(row.cells,
                               [](const auto& cell) { return parse_place(cell).has_value(); });
  };
  return 2 * std::ranges::count_if(rows, has_place) >= std::ssize(rows) ? 2 : 0;
}

Layout plain_layout(std::string_view head, bool complete, const std::string& source,
                    const Notify& notify) {
  refuse_other_formats(head, source);
  bool declared = false;
  char best = ',';
  double most_even = 0;
  const auto top_of = [&](const std::vector<Row>& rows) {
    const std::size_t top =
        declared ? std::min<std::size_t>(1, rows.size() - 1) : first_plain_row(rows);
    // A title is one cell, above a header of several.
    for (std::size_t i = top; i + 1 < rows.size() && i < kOpeningRows; ++i) {
      if (!rows[i].comment && rows[i].cells.size() > 1) return i;
    }
    return top;
  };
  for (const char delimiter : delimiters_of(head, declared)) {
    const std::vector<Row> rows = first_rows(head, complete, delimiter, kOpeningRows);
    const double even = evenness(rows, top_of(rows));
    if (even > most_even || declared) best = delimiter;
    most_even = std::max(most_even, even);
  }
  std::vector<Row> rows = first_rows(head, complete, best, kSampleRows);
  const std::size_t top = top_of(rows);
  if (top + 1 == rows.size())
    refuse("{}: there are no rows. A header and a row are needed.", source);
  if (top > (declared ? 1 : 0)) {
    notify(Severity::kNote,
           fmt::format("{}: the table starts on line {}; what is above is left out.", source,
                       rows[top].lines + 1));
  }
  return lay_out(rows, top, top + 1, best, source);
}

}  // namespace standoff::io
