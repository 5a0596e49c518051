#pragma once

// Reads a delimited text file that is no list of positions, such as a table of costs.

#include <memory>
#include <optional>
#include <string>

#include "io/table/row_blocks.h"
#include "io/table/schema.h"

namespace standoff::io {

/// The header is the first row that is neither blank nor a comment.
class CellReader {
 public:
  /// Of the options, `encoding` and `decimal` are used.
  CellReader(std::unique_ptr<Stream> bytes, const std::string& source, ReadOptions options);

  /// The file's name, its header as `names`, and its first rows.
  [[nodiscard]] const Sample& sample() const { return sample_; }

  /// Reads the next row, trimmed, in UTF-8, and with a cell for each name. False at the end.
  /// Throws at a row that has more cells than the header.
  bool next(Cells& cells);
  /// Where that row starts.
  [[nodiscard]] std::int64_t line() const { return line_; }

  /// Finds the decimal mark from these columns of the sample. Call it before `decimal`.
  void find_marks(const Indexes& columns);
  /// A cell of the last row with every digit, or as its nearest double if they exceed 63 bits.
  /// Empty if it is no finite number. Throws if its mark is ambiguous, or not the columns' own.
  [[nodiscard]] std::optional<Weight> decimal(const Cells& cells, std::size_t column) const;

 private:
  bool fill();

  ReadOptions options_;
  Sample sample_;
  RowBlocks blocks_;
  std::string block_;
  Splitter splitter_{"", ','};
  std::int64_t line_ = 0;
  Marks marks_ = Marks::kPlain;
};

}  // namespace standoff::io
