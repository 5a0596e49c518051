#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace standoff::io {

using Cells = std::vector<std::string>;

/// Splits delimited text into rows of cells. A space as the delimiter stands for any run of blanks.
struct Splitter {
  const char* next;
  const char* end;
  char delimiter;
  /// The line ends passed so far.
  std::int64_t lines = 0;
  /// The cells of the last row, with the empty ones at its end.
  std::size_t width = 0;
  /// A quote in the last row lacks its mate: it ran to the end of the text, or over a line end to
  /// a quote that does not end a cell.
  bool open_quote = false;

  Splitter(std::string_view text, char separator)
      : next(text.data()), end(text.data() + text.size()), delimiter(separator) {}

  /// Reads one row, trimmed and without its empty last cells, so a blank row has none. It keeps
  /// at most one cell beyond the limit on columns. False at the end of the text.
  bool read(Cells& cells);

 private:
  void read_quoted(std::string& cell);
};

/// Whether the text starts with a comment line.
[[nodiscard]] inline bool starts_comment(std::string_view text) { return text.starts_with("# "); }

[[noreturn]] void refuse_open_quote(const std::string& source, std::int64_t line);

/// The length of the longest start of `text` that is sure to hold whole rows only.
[[nodiscard]] std::size_t whole_rows(std::string_view text, char delimiter);

}  // namespace standoff::io
