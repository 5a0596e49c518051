#pragma once

// Turns rows of text into a layer. Batches of rows are converted apart, on any thread, and then
// joined in order.

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/layer.h"
#include "io/schema.h"

namespace standoff::io {

struct RawRow {
  std::int64_t line = 0;
  Cells cells{};
  /// Why the row is invalid, as the end of a sentence that starts with its place.
  std::string problem{};
};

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
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Whether weights of over 15 digits must still go through `add`.
  [[nodiscard]] bool wants_long_weights() const { return !too_many_long_weights; }
  /// A second invalid row was met and may not be skipped, so the rest need not be read.
  [[nodiscard]] bool failed() const { return invalid_ > 1 && !options_.skip_invalid; }
  /// Empties the batch, but keeps its memory.
  void clear();

  /// The lines that the batch covers.
  std::int64_t lines = 0;
  bool too_many_long_weights = false;

 private:
  friend class LayerBuilder;

  std::string convert(const Cells& cells, std::int64_t line, const Shape* shape);
  std::string read_number(const Cells& cells, const NumberColumn& column, double& value);
  std::string read_shape(const Shape& shape, Point& position);

  const Schema& schema_;
  const ReadOptions& options_;
  Layer rows_;
  /// The last number read, in plain form.
  std::string plain_;
  std::vector<std::pair<std::size_t, Weight>> long_weights_;
  std::int64_t invalid_ = 0;
  std::int64_t remarks_ = 0;
  std::int64_t centroids_ = 0;
  bool recoded_ = false;
  RawRow first_invalid_;
  std::optional<RawRow> ambiguous_;
  /// The last row given to `add`, and the number of valid rows just after it.
  std::optional<RawRow> last_;
  std::size_t size_at_last_ = 0;
};

class LayerBuilder {
 public:
  /// `lines` come before the first batch.
  LayerBuilder(const Schema& schema, const ReadOptions& options, std::int64_t lines = 0);

  /// Throws at an invalid row, unless that may be skipped or may yet be a closing total.
  void append(Batch& batch);
  [[nodiscard]] bool too_many_long_weights() const { return all_.too_many_long_weights; }
  [[nodiscard]] Layer finish();

 private:
  [[nodiscard]] std::string describe(const RawRow& row) const;
  [[noreturn]] void refuse_invalid() const;
  void tell(Severity severity, const std::string& text) const;
  void drop_total_row();
  void keep_long_weights();

  const Schema& schema_;
  const ReadOptions& options_;
  Batch all_;
};

}  // namespace standoff::io
