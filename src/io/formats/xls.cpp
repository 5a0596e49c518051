// Workbooks of Excel 5 to 2003: the records of [MS-XLS], in a compound file of [MS-CFB].

#include <algorithm>
#include <array>
#include <bit>
#include <set>

#include "io/formats/workbook.h"

namespace standoff::io {
namespace {

[[noreturn]] void refuse_damaged(const std::string& source) {
  refuse("{}: it is not a readable workbook. Save it again as .xlsx.", source);
}

[[noreturn]] void refuse_locked(const std::string& source) {
  refuse("{}: it is locked with a password. Save it again without one.", source);
}

/// Joins the sectors from `first` on. `links` gives each one's successor.
std::string chain(std::string_view sectors, std::uint64_t size, std::string_view links,
                  std::uint64_t first, const std::string& source) {
  constexpr std::uint64_t kLastSector = 0xFFFFFFFA;
  std::string joined;
  for (std::uint64_t at = first; at <= kLastSector; at = number_at(links, 4 * at, 4)) {
    const std::string_view sector = slice(sectors, at * size, size);
    if (sector.empty() || (joined += sector).size() > sectors.size()) refuse_damaged(source);
  }
  return joined;
}

/// The workbook's stream. A compound file is a small file system, with a table of linked sectors
/// and a second one for short streams.
std::string workbook_stream(std::string_view file, const std::string& source) {
  constexpr std::uint64_t kShortSector = 64;
  constexpr std::uint64_t kEntry = 128;
  const std::uint64_t size = number_at(file, 30, 2) == 12 ? 4096 : 512;
  const std::string_view sectors = slice(file, size, file.size());
  std::string link_sectors(slice(file, 76, 436));
  for (std::uint64_t at = number_at(file, 68, 4);
       at * size < sectors.size() && link_sectors.size() < file.size();) {
    link_sectors += sectors.substr(at * size, size - 4);
    at = number_at(sectors, (at + 1) * size - 4, 4);
  }
  std::string links;
  for (std::uint64_t i = 0; 4 * i < link_sectors.size() && links.size() < file.size(); ++i) {
    links += slice(sectors, number_at(link_sectors, 4 * i, 4) * size, size);
  }
  const auto stream = [&](std::uint64_t first) {
    return chain(sectors, size, links, first, source);
  };
  const std::string entries = stream(number_at(file, 48, 4));
  for (const std::string_view wanted : {"encryptedpackage", "workbook", "book"}) {
    for (std::uint64_t at = 0; at < entries.size(); at += kEntry) {
      std::string name;
      for (std::uint64_t i = 0; i < 64 && number_at(entries, at + i, 2) != 0; i += 2)
        name += entries[at + i];
      if (lower(name) != wanted) continue;
      if (wanted == "encryptedpackage") refuse_locked(source);
      const std::uint64_t first = number_at(entries, at + 116, 4);
      if (number_at(entries, at + 120, 4) >= number_at(file, 56, 4)) return stream(first);
      return chain(stream(number_at(entries, 116, 4)), kShortSector, stream(number_at(file, 60, 4)),
                   first, source);
    }
  }
  refuse_damaged(source);
}

enum RecordType : std::uint64_t {
  kFormula = 0x06,
  kEnd = 0x0A,
  kFrom1904 = 0x22,
  kPassword = 0x2F,
  kContinue = 0x3C,
  kSheet = 0x85,
  kShortNumbers = 0xBD,
  kRichText = 0xD6,
  kStyle = 0xE0,
  kStrings = 0xFC,
  kSharedText = 0xFD,
  kNumber = 0x203,
  kText = 0x204,
  kBoolOrError = 0x205,
  kFormulaText = 0x207,
  kRow = 0x208,
  kShortNumber = 0x27E,
  kFormat = 0x41E,
  kBegin = 0x809,
};

/// Steps through records. Reading past one's end goes on in those that continue it.
class Cursor {
 public:
  Cursor(std::string_view stream, const std::string& source) : rest_(stream), source_(source) {}

