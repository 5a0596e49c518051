#include "io/table/cell_reader.h"

#include <algorithm>

#include "io/table/layout.h"
#include "io/table/marks.h"

namespace standoff::io {

CellReader::CellReader(std::unique_ptr<Stream> bytes, const std::string& source,
                       ReadOptions options)
    : options_(std::move(options)),
      blocks_(decode(std::move(bytes), source, options_.encoding), source) {
  Layout layout = plain_layout(blocks_.head(), blocks_.head_is_all(), source, options_.notify);
  sample_ = std::move(layout.sample);
  blocks_.start(layout.offset, layout.delimiter);
  splitter_.delimiter = layout.delimiter;
  splitter_.lines = layout.lines;
}

bool CellReader::fill() {
  if (!blocks_.next(block_)) return false;
  splitter_.next = block_.data();
  splitter_.end = block_.data() + block_.size();
  return true;
}

bool CellReader::next(Cells& cells) {
  while (splitter_.next != splitter_.end || fill()) {
    line_ = splitter_.lines + 1;
    const bool comment = starts_comment({splitter_.next, splitter_.end});
    if (!splitter_.read(cells)) continue;
    if (splitter_.open_quote) refuse_open_quote(sample_.source, line_);
    if (cells.empty() || (comment && cells.size() != sample_.names.size())) continue;
    if (cells.size() > sample_.names.size()) {
      refuse("{}, line {}: {} for {}. Put a value that holds the separator in quotes.",
             sample_.source, line_, counted(cells.size(), "value"),
             counted(sample_.names.size(), "column"));
    }
    for (std::string& cell : cells) {
      if (std::ranges::any_of(cell, [](char c) { return (c & 0x80) != 0; })) cell = to_utf8(cell);
    }
    cells.resize(sample_.names.size());
    return true;
  }
  return false;
}

void CellReader::find_marks(const Indexes& columns) {
  marks_ = common_marks(sample_, options_, columns);
}

std::optional<Weight> CellReader::decimal(const Cells& cells, std::size_t column) const {
  const std::string& cell = cells[column];
  const PlainNumber number = plain_number(cell, marks_);
  if (number.text.empty()) {
    if (!is_number(cell)) return std::nullopt;
    refuse("{}, line {}, column {}: {}.", sample_.source, line_, io::quoted(sample_.names[column]),
           number.ambiguous
               ? ambiguity(cell)
               : io::quoted(cell) + " has another decimal mark than the rest. Correct it");
  }
  if (const std::optional<Weight> exact = Weight::parse(number.text)) return exact;
  const std::optional<double> nearest = parse_double(number.text);
  return nearest ? Weight::parse(shortest(*nearest)) : std::nullopt;
}

}  // namespace standoff::io
