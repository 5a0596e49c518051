#include "io/memory/table.h"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "io/table/layout.h"
#include "io/table/rows.h"
#include "market/work.h"

namespace standoff::io {
namespace {

/// A map of more customers merges them, so it needs no names.
constexpr std::size_t kMostNamedRows = 50'000;

/// Fetching texts is slow, so a column that starts with mere words is not followed further.
std::vector<std::string> sampled_texts(MemoryTable& table, std::size_t column) {
  constexpr std::size_t kFirstRows = 200;
  std::vector<std::string> texts = table.texts(column, kFirstRows);
  const bool blank = std::ranges::all_of(texts, &std::string::empty);
  if (table.size <= kFirstRows || (!blank && values_in(texts) == 0)) return texts;
  return table.texts(column, kSampleRows);
}

Sample sample_of(MemoryTable& table) {
  Sample sample;
  sample.source = table.source;
  sample.row_noun = "row";
  sample.names = table.names;
  sample.typed = table.numeric;
  sample.has_shapes = table.has_shapes;
  sample.crs = table.crs;
  sample.rows.assign(1, Cells(table.names.size(), "0"));
  // Numbers need not be seen, but to tell whether two pairs of columns hold the same positions.
  const auto [x, y] = position_candidates(table.names);
  const auto compared = [&](const Indexes& axis, std::size_t column) {
    return axis.size() > 1 && std::ranges::count(axis, column) > 0;
  };
  for (std::size_t column = 0; column < table.names.size(); ++column) {
    if (table.numeric[column] && !compared(x, column) && !compared(y, column)) continue;
    std::vector<std::string> texts = sampled_texts(table, column);
    sample.rows.resize(std::max(sample.rows.size(), texts.size()), Cells(table.names.size()));
    for (std::size_t row = 0; row < texts.size(); ++row) {
      sample.rows[row][column] = trim(texts[row]);
    }
  }
  return sample;
}

void settle_columns(const MemoryTable& table, ReadOptions& options) {
  if (!table.weight.empty()) options.weight = table.weight;
  if (table.x.empty()) return;
  // Two columns need no names, but usual ones such as lat and lon still count.
  const bool told = !options.x.empty() || !options.y.empty();
  if (!table.is_array &&
      (told || options.positions_optional || names_position(table.names, options)))
    return;
  options.x = table.x;
  options.y = table.y;
}

/// One column in use, as the doubles that were copied from it or else as text.
struct Field {
  std::optional<Numbers> numbers;
  standoff::Buffer<double>* values;
  std::optional<std::size_t> column;
  std::vector<std::string> texts{};

  [[nodiscard]] double at(std::size_t row) const { return numbers ? (*values)[row] : 1; }
  [[nodiscard]] bool is_text() const { return column && !numbers; }
  [[nodiscard]] std::string cell(std::size_t row) const {
    if (is_text()) return std::string(trim(texts[row]));
    return std::isnan(at(row)) ? "" : fmt::format("{}", at(row));
  }
};

class MemoryReader {
 public:
  MemoryReader(MemoryTable& table, const ReadOptions& options, CopiedRows& reading)
      : table_(table),
        options_(options),
        reading_(reading),
        schema_(detect_schema(sample_of(table), options)),
        fields_{field(schema_.x, reading.x), field(schema_.y, reading.y),
                field(schema_.weight, reading.weights)} {
    const bool wants_points = options.role == Role::kCustomers || options.role == Role::kSites;
    if (has_own_shapes()) {
      if (const auto points = wants_points ? table.points() : std::nullopt) {
        fields_[0].numbers = (*points)[0];
        fields_[1].numbers = (*points)[1];
      } else {
        shapes_ = table.shapes();
      }
    }
    numeric_ = wants_points && fields_[0].numbers && fields_[1].numbers && !fields_[2].is_text();
  }

  Layer read() {
    const bool all_valid = copy_numbers();
    if (!numeric_ || !all_valid || table_.size == 0) return read_row_by_row();
    Layer layer = schema_.empty_layer();
    layer.x = Buffer::borrow(reading_.x);
    layer.y = Buffer::borrow(reading_.y);
    layer.weights = Buffer::borrow(reading_.weights);
    return may_end_in_total(layer) ? read_row_by_row() : std::move(layer);
  }

 private:
  [[nodiscard]] bool has_own_shapes() const {
    return schema_.positioned && !schema_.x && !schema_.place;
  }

  Field field(const std::optional<NumberColumn>& column, standoff::Buffer<double>& values) {
    if (!column) return {std::nullopt, &values, std::nullopt};
    Field found = {table_.numbers(column->index), &values, column->index};
    if (!found.numbers) found.texts = table_.texts(column->index, table_.size);
    return found;
  }

  [[nodiscard]] bool valid(std::size_t row) const {
    return is_valid_row({reading_.x[row], reading_.y[row]}, fields_[2].at(row), schema_.degrees);
  }

  void fill_cells(std::size_t row, Cells& cells) const {
    for (const Field& each : fields_) {
      if (each.column) cells[*each.column] = each.cell(row);
    }
  }