  /// Moves to the next record, and gives its type.
  std::uint64_t next() {
    const std::uint64_t type = number_at(rest_, 0, 2);
    const std::uint64_t size = number_at(rest_, 2, 2);
    if (rest_.size() < 4 + size) refuse_damaged(source_);
    body_ = rest_.substr(4, size);
    rest_.remove_prefix(4 + size);
    return type;
  }

  [[nodiscard]] std::size_t left() const { return body_.size(); }
  [[nodiscard]] bool has_more() const { return left() > 0 || number_at(rest_, 0, 2) == kContinue; }
  [[nodiscard]] const char* position() const { return rest_.data(); }

  std::uint64_t take(std::uint64_t size) {
    std::uint64_t value = 0;
    for (std::uint64_t i = 0; i < size; ++i) {
      while (body_.empty()) go_on();
      if (i < sizeof value) value |= number_at(body_, 0, 1) << 8 * i;
      body_.remove_prefix(1);
    }
    return value;
  }

  /// A text whose length takes `length_size` bytes. Before Excel 97 it is not Unicode.
  std::string text(int length_size, bool unicode) {
    enum Flag : std::uint64_t { kWide = 1, kPronounced = 4, kRich = 8 };
    const std::uint64_t length = take(length_size);
    if (!unicode) {
      std::string bytes;
      while (bytes.size() < length) bytes += static_cast<char>(take(1));
      return to_utf8(bytes);
    }
    std::uint64_t flags = length > 0 || has_more() ? take(1) : 0;
    std::uint64_t trailer = (flags & kRich) != 0 ? 4 * take(2) : 0;
    trailer += (flags & kPronounced) != 0 ? take(4) : 0;
    std::u16string units;
    while (units.size() < length) {
      if (body_.empty()) flags = take(1);  // Each piece says again how wide its characters are.
      units += static_cast<char16_t>(take((flags & kWide) != 0 ? 2 : 1));
    }
    take(trailer);
    return from_utf16(units);
  }

 private:
  void go_on() {
    if (next() != kContinue) refuse_damaged(source_);
  }

