// OpenDocument spreadsheets: ODF 1.3, part 3, chapter 9.

#include <algorithm>

#include "io/formats/workbook.h"
#include "io/formats/xml.h"
#include "io/limits.h"

namespace standoff::io {
namespace {

class OdsReader : public XmlReader {
 public:
  explicit OdsReader(Workbook& book) : book_(book) {}

 private:
  /// A cell, and the columns that repeat it.
  struct Run {
    SheetCell cell;
    std::int64_t first = 0;
    std::int64_t count = 1;
  };

  static bool is_cell(std::string_view name) {
    return name == "table-cell" || name == "covered-table-cell";
  }

  [[nodiscard]] std::int64_t count(std::string_view name) const {
    const double value = parse_double(attribute(name)).value_or(1);
    return value >= 1 ? static_cast<std::int64_t>(std::min<double>(value, kMaxRows)) : 1;
  }

  void start(std::string_view name) override {
    if (skipped_ > 0 || listed(name, "annotation frame custom-shape shapes")) {
      // Comments and drawings hold paragraphs too.
      if (skipped_++ == 0) before_skipped_ = text.size();
    } else if (is_cell(name)) {
      start_cell();
    } else if (name == "table-row") {
      repeats_ = count("number-rows-repeated");
      hidden_ = listed(attribute("visibility"), "collapse filter");
      column_ = 0;
      row_.clear();
    } else if (name == "table") {
      wanted_ = book_.start_sheet(std::string(attribute("name")));
      line_ = 0;
    } else if (gathering && listed(name, "p s tab line-break")) {
      text.append(std::min<std::int64_t>(count("c"), kMostSpaces), ' ');
    }
  }

  void start_cell() {
    const std::string_view type = attribute("value-type");
    run_ = {{}, column_, count("number-columns-repeated")};
    column_ += run_.count;
    if (listed(type, "float percentage currency"))
      run_.cell = book_.stored_number(attribute("value"));
    if (type == "date") run_.cell = {std::string(attribute("date-value"))};
    formula_ = type.empty() ? attribute("formula") : "";
    text.clear();
    gathering = true;
  }

  void end(std::string_view name) override {
    if (skipped_ > 0) {
      if (--skipped_ == 0) text.resize(before_skipped_);
    } else if (is_cell(name)) {
      gathering = false;
      if (run_.cell.text.empty()) run_.cell.text = trim(text);
      if (text.empty() && !formula_.empty())
        run_.cell = SheetCell::unsaved(formula_.substr(formula_.find('=') + 1));
      if (wanted_ && !run_.cell.text.empty()) row_.push_back(std::move(run_));
      run_ = {};
    } else if (name == "table-row") {
      for (const Run& run : row_) {  // Too many repeats are refused before they take memory.
        const std::int64_t copies = std::min(repeats_ * run.count - 1, kMaxRows);
        book_.spend(copies * run.cell.text.size());
      }
      for (std::int64_t i = 1; i <= repeats_ && !row_.empty(); ++i) {
        for (const Run& run : row_) {
          for (std::int64_t k = 0; k < run.count; ++k)
            book_.add(line_ + i, hidden_, run.first + k, run.cell);
        }
      }
      line_ += repeats_;
    }
  }

  static constexpr std::int64_t kMostSpaces = 100;

  Workbook& book_;
  bool wanted_ = false;
  std::int64_t line_ = 0;
  std::int64_t repeats_ = 1;
  std::int64_t column_ = 0;
  bool hidden_ = false;
  std::vector<Run> row_;
  Run run_;
  std::string formula_;
  /// How deep the reader is in what is no part of a cell's value.
  int skipped_ = 0;
  std::size_t before_skipped_ = 0;
};

}  // namespace

void read_ods(const Zip& zip, const Zip::Member& content, Workbook& book) {
  OdsReader(book).parse(*zip.open(content), book.source);
}

}  // namespace standoff::io
