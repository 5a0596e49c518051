#include "io/formats/workbook.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "io/table/layout.h"
#include "io/table/long_weights.h"
#include "market/work.h"

namespace standoff::io {
namespace {

/// The first rows, then an empty one that marks their end.
std::vector<OpeningRow> opening_rows(const Records& records, std::size_t count) {
  std::vector<OpeningRow> rows;
  TypedRow row;
  while (rows.size() < count && records.get(rows.size(), row)) {
    rows.push_back({std::move(row.cells), rows.size(), row.line - 1, records.width()});
  }
  rows.push_back({{}, rows.size(), row.line});
  return rows;
}

std::string date_text(double days, bool from_1904) {
  using namespace std::chrono;
  const auto since = seconds(std::llround(days * 24 * 60 * 60));
  const sys_seconds when = sys_days(from_1904 ? 1904y / 1 / 1 : 1899y / 12 / 30) + since;
  const year_month_day date(floor<std::chrono::days>(when));
  const hh_mm_ss time(when - sys_days(date));
  const std::string day =
      fmt::format("{}/{:02}/{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  const std::string clock = fmt::format("{:02}:{:02}:{:02}", time.hours().count(),
                                        time.minutes().count(), time.seconds().count());
  return days < 1 ? clock : time.to_duration() == 0s ? day : day + ' ' + clock;
}

}  // namespace

SheetCell SheetCell::number(double value) { return {shortest(value), std::isfinite(value)}; }

bool is_workbook(std::string_view bytes) {
  return is_zip(bytes) || bytes.starts_with("\xD0\xCF\x11\xE0");
}

Workbook::Workbook(const Bytes& bytes, std::string file, std::uint64_t size_on_disk,
                   const ReadOptions& options)
    : source(std::move(file)), options_(options), size_on_disk_(size_on_disk) {
  if (!is_zip(bytes.view)) {
    read_xls(bytes.view, *this);
    return;
  }
  const Zip zip(bytes, source, size_on_disk);
  if (const Zip::Member* content = zip.find("content.xml")) {
    read_ods(zip, *content, *this);
  } else {
    read_xlsx(zip, *this);
  }
}

bool Workbook::start_sheet(std::string name) {
  spend(sizeof(Sheet) + name.size());
  sheets_.emplace_back().name = std::move(name);
  restart_sheet();
  return options_.layer.empty() || lower(options_.layer) == lower(sheets_.back().name);
}

void Workbook::restart_sheet() {
  Sheet& sheet = sheets_.back();
  sheet = {std::move(sheet.name), {}, {}};
  sheet.rows.sample.source = source;
}

void Workbook::add(std::int64_t line, bool hidden, std::size_t column, const SheetCell& cell) {
  constexpr std::size_t kCellBytes = 16;
  constexpr std::size_t kRowsBetweenReports = 4096;
  spend(cell.text.size() + (cell.text.empty() ? 0 : kCellBytes));
  std::string text(trim(cell.text));
  if (text.empty()) return;
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  Sheet& sheet = sheets_.back();
  if (std::exchange(sheet.last_line, line) != line) {
    sheet.rows.start_row(line);
    if (hidden) sheet.hidden_lines.push_back(line);
    if (sheet.rows.size() % kRowsBetweenReports == 0) Work(options_.run).report("reading");
  }
  sheet.rows.add(column, text, cell.is_number);
}

void Workbook::spend(std::uint64_t bytes) {
  require_unpackable(source, size_on_disk_, spent_ += bytes);
}

SheetCell Workbook::stored_number(std::string_view text) {
  const std::optional<double> value = parse_double(trim(text));
  if (!value) return {std::string(text)};
  SheetCell cell = SheetCell::number(*value);
  if (!shortened_ && text.size() > kDigitsOfADouble &&
      Weight::parse(text) != Weight::parse(cell.text)) {
    shortened_ = true;
    options_.misread(
        "took the digits that a workbook stores, as in 1.1000000000000001, for typed ones");
  }
  return cell;
}

std::vector<int> Workbook::ranks() const {
  std::vector<int> found;
  for (const Sheet& sheet : sheets_) {
    found.push_back(sheet.rows.size() == 0
                        ? -1
                        : position_signs(opening_rows(sheet.rows, kOpeningRows), options_));
  }
  return found;
}

bool Workbook::has_positions() const {
  return std::ranges::any_of(ranks(), [](int rank) { return rank >= 2; });
}

Layer Workbook::read() const {
  Cells names;
  for (const Sheet& sheet : sheets_) names.push_back(sheet.name);
  const Sheet& sheet = sheets_[choose_layer(names, ranks(), "sheet", source, options_)];
  Layout layout = sheet_layout(opening_rows(sheet.rows, kSampleRows), source, options_);
  const auto hidden = std::ranges::upper_bound(sheet.hidden_lines, layout.lines);
  if (hidden != sheet.hidden_lines.end()) {
    options_.notify(
        Severity::kWarning,
        fmt::format("{}: hidden or filtered rows are counted ({}, first row {}). To leave "
                    "them out, copy the visible rows to a new workbook.",
                    source, counted(sheet.hidden_lines.end() - hidden, "row"), *hidden));
  }
  // Where decimals are stored as numbers, a text such as 1,200 is more likely in thousands.
  TypedRow row;
  for (std::size_t i = 0; i < kSampleRows && sheet.rows.get(i, row); ++i) {
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
      if (row.is_number[k] && row.cells[k].find('.') != std::string::npos)
        layout.sample.usual_marks = Marks::kPoint;
    }
  }
  return sheet.rows.read(layout.offset, std::move(layout.sample), options_);
}

void ExcelStyles::define(std::uint64_t format, std::string_view code) {
  bool date = false;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (c == '"' || c == '[') i = std::min(code.find(c == '"' ? '"' : ']', i + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++i;
    date = date || std::string_view("dmyhsDMYHS").find(c) != std::string_view::npos;
  }
  // Some programs leave a unit unquoted, as in `#,##0 km`.
  shows_date_[format] = date && code.find('#') == std::string_view::npos &&
                        !code.starts_with('0') && !lower(code).starts_with("standard");
}

SheetCell ExcelStyles::styled(SheetCell cell, std::uint64_t style) const {
  constexpr double kYear10000 = 2'958'466;
  if (!cell.is_number || style >= formats.size()) return cell;
  const std::uint64_t format = formats[style];
  const auto own = shows_date_.find(format);
  const auto within = [&](std::uint64_t low, std::uint64_t high) {
    return format >= low && format <= high;
  };
  // The formats that ECMA-376 builds in, in its part 1, 18.8.30.
  const bool date = own != shows_date_.end()
                        ? own->second
                        : within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58);
  const double days = date ? parse_double(cell.text).value_or(-1) : -1;
  return days >= 0 && days < kYear10000 ? SheetCell{date_text(days, from_1904)} : cell;
}

}  // namespace standoff::io
