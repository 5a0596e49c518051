#pragma once

// Spreadsheets. Each format's reader gives sheets, and those are read by the rules of text tables.

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "io/formats/records.h"
#include "io/formats/zip.h"

namespace standoff::io {

/// A cell as it is shown, but for a number's format.
struct SheetCell {
  std::string text;
  bool is_number = false;

  /// The shortest decimal of the double, since spreadsheets store 1.1 as 1.1000000000000001.
  [[nodiscard]] static SheetCell number(double value);
  /// A formula that no program has yet worked out.
  [[nodiscard]] static SheetCell unsaved(std::string_view formula) {
    return {"=" + std::string(formula)};
  }
};

struct Sheet {
  std::string name;
  Records rows;
  /// Of the rows that are not blank.
  std::vector<std::int64_t> hidden_lines;
  std::int64_t last_line = -1;
};

class Workbook {
 public:
  /// `bytes` must be `is_workbook`. `size_on_disk` is that of the file that holds them.
  Workbook(const Bytes& bytes, std::string file, std::uint64_t size_on_disk,
           const ReadOptions& options);

  /// Whether some sheet names the position, or holds places.
  [[nodiscard]] bool has_positions() const;
  /// The sheet that the options name, or else the only one that has positions.
  [[nodiscard]] Layer read() const;

  // The rest is for the readers of the formats.

  /// False if the sheet's cells are not needed.
  bool start_sheet(std::string name);
  /// Forgets the cells of the last sheet.
  void restart_sheet();
  /// Adds to the last sheet. A row's cells come together. Lines count from 1, and columns from 0.
  void add(std::int64_t line, bool hidden, std::size_t column, const SheetCell& cell);
  /// Counts memory against the limit on unpacking, since cells may be repeated without end.
  void spend(std::uint64_t bytes);
  /// The cell of a number that is stored as text.
  [[nodiscard]] SheetCell stored_number(std::string_view text);

  const std::string source;

 private:
  [[nodiscard]] std::vector<int> ranks() const;

  const ReadOptions& options_;
  std::uint64_t size_on_disk_;
  std::uint64_t spent_ = 0;
  bool shortened_ = false;
  std::deque<Sheet> sheets_;
};

[[nodiscard]] bool is_workbook(std::string_view bytes);

/// Excel stores a date as a number of days, so only a cell's style tells it from a number.
struct ExcelStyles {
  /// Each style's number format.
  std::vector<std::uint64_t> formats;
  bool from_1904 = false;

  /// Records a number format of the workbook's own, such as `#,##0 "days"`.
  void define(std::uint64_t format, std::string_view code);
  /// A date is a text such as 2024/03/01.
  [[nodiscard]] SheetCell styled(SheetCell cell, std::uint64_t style) const;

 private:
  std::map<std::uint64_t, bool> shows_date_;
};

void read_xlsx(const Zip& zip, Workbook& book);
void read_ods(const Zip& zip, const Zip::Member& content, Workbook& book);
void read_xls(std::string_view bytes, Workbook& book);

}  // namespace standoff::io
