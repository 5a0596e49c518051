#pragma once

// Turns rows of text into a layer. Batches of rows are converted apart, on any thread, and then
// joined in order.

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

#include "io/geo/crs.h"
#include "io/layer.h"
#include "io/table/long_weights.h"
#include "io/table/schema.h"
#include "io/table/total_row.h"

namespace standoff::io {

/// Whether `Batch::add` would keep a row of these values. `degrees` is the schema's.
[[nodiscard]] inline bool is_valid_row(Point at, double weight, bool degrees) {
  return std::abs(at.x) <= kMaxCoordinate && std::abs(at.y) <= kMaxCoordinate && weight >= 0 &&
         weight <= kMaxCoordinate && (!degrees || is_lon_lat(at));
}

/// Consecutive rows. Their lines count from the start of the batch.
class Batch {
 public:
  Batch(const Schema& schema, const ReadOptions& options) : schema_(schema), options_(options) {}

  /// `shape` is the row's own, where the file has them.
  void add(const Cells& cells, std::int64_t line, const Shape* shape = nullptr);
  /// A row whose values are known to be valid, and whose weight has at most 15 digits.
  void add_valid(double x, double y, double weight) {
    rows_.x.push_back(x);
    rows_.y.push_back(y);
    if (schema_.weight) rows_.weights.push_back(weight);
  }
  void add_comment(const Cells& cells, std::int64_t line);

  /// The last row may be a total, so its text is needed even if it came through `add_valid`.
  [[nodiscard]] bool knows_last_row() const { return last_ && size_at_last_ == size(); }
  void describe_last_row(const Cells& cells, std::int64_t line);
  /// Texts of the row last given to `add` that were not among its cells.
  void label_last_row(const Cells& labels);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Enough invalid rows were met for a message, and may not be skipped.
  [[nodiscard]] bool failed() const {
    return invalid_ >= kInvalidRowsRead && !options_.skip_invalid;
  }
  /// Empties the batch, but keeps its memory.
  void clear();

  /// The lines that the batch covers.
  std::int64_t lines = 0;
  /// If so, weights of over 15 digits need not go through `add`.
  bool too_many_long_weights = false;

 private:
  friend class LayerBuilder;
  static constexpr std::int64_t kInvalidRowsRead = 1000;

  std::string convert(const Cells& cells, std::int64_t line, const Shape* shape);
  std::string read_number(const Cells& cells, const NumberColumn& column, double& value);
  std::string read_shape(const Shape& shape, Point& position);
  std::string read_place(const Cells& cells, const PlaceColumn& column, Shape& shape) const;
  std::string degrees_problem(Point p);

  const Schema& schema_;
  const ReadOptions& options_;
  Layer rows_;
  /// The last number read, in plain form.
  std::string plain_;
  /// The last row converted has a valid position.
  bool placed_ = false;
  /// See `RawRow::advice`.
  std::string advice_;
  LongWeights long_weights_;
  std::int64_t invalid_ = 0;
  std::int64_t remarks_ = 0;
  std::int64_t centroids_ = 0;
  std::int64_t trimmed_ = 0;
  bool recoded_ = false;
  RawRow first_invalid_;
  std::optional<RawRow> ambiguous_;
  /// The first comment that has a row's number of cells.
  std::optional<RawRow> commented_;
  /// The last row whose text is known, and the number of valid rows just after it.
  std::optional<RawRow> last_;
  std::size_t size_at_last_ = 0;
};

class LayerBuilder {
 public:
  /// `lines` come before the first batch.
  LayerBuilder(const Schema& schema, const ReadOptions& options, std::int64_t lines = 0);

  /// Throws at an invalid row, unless that may be skipped or may yet be a closing total.
  void append(Batch& batch);
  [[nodiscard]] bool too_many_long_weights() const { return all_.long_weights_.too_many(); }
  [[nodiscard]] Layer finish();

 private:
  [[nodiscard]] std::string describe(const RawRow& row) const;
  [[noreturn]] void refuse_invalid() const;
  void tell(Severity severity, const std::string& text) const;
  void drop_total_row();

  const Schema& schema_;
  const ReadOptions& options_;
  Batch all_;
};

}  // namespace standoff::io
