#include "io/table/splitter.h"

#include "io/limits.h"
#include "io/text.h"

namespace standoff::io {
namespace {

bool is_line_end(char c) { return c == '\n' || c == '\r'; }
bool is_padding(char c, char delimiter) { return c == ' ' || (c == '\t' && delimiter != '\t'); }
bool ends_cell(char c, char delimiter) {
  return c == delimiter || is_line_end(c) || (delimiter == ' ' && c == '\t');
}

/// Whether the quote at `at` is the first thing in its cell. Any other is plain text.
bool opens_cell(std::string_view text, std::size_t at, char delimiter) {
  while (at > 0 && !ends_cell(text[at - 1], delimiter)) {
    if (!is_padding(text[--at], delimiter)) return false;
  }
  return true;
}

}  // namespace

void Splitter::read_quoted(std::string& cell) {
  for (++next; next != end; ++next) {
    if (*next == '"' && (++next == end || *next != '"')) return;
    if (*next == '\r' || (*next == '\n' && next[-1] != '\r')) ++lines;
    cell += *next;
  }
  open_quote = true;
}

bool Splitter::read(Cells& cells) {
  if (next == end) return false;
  cells.clear();
  open_quote = false;
  std::string cell;
  while (true) {
    cell.clear();
    while (next != end && is_padding(*next, delimiter)) ++next;
    const std::int64_t first_line = lines;
    if (next != end && *next == '"') read_quoted(cell);
    const char* start = next;
    while (next != end && !ends_cell(*next, delimiter)) ++next;
    if (lines > first_line && !trim({start, next}).empty()) open_quote = true;
    cell.append(start, next);
    const std::string_view trimmed = trim(cell);
    if (cells.size() <= kMaxColumns) {
      cells.emplace_back(trimmed);
    } else if (!trimmed.empty()) {
      cells.back() = trimmed;
    }
    if (next == end || is_line_end(*next++)) break;
  }
  if (next != end && next[-1] == '\r' && *next == '\n') ++next;
  ++lines;
  width = cells.size();
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return true;
}

void refuse_open_quote(const std::string& source, std::int64_t line) {
  refuse("{}, line {}: a quote is never closed. Close or remove it.", source, line);
}

std::size_t whole_rows(std::string_view text, char delimiter) {
  constexpr auto kNone = std::string_view::npos;
  if (text.ends_with('\r')) text.remove_suffix(1);  // Its line feed may be yet to come.
  std::size_t length = 0;
  for (std::size_t from = 0; from != kNone;) {
    std::size_t quote = text.find('"', from);
    while (quote != kNone && !opens_cell(text, quote, delimiter)) quote = text.find('"', quote + 1);
    for (std::size_t at = std::min(quote, text.size()); at > from; --at) {
      if (is_line_end(text[at - 1])) {
        length = at;
        break;
      }
    }
    if (quote == kNone) break;
    do {
      quote = text.find('"', quote + 1);
    } while (quote != kNone && ++quote < text.size() && text[quote] == '"');
    from = quote;
  }
  return length;
}

}  // namespace standoff::io
