#include "io/rows.h"

#include <cmath>
#include <numeric>

#include "io/crs.h"
#include "io/limits.h"

namespace standoff::io {
namespace {

/// More weights than this, each of 16 digits or more, cannot add up within 63 bits.
constexpr std::size_t kMaxLongWeights = 10'000;

std::size_t significant_digits(std::string_view plain) {
  plain = plain.substr(0, plain.find('e'));
  const std::size_t first = plain.find_first_of("123456789");
  if (first == std::string_view::npos) return 0;
  plain = plain.substr(first, plain.find_last_of("123456789") + 1 - first);
  return plain.size() - (plain.find('.') == std::string_view::npos ? 0 : 1);
}

/// A comment, a code fence or a footnote.
bool is_remark(const Cells& cells) {
  if (cells.size() != 1) return false;
  const std::string text = lower(cells[0]);
  return text.starts_with("# ") || text.starts_with("```") || text.starts_with("©") ||
         text == "\x1A" || listed(text.substr(0, text.find(':') + 1), "source: note: quelle:");
}

bool is_total_label(const std::string& cell) {
  const auto all = words(cell);
  return all.size() <= 3 && std::any_of(all.begin(), all.end(), [](const auto& word) {
           return listed(word, "total totals totale totaal sum summe suma somme gesamt insgesamt");
         });
}

/// Whether neither of the position's cells holds a number.
bool lacks_position(const Cells& cells, const Schema& schema) {
  const auto lacks = [&](const std::optional<NumberColumn>& column) {
    return column && (column->index >= cells.size() || !is_number(cells[column->index]));
  };
  return lacks(schema.x) && lacks(schema.y);
}

/// Whether a cell holds the sum of the values, as far as a spreadsheet's rounding shows.
bool is_sum(const Cells& cells, const std::optional<NumberColumn>& column,
            std::span<const double> values) {
  if (!column || column->index >= cells.size()) return false;
  const auto stated = parse_double(plain_number(cells[column->index], column->marks).text);
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  return stated && std::abs(*stated - sum) <= 1e-6 * std::abs(sum);
}

std::string degrees_problem(Point p) {
  if (is_lon_lat(p)) return "";
  return fmt::format("{}, {} is no longitude and latitude ({})", p.x, p.y,
                     is_lon_lat({p.y, p.x}) ? "the axes look swapped: --x and --y can exchange them"
                                            : "for other coordinates, use --crs or --planar");
}

}  // namespace

std::string Batch::read_number(const Cells& cells, const NumberColumn& column, double& value) {
  const std::string_view cell =
      column.index < cells.size() ? std::string_view(cells[column.index]) : std::string_view();
  const auto problem = [&](std::string_view what) {
    return fmt::format(", column {}: {} {}", io::quoted(schema_.names[column.index]),
                       cell.empty() ? "the value" : io::quoted(cell), what);
  };
  if (cell.empty()) return problem("is missing");
  PlainNumber number = plain_number(cell, column.marks);
  if (number.ambiguous) {
    if (!ambiguous_) ambiguous_ = {0, {}, problem("may hold decimals or thousands")};
    return ambiguous_->problem;
  }
  const std::optional<double> read = parse_double(number.text);
  if (!read) {
    return problem(is_number(cell) ? "has another decimal mark than the rest (see --decimal)"
                                   : "is not a finite number");
  }
  value = *read;
  plain_ = std::move(number.text);
  const bool weight = schema_.weight && &column == &*schema_.weight;
  if (weight && value < 0) return problem("is a negative weight");
  if (std::abs(value) > kMaxCoordinate) return problem("is beyond the limit of 1e100");
  return "";
}

std::string Batch::read_shape(const Shape& shape, Point& position) {
  if (shape.empty()) return "the shape is missing, empty or of mixed kinds";
  if ((options_.role == Role::kPolygons && shape.kind != ShapeKind::kPolygon) ||
      (options_.role == Role::kLines && shape.kind != ShapeKind::kLine)) {
    return fmt::format("it holds {}, but {} are needed", kind_name(shape.kind),
                       options_.role == Role::kLines ? "lines" : "polygons");
  }
  std::string problem;
  for_each_path(shape, [&](const Path& path) {
    for (const Point p : path) {
      if (!(std::abs(p.x) <= kMaxCoordinate && std::abs(p.y) <= kMaxCoordinate)) {
        problem = "a coordinate is not a finite number within 1e100";
      } else if (schema_.degrees && problem.empty()) {
        problem = degrees_problem(p);
      }
    }
  });
  if (problem.empty()) position = centroid(shape, schema_.degrees);
  return problem;
}

/// Keeps the row, or says what is wrong with it.
std::string Batch::convert(const Cells& cells, std::int64_t line, const Shape* shape) {
  const Cells& names = schema_.names;
  if (cells.size() > names.size()) {
    return fmt::format(": {} for {} (a value that holds the separator needs quotes)",
                       counted(cells.size(), "value"), counted(names.size(), "column"));
  }
  const bool was_ambiguous = ambiguous_.has_value();
  Point position;
  double weight = 1;
  std::optional<Shape> parsed;
  std::string problem;
  if (schema_.x) {
    shape = nullptr;
    problem = read_number(cells, *schema_.x, position.x);
    if (problem.empty()) problem = read_number(cells, *schema_.y, position.y);
    if (problem.empty() && schema_.degrees && !is_lon_lat(position)) {
      problem = fmt::format(", columns {} and {}: {}", io::quoted(names[schema_.x->index]),
                            io::quoted(names[schema_.y->index]), degrees_problem(position));
    }
  } else {
    std::string place;
    if (schema_.wkt) {
      const bool present = *schema_.wkt < cells.size() && !cells[*schema_.wkt].empty();
      place = ", column " + io::quoted(names[*schema_.wkt]);
      if (!present) return place + ": the position is missing";
      parsed = parse_wkt(cells[*schema_.wkt]);
      if (!parsed) return place + ": " + io::quoted(cells[*schema_.wkt]) + " is no shape in WKT";
      shape = &*parsed;
    }
    problem = shape != nullptr ? read_shape(*shape, position) : "the shape is missing";
    if (!problem.empty()) return place + ": " + problem;
  }
  if (problem.empty() && schema_.weight) problem = read_number(cells, *schema_.weight, weight);
  if (ambiguous_ && !was_ambiguous) ambiguous_->line = line;
  if (!problem.empty()) return problem;

  if (schema_.weight && !too_many_long_weights && significant_digits(plain_) > 15) {
    const std::optional<Weight> exact = Weight::parse(plain_);
    too_many_long_weights = !exact || long_weights_.size() == kMaxLongWeights;
    if (exact) long_weights_.emplace_back(rows_.size(), *exact);
  }
  add_valid(position.x, position.y, weight);
  if (shape != nullptr && (options_.role == Role::kLines || options_.role == Role::kPolygons)) {
    rows_.shapes.push_back(*shape);
  } else if (shape != nullptr && (shape->kind != ShapeKind::kPoint || shape->parts.size() > 1)) {
    ++centroids_;
  }
  for (std::size_t i = 0; options_.keep_columns && i < names.size(); ++i) {
    const std::string text = i < cells.size() ? to_utf8(cells[i]) : "";
    recoded_ = recoded_ || (i < cells.size() && text.size() != cells[i].size());
    rows_.columns.add_cell(text);
  }
  return "";
}

void Batch::add(const Cells& cells, std::int64_t line, const Shape* shape) {
  std::string problem = convert(cells, line, shape);
  if (!problem.empty() && shape == nullptr && is_remark(cells)) {
    ++remarks_;
    return;
  }
  if (!last_) last_.emplace();
  last_->line = line;
  last_->cells = cells;
  last_->problem = std::move(problem);
  size_at_last_ = rows_.size();
  if (!last_->problem.empty() && invalid_++ == 0) first_invalid_ = *last_;
}

void Batch::clear() {
  for (Buffer* buffer : {&rows_.x, &rows_.y, &rows_.weights}) buffer->truncate(0);
  rows_.shapes.clear();
  rows_.columns.truncate(0);
  long_weights_.clear();
  lines = invalid_ = remarks_ = centroids_ = 0;
  last_.reset();
}

LayerBuilder::LayerBuilder(const Schema& schema, const ReadOptions& options, std::int64_t lines)
    : schema_(schema), options_(options), all_(schema, options) {
  if (schema.x && (options.role == Role::kLines || options.role == Role::kPolygons)) {
    refuse("{}: it holds points, but {} are needed. Give a GIS layer, or a table with WKT.",
           schema.source, options.role == Role::kLines ? "lines" : "polygons");
  }
  all_.lines = lines;
  all_.rows_.source = schema.source;
  all_.rows_.crs = schema.crs;
  if (options.keep_columns) all_.rows_.columns.names = schema.names;
}

std::string LayerBuilder::describe(const RawRow& row) const {
  return fmt::format("{} {}{}", schema_.row_noun, row.line, row.problem);
}

void LayerBuilder::refuse_invalid() const {
  refuse("{}, {}. {}Correct it, or drop such rows with --skip-invalid.", schema_.source,
         describe(all_.first_invalid_),
         lacks_position(all_.first_invalid_.cells, schema_)
             ? "A row with no position may be a subtotal, or part of a header of several rows. "
             : "");
}

void LayerBuilder::tell(Severity severity, const std::string& text) const {
  options_.notify(severity, schema_.source + ": " + text);
}

void LayerBuilder::append(Batch& batch) {
  const auto placed = [&](RawRow row) {
    row.line += all_.lines;
    return row;
  };
  if (batch.ambiguous_) {
    refuse("{}, {}. Settle it with --decimal point or --decimal comma.", schema_.source,
           describe(placed(*batch.ambiguous_)));
  }
  Layer& layer = all_.rows_;
  if (all_.invalid_ == 0 && batch.invalid_ > 0) all_.first_invalid_ = placed(batch.first_invalid_);
  if (batch.last_) {
    all_.last_ = placed(*batch.last_);
    all_.size_at_last_ = layer.size() + batch.size_at_last_;
  }
  for (const auto& [row, weight] : batch.long_weights_) {
    if (!all_.too_many_long_weights) all_.long_weights_.emplace_back(layer.size() + row, weight);
  }
  all_.too_many_long_weights |=
      batch.too_many_long_weights || all_.long_weights_.size() > kMaxLongWeights;
  layer.x.append(batch.rows_.x.view());
  layer.y.append(batch.rows_.y.view());
  layer.weights.append(batch.rows_.weights.view());
  layer.columns.append(batch.rows_.columns);
  for (Shape& shape : batch.rows_.shapes) layer.shapes.push_back(std::move(shape));
  all_.lines += batch.lines;
  all_.invalid_ += batch.invalid_;
  all_.remarks_ += batch.remarks_;
  all_.centroids_ += batch.centroids_;
  all_.recoded_ |= batch.recoded_;
  batch.clear();

  if (all_.size_at_last_ != layer.size()) all_.last_.reset();
  const bool last_invalid = all_.last_ && !all_.last_->problem.empty();
  if (all_.invalid_ > (last_invalid ? 1 : 0) && !options_.skip_invalid) refuse_invalid();
  if (static_cast<std::int64_t>(layer.size()) > kMaxRows) {
    refuse("{}: more than {}, which is the limit.", schema_.source, counted(kMaxRows, "row"));
  }
}

void LayerBuilder::drop_total_row() {
  Layer& layer = all_.rows_;
  if (!all_.last_) return;
  const RawRow& row = *all_.last_;
  const bool valid = row.problem.empty();
  const std::size_t others = layer.size() - (valid ? 1 : 0);
  if (others == 0) return;
  const auto sums = [&](const std::optional<NumberColumn>& column, const Buffer& values) {
    return column && is_sum(row.cells, column, values.view().first(others));
  };
  const bool labelled = std::any_of(row.cells.begin(), row.cells.end(), is_total_label);
  const bool weight_sums = sums(schema_.weight, layer.weights);
  const bool position_sums =
      (labelled || weight_sums) && sums(schema_.x, layer.x) && sums(schema_.y, layer.y);
  const bool no_position = lacks_position(row.cells, schema_);
  const bool total =
      valid ? labelled && (weight_sums || position_sums)
            : labelled || (weight_sums && others > 1 && (no_position || position_sums));
  const std::string place = fmt::format("{} {}", schema_.row_noun, row.line);
  if (!total) {
    if (valid && (labelled || (weight_sums && others > (position_sums ? 1 : 3)))) {
      tell(Severity::kWarning, place + " is counted, but may be a total. If it is, remove it.");
    }
    return;
  }
  tell(Severity::kWarning, place + " is a total, and is left out.");
  if (!valid) --all_.invalid_;
  for (Buffer* buffer : {&layer.x, &layer.y, &layer.weights}) buffer->truncate(others);
  layer.columns.truncate(others);
  std::erase_if(all_.long_weights_, [&](const auto& entry) { return entry.first == others; });
}

/// Writes all weights as integers at one scale, if they add up within 63 bits there.
void LayerBuilder::keep_long_weights() {
  Layer& layer = all_.rows_;
  const auto held = [&](const auto& entry) {
    return Weight::parse(shortest(layer.weights[entry.first])) == entry.second;
  };
  const auto& typed = all_.long_weights_;
  if (all_.too_many_long_weights || std::all_of(typed.begin(), typed.end(), held)) return;
  std::vector<Weight> exact;
  for (const double weight : layer.weights.view()) {
    exact.push_back(Weight::parse(shortest(weight)).value_or(Weight()));
  }
  for (const auto& [row, weight] : typed) exact[row] = weight;
  int exponent = std::numeric_limits<int>::max();
  for (Weight& weight : exact) {
    for (; weight.units != 0 && weight.units % 10 == 0; weight.units /= 10) ++weight.exponent;
    if (weight.units != 0) exponent = std::min(exponent, weight.exponent);
  }
  std::vector<std::int64_t> units;
  std::int64_t total = 0;
  for (Weight weight : exact) {
    bool overflow = false;
    for (; weight.units != 0 && weight.exponent > exponent && !overflow; --weight.exponent) {
      overflow = __builtin_mul_overflow(weight.units, 10, &weight.units);
    }
    if (overflow || __builtin_add_overflow(total, weight.units, &total)) {
      return tell(Severity::kNote, "the weights have too many digits, and are rounded to doubles.");
    }
    units.push_back(weight.units);
  }
  layer.weight_units = std::move(units);
  layer.weight_exponent = exponent;
}

Layer LayerBuilder::finish() {
  Layer& layer = all_.rows_;
  drop_total_row();
  if (all_.invalid_ > 0 && !options_.skip_invalid) refuse_invalid();
  layer.skipped = all_.invalid_;
  if (layer.skipped > 0) {
    tell(Severity::kWarning,
         fmt::format("skipped {}, first {}.", counted(layer.skipped, "invalid row"),
                     describe(all_.first_invalid_)));
  }
  if (layer.size() == 0) {
    refuse("{}: there are no {}rows. At least one position is needed.", schema_.source,
           layer.skipped > 0 ? "valid " : "");
  }
  if (all_.remarks_ > 0) {
    tell(Severity::kNote, fmt::format("left out {}.", counted(all_.remarks_, "comment line")));
  }
  if (all_.centroids_ > 0) {
    tell(Severity::kNote,
         fmt::format("shapes are taken at their centroids ({}).", counted(all_.centroids_, "row")));
  }
  if (all_.recoded_) {
    tell(Severity::kNote, "text that is not UTF-8 is read as Windows-1252. See --encoding.");
  }
  keep_long_weights();
  return std::move(layer);
}

}  // namespace standoff::io
