#include "io/formats/mistyped.h"

#include "io/formats/bytes.h"
#include "io/number.h"
#include "io/text.h"

namespace standoff::io {
namespace {

std::string identifier(const std::string& name) {
  std::string text = "\"";
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

}  // namespace

std::vector<MistypedCell> mistyped_in_dbf(std::string_view bytes) {
  constexpr std::uint64_t kFieldBytes = 32;
  struct Field {
    std::size_t column;
    std::uint64_t offset;
    std::uint64_t size;
    bool whole;
  };
  const std::uint64_t start = number_at(bytes, 8, 2);
  const std::uint64_t record_size = number_at(bytes, 10, 2);
  std::vector<Field> numeric;
  std::uint64_t offset = 1;  // After the mark of a deleted record.
  for (std::uint64_t at = kFieldBytes;
       at + kFieldBytes <= std::min<std::uint64_t>(start, bytes.size()) && bytes[at] != '\r';
       at += kFieldBytes) {
    const std::uint64_t size = number_at(bytes, at + 16, 1);
    if (bytes[at + 11] == 'N' || bytes[at + 11] == 'F') {
      numeric.push_back({at / kFieldBytes - 1, offset, size, bytes[at + 17] == 0});
    }
    offset += size;
  }
  std::vector<MistypedCell> found;
  for (std::uint64_t row = 0; row < number_at(bytes, 4, 4); ++row) {
    const std::string_view record = slice(bytes, start + row * record_size, record_size);
    if (record.empty()) break;
    for (const Field& field : numeric) {
      const std::string_view text = trim(slice(record, field.offset, field.size));
      // Asterisks stand for no value.
      if (record[0] == '*' || text.empty() || text[0] == '*') continue;
      if (!parse_double(text) ||
          (field.whole && text.find_first_of(".eE") != std::string_view::npos)) {
        found.push_back({static_cast<std::int64_t>(row), field.column, to_utf8(text)});
      }
    }
  }
  return found;
}

std::string mistyped_query(const std::string& table, const std::string& id, const Cells& integers,
                           const Cells& reals) {
  std::string columns;
  std::string tests = "0";
  std::size_t count = 0;
  for (const Cells* names : {&integers, &reals}) {
    for (const std::string& name : *names) {
      const std::string test = fmt::format("typeof({}) NOT IN ('null', 'integer'{})",
                                           identifier(name), names == &reals ? ", 'real'" : "");
      columns += fmt::format(", CASE WHEN {} THEN CAST({} AS TEXT) END AS c{}", test,
                             identifier(name), count++);
      tests += ", " + test;
    }
  }
  return fmt::format("SELECT CAST({} AS TEXT) AS feature{} FROM {} WHERE 1 IN ({})", identifier(id),
                     columns, identifier(table), tests);
}

std::string gdal_warning(const std::string& source, std::string_view warning) {
  for (const std::string_view harmless : {"parsed incompletely", "may be really slow"}) {
    if (warning.find(harmless) != std::string_view::npos) return "";
  }
  return fmt::format("{}: GDAL warns: {}. Check the file, or export it again.", source,
                     quoted_report(warning));
}

}  // namespace standoff::io