  std::string_view rest_;
  std::string_view body_;
  const std::string& source_;
};

/// A number in 30 bits, which are an integer or the top of a double, and may be in hundredths.
double short_number(std::uint64_t bits) {
  const double value = (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2
                                       : std::bit_cast<double>((bits & ~3ULL) << 32);
  return (bits & 1) != 0 ? value / 100 : value;
}

class XlsReader {
 public:
  XlsReader(std::string_view file, Workbook& book)
      : book_(book), stream_(workbook_stream(file, book.source)) {}

  void read() {
    constexpr std::uint64_t kExcel97 = 0x600;
    std::vector<std::pair<std::string, std::uint64_t>> sheets;
    Cursor at(stream_, book_.source);
    if (at.next() != kBegin) refuse_damaged(book_.source);
    unicode_ = at.take(2) == kExcel97;
    for (std::uint64_t type = at.next(); type != kEnd; type = at.next()) {
      if (type == kPassword) refuse_locked(book_.source);
      if (type == kFrom1904) styles_.from_1904 = at.take(2) != 0;
      if (type == kStyle) styles_.formats.push_back(at.take(4) >> 16);
      if (type == kFormat) {
        const std::uint64_t format = at.take(2);
        styles_.define(format, at.text(unicode_ ? 2 : 1, unicode_));
      } else if (type == kSheet) {
        const std::uint64_t offset = at.take(4);
        const bool has_cells = at.take(2) >> 8 == 0;
        if (has_cells) sheets.emplace_back(at.text(1, unicode_), offset);
      } else if (type == kStrings) {
        for (auto left = at.take(8) >> 32; left > 0 && at.has_more(); --left)
          strings_.push_back(at.text(2, true));
      }
    }
    for (const auto& [name, offset] : sheets) {
      if (book_.start_sheet(name)) read_sheet(offset);
    }
  }

 private:
  struct Placed {
    std::uint64_t row;
    std::uint64_t column;
    SheetCell cell;
    bool is_formula = false;
  };

  void read_sheet(std::uint64_t offset) {
    constexpr std::uint64_t kHidden = 0x20;
    std::set<std::uint64_t> hidden;
    cells_.clear();
    Cursor at(slice(stream_, offset, stream_.size()), book_.source);
    const char* start = at.position();
    int depth = 0;  // A chart's records lie among the sheet's, and have cells of their own.
    do {
      const std::uint64_t type = at.next();
      depth += type == kBegin ? 1 : type == kEnd ? -1 : 0;
      if (depth != 1) continue;
      if (type == kRow) {
        const std::uint64_t row = at.take(12) & 0xFFFF;
        if ((at.take(1) & kHidden) != 0) hidden.insert(row);
      } else if (type == kFormulaText && !cells_.empty()) {
        cells_.back().cell = {at.text(2, unicode_)};
      } else {
        read_cell(type, at);
      }
    } while (depth > 0);
    book_.spend(at.position() - start);  // Many sheets may name one offset.
    // Libraries that cannot work out formulas store an empty text for each.
    const bool unsaved = std::ranges::none_of(
        cells_, [](const Placed& each) { return each.is_formula && !each.cell.text.empty(); });
    std::ranges::stable_sort(cells_, {}, &Placed::row);
    for (const auto& [row, column, cell, is_formula] : cells_) {
      book_.add(static_cast<std::int64_t>(row) + 1, hidden.contains(row), column,
                is_formula && unsaved ? SheetCell::unsaved("...") : cell);
    }
  }

  void read_cell(std::uint64_t type, Cursor& at) {
    constexpr std::array kCells = {kFormula, kShortNumbers, kRichText,    kSharedText,
                                   kNumber,  kText,         kBoolOrError, kShortNumber};
    if (std::ranges::count(kCells, type) == 0) return;
    const std::uint64_t row = at.take(2);
    std::uint64_t column = at.take(2);
    do {
      const std::uint64_t style = at.take(2);
      cells_.push_back({row, column++, styles_.styled(value(type, at), style), type == kFormula});
      book_.spend(cells_.back().cell.text.size());
    } while (type == kShortNumbers && at.left() > 2);
  }

  SheetCell value(std::uint64_t type, Cursor& at) const {
    enum Outcome : std::uint64_t { kTruth = 1, kError = 2 };
    if (type == kShortNumber || type == kShortNumbers)
      return SheetCell::number(short_number(at.take(4)));
    if (type == kText || type == kRichText) return {at.text(2, unicode_)};
    if (type == kSharedText) {
      const std::uint64_t index = at.take(4);
      if (index >= strings_.size()) refuse_damaged(book_.source);
      return {strings_[index]};
    }
    if (type == kBoolOrError) {
      const std::uint64_t both = at.take(2);
      return {both > 0xFF ? "#ERROR" : std::to_string(both)};
    }
    const std::uint64_t bits = at.take(8);
    if (type == kNumber || bits >> 48 != 0xFFFF)
      return SheetCell::number(std::bit_cast<double>(bits));
    const std::uint64_t outcome = bits & 0xFF;
    return {outcome == kError ? "#ERROR" : outcome == kTruth ? std::to_string(bits >> 16 & 1) : ""};
  }

  Workbook& book_;
  std::string stream_;
  bool unicode_ = true;
  ExcelStyles styles_;
  std::vector<std::string> strings_;
  std::vector<Placed> cells_;
};

}  // namespace

void read_xls(std::string_view bytes, Workbook& book) { XlsReader(bytes, book).read(); }

}  // namespace standoff::io
