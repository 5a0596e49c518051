#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/table/text_stream.h"
#include "io/table/typed_rows.h"

namespace standoff::io {

/// A file's rows in memory, for the formats whose columns are known only at their end.
class Records {
 public:
  /// `line` is what the row is called in messages.
  void start_row(std::int64_t line) { rows_.push_back({cells_.size(), line}); }
  /// Adds a cell to the last row. A number must be in plain form.
  void add(std::size_t column, std::string_view text, bool is_number);
  /// The column of this name, which is added if it is new.
  [[nodiscard]] std::size_t column(const std::string& name);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// The columns up to the last that has a value.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// Gives a row without its empty last cells, or false past the last row.
  bool get(std::size_t index, TypedRow& row) const;
  /// For each column, whether the rows from `first` on have no text in it.
  [[nodiscard]] std::vector<bool> typed(std::size_t first) const;
  /// Reads the rows from `first` on. It fills in the sample's `typed`.
  [[nodiscard]] Layer read(std::size_t first, Sample described, const ReadOptions& options) const;

  /// All but its rows and `typed`. A sheet has only a `source`.
  Sample sample;
  /// For each row, if the sample `has_shapes`.
  std::vector<Shape> shapes;

 private:
  struct Cell {
    /// In `text_`, where the next one starts.
    std::size_t end;
    std::uint32_t column;
    bool is_number;
  };
  struct Row {
    std::size_t first_cell;
    std::int64_t line;
  };

  std::string text_;
  std::vector<Cell> cells_;
  std::vector<Row> rows_;
  std::size_t width_ = 0;
  std::unordered_map<std::string, std::size_t> columns_;
};

/// GeoJSON, Esri JSON or plain records, as one document or as a sequence. `name` is the file's.
[[nodiscard]] Records json_records(Stream& text, const std::string& source, const std::string& name,
                                   const ReadOptions& options);
/// KML or GPX.
[[nodiscard]] Records xml_records(Stream& bytes, const std::string& source,
                                  const ReadOptions& options);

}  // namespace standoff::io