  /// A bare array is no table that someone has summed.
  [[nodiscard]] bool may_end_in_total(const Layer& layer) const {
    if (table_.is_array) return false;
    RawRow last = {.cells = Cells(schema_.names.size())};
    fill_cells(table_.size - 1, last.cells);
    for (std::string& label : table_.last_labels()) last.cells.push_back(std::move(label));
    return judge_last_row(last, schema_, layer) != Total::kNo;
  }

  /// True if no numeric row is invalid. Each piece is checked while it is still in the cache.
  bool copy_numbers() {
    constexpr std::size_t kPiece = 1024;
    for (Field& each : fields_) each.values->resize(each.numbers ? table_.size : 0);
    std::atomic<bool> all_valid = true;
    Work(options_.run).each_chunk(table_.size, [&](auto, std::size_t first, std::size_t count) {
      for (std::size_t start = first; start < first + count; start += kPiece) {
        const std::size_t size = std::min(kPiece, first + count - start);
        for (const Field& each : fields_) {
          if (!each.numbers) continue;
          const std::span<double> piece = std::span(*each.values).subspan(start, size);
          each.numbers->copy(start, piece);
          const double least = &each == &fields_[2] ? 0 : -kMaxCoordinate;
          if (!all_within(piece, least, kMaxCoordinate)) all_valid = false;
        }
        for (std::size_t row = start; numeric_ && schema_.degrees && row < start + size; ++row) {
          if (!valid(row)) all_valid = false;
        }
      }
    });
    return all_valid;
  }

  [[nodiscard]] Shape shape(std::size_t row) const {
    if (!fields_[0].numbers) {
      int epsg = 0;
      std::optional<Shape> parsed = parse_wkb(shapes_[row], epsg);
      return parsed ? std::move(*parsed) : parse_wkt(shapes_[row]).value_or(Shape());
    }
    const Point at = {reading_.x[row], reading_.y[row]};
    return std::isnan(at.x) && std::isnan(at.y) ? Shape() : Shape::point(at);
  }

  /// Rows count from 0 in messages, as they do in Python.
  Layer read_row_by_row() {
    constexpr std::size_t kBatchRows = 4096;
    ReadOptions options = options_;
    options.keep_columns = false;
    LayerBuilder builder(schema_, options);
    Batch batch(schema_, options);
    const auto places = schema_.place ? table_.texts(schema_.place->index, table_.size) : Cells();
    Cells cells(schema_.names.size());
    for (std::size_t row = 0; row < table_.size; ++row) {
      const std::size_t before = batch.size();
      const bool may_be_total = row + 1 == table_.size && !table_.is_array;
      if (numeric_ && valid(row) && !may_be_total) {
        batch.add_valid(reading_.x[row], reading_.y[row], fields_[2].at(row));
      } else {
        fill_cells(row, cells);
        if (schema_.place) cells[schema_.place->index] = trim(places[row]);
        const Shape own = has_own_shapes() ? shape(row) : Shape();
        batch.add(cells, batch.lines, &own);
        if (may_be_total) batch.label_last_row(table_.last_labels());
      }
      if (batch.size() > before) reading_.rows.push_back(static_cast<std::int64_t>(row));
      if (++batch.lines == kBatchRows) {
        builder.append(batch);
        Work(options.run).report("reading");
      }
    }
    builder.append(batch);
    Layer layer = builder.finish();
    reading_.rows.resize(layer.size() == table_.size ? 0 : layer.size());
    for (Field& each : fields_) *each.values = standoff::Buffer<double>();
    return layer;
  }

  MemoryTable& table_;
  const ReadOptions& options_;
  CopiedRows& reading_;
  Schema schema_;
  /// x, y and the weight.
  std::array<Field, 3> fields_;
  std::vector<std::string> shapes_;
  /// Whether doubles hold all that is needed of a row.
  bool numeric_ = false;
};

/// Turning columns into text costs more than solving, so only those that are used are kept.
void keep_columns(MemoryTable& table, const ReadOptions& options, const CopiedRows& reading,
                  Layer& layer) {
  std::vector<std::vector<std::string>> kept;
  const auto keep = [&](std::size_t column, const std::string& name) {
    layer.columns.names.push_back(name);
    kept.push_back(table.texts(column, table.size));
  };
  const bool all = options.keep_columns && !table.is_array;
  std::optional<std::size_t> by;
  if (!table.by.empty()) by = find_column(table.names, table.by, table.source, "--by");
  if (by && !all) keep(*by, table.by);
  for (std::size_t i = 0; i < table.names.size(); ++i) {
    if (!all && (i != table.label || i == by || table.size > kMostNamedRows)) continue;
    keep(i, table.names[i]);
    // A frame holds whole ids as floats once one is missing.
    for (std::string& text : kept.back()) {
      if (table.numeric[i] && i != by && text.ends_with(".0")) text.resize(text.size() - 2);
    }
  }
  for (std::size_t row = 0; !kept.empty() && row < layer.size(); ++row) {
    for (const auto& texts : kept) {
      layer.columns.add_cell(texts[reading.rows.empty() ? row : reading.rows[row]]);
    }
  }
}

}  // namespace

Layer read_memory_table(MemoryTable& table, ReadOptions options, CopiedRows& reading) {
  for (const std::string& text : table.misread) options.misread(text);
  settle_columns(table, options);
  Layer layer = MemoryReader(table, options, reading).read();
  keep_columns(table, options, reading, layer);
  return layer;
}

}  // namespace standoff::io
