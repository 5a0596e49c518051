#include "io/table/rows.h"

#include <cmath>

#include "io/limits.h"
#include "io/table/marks.h"

namespace standoff::io {
namespace {

/// A judgement: invalid rows are no mere slips once there is one for so many valid ones.
constexpr std::int64_t kManyInvalid = 4;

/// A comment, a code fence or a footnote.
bool is_remark(const Cells& cells) {
  if (cells.size() != 1) return false;
  const std::string text = lower(cells[0]);
  return text.starts_with("# ") || text.starts_with("```") || text.starts_with("©") ||
         text == "\x1A" || listed(text.substr(0, text.find(':') + 1), "source: note: quelle:");
}

}  // namespace

std::string Batch::degrees_problem(Point p) {
  if (is_lon_lat(p)) return "";
  const bool swapped = is_lon_lat({p.y, p.x});
  if (!swapped) {
    advice_ = fmt::format("For other coordinates, use {}{}.", options_.flag("crs"),
                          options_.option.empty() ? " or --planar" : "");
  } else if (schema_.x) {
    advice_ =
        fmt::format("{} and {} can exchange the axes.", options_.flag("x"), options_.flag("y"));
  }
  return fmt::format("{}, {} is no longitude and latitude{}", p.x, p.y,
                     swapped ? " (the axes look swapped)" : "");
}

std::string Batch::read_place(const Cells& cells, const PlaceColumn& column, Shape& shape) const {
  if (column.index >= cells.size() || cells[column.index].empty()) return "the position is missing";
  const std::string& cell = cells[column.index];
  const auto is_shape = [](PlaceForm form) { return form <= PlaceForm::kPostgis; };
  std::optional<Place> place = parse_place(cell);
  if (!place || (is_shape(column.form) ? !is_shape(place->form) : place->form != column.form)) {
    return io::quoted(cell) + (is_shape(column.form)             ? " is no shape in WKT"
                               : column.form == PlaceForm::kPair ? " is no pair of coordinates"
                                                                 : " is no code of a grid's cell");
  }
  if (place->epsg != 0 && column.epsg != 0 && place->epsg != column.epsg) {
    return fmt::format("it is in EPSG:{}, but the first rows are in EPSG:{}", place->epsg,
                       column.epsg);
  }
  shape = std::move(place->shape);
  if (column.y_first && !place->lettered) std::swap(shape.parts[0][0][0].x, shape.parts[0][0][0].y);
  return "";
}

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
    if (!ambiguous_)
      ambiguous_ = {
          0,
          {},
          fmt::format(", column {}: {}", io::quoted(schema_.names[column.index]), ambiguity(cell))};
    return ambiguous_->problem;
  }
  const std::optional<double> read = parse_double(number.text);
  if (!read) {
    if (is_formula(cell)) {
      advice_ = "Open the file in a spreadsheet program and save it, so that it holds the values.";
      return problem("is a formula with no saved value");
    }
    if (!is_number(cell)) return problem("is not a finite number");
    if (options_.decimal.empty()) advice_ = "--decimal can name the mark.";
    return problem("has another decimal mark than the rest");
  }
  value = *read;
  plain_ = std::move(number.text);
  const bool weight = schema_.weight && &column == &*schema_.weight;
  if (weight && value < 0) return problem("is a negative weight");
  if (std::abs(value) > kMaxCoordinate) return problem("is beyond the limit of 1e100");
  return "";
}

std::string Batch::read_shape(const Shape& shape, Point& position) {
  if (shape.empty()) return "the shape is missing, empty or malformed";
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
  placed_ = false;
  advice_.clear();
  if (cells.size() > names.size()) {
    placed_ = schema_.x && !lacks_position(cells, schema_);
    return fmt::format(": {} for {} (a value that holds the separator needs quotes)",
                       counted(cells.size(), "value"), counted(names.size(), "column"));
  }
  const bool was_ambiguous = ambiguous_.has_value();
  Point position;
  double weight = 1;
  Shape parsed;
  std::string problem;
  if (schema_.x) {
    shape = nullptr;
    problem = read_number(cells, *schema_.x, position.x);
    if (problem.empty()) problem = read_number(cells, *schema_.y, position.y);
    if (problem.empty() && schema_.degrees && !is_lon_lat(position)) {
      problem = fmt::format(", columns {} and {}: {}", io::quoted(names[schema_.x->index]),
                            io::quoted(names[schema_.y->index]), degrees_problem(position));
    }
  } else if (schema_.positioned) {
    if (schema_.place) {
      problem = read_place(cells, *schema_.place, parsed);
      shape = &parsed;
    }
    if (problem.empty())
      problem = shape != nullptr ? read_shape(*shape, position) : "the shape is missing";
    if (!problem.empty()) {
      return (schema_.place ? ", column " + io::quoted(names[schema_.place->index]) : "") + ": " +
             problem;
    }
    trimmed_ += static_cast<int>(shape->trimmed);
  } else {
    shape = nullptr;
  }
  placed_ = problem.empty();
  if (placed_ && schema_.weight) problem = read_number(cells, *schema_.weight, weight);
  if (ambiguous_ && !was_ambiguous) ambiguous_->line = line;
  if (!problem.empty()) return problem;

  if (schema_.weight) long_weights_.note(rows_.size(), plain_, weight);
  add_valid(position.x, position.y, weight);
  if (options_.role != Role::kCustomers && options_.role != Role::kSites) {
    rows_.shapes.push_back(shape != nullptr ? *shape : Shape::point(position));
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
  last_->placed = placed_;
  last_->advice = advice_;
  size_at_last_ = rows_.size();
  if (!last_->problem.empty() && invalid_++ == 0) first_invalid_ = *last_;
}

void Batch::add_comment(const Cells& cells, std::int64_t line) {
  ++remarks_;
  if (!commented_ && cells.size() > 1 && cells.size() == schema_.names.size()) commented_ = {line};
}

void Batch::describe_last_row(const Cells& cells, std::int64_t line) {
  last_ = {line, cells};
  size_at_last_ = size();
}

void Batch::label_last_row(const Cells& labels) {
  if (last_) last_->cells.insert(last_->cells.end(), labels.begin(), labels.end());
}

void Batch::clear() {
  for (Buffer* buffer : {&rows_.x, &rows_.y, &rows_.weights}) buffer->truncate(0);
  rows_.shapes.clear();
  rows_.columns.truncate(0);
  long_weights_ = {};
  lines = invalid_ = remarks_ = centroids_ = trimmed_ = 0;
  last_.reset();
  commented_.reset();
}

LayerBuilder::LayerBuilder(const Schema& schema, const ReadOptions& options, std::int64_t lines)
    : schema_(schema), options_(options), all_(schema, options) {
  if ((schema.x || !schema.positioned) &&
      (options.role == Role::kLines || options.role == Role::kPolygons)) {
    refuse("{}: it holds points, but {} are needed. Give a GIS layer, or a table with WKT.",
           schema.source, options.role == Role::kLines ? "lines" : "polygons");
  }
  all_.lines = lines;
  all_.rows_ = schema.empty_layer();
  if (options.keep_columns) all_.rows_.columns.names = schema.names;
}

std::string LayerBuilder::describe(const RawRow& row) const {
  return fmt::format("{} {}{}", schema_.row_noun, row.line, row.problem);
}

/// One bad row is best corrected or dropped. Where many are bad, the table is misunderstood, and
/// dropping them would give a wrong answer or none.
void LayerBuilder::refuse_invalid() const {
  const RawRow& row = all_.first_invalid_;
  const auto valid = static_cast<std::int64_t>(all_.size());
  const bool widespread = valid == 0 || (all_.invalid_ > 1 && kManyInvalid * all_.invalid_ > valid);
  if (std::ranges::any_of(row.cells, is_formula) && valid == 0) {
    options_.misread("overlooked formulas that have no saved value");
  }
  std::string remedy;
  if (widespread && all_.invalid_ > 1) {
    remedy = fmt::format("{} of the first {} are invalid. ", grouped(std::to_string(all_.invalid_)),
                         counted(all_.invalid_ + valid, "row"));
  }
  if (lacks_position(row.cells, schema_) && row.advice.empty()) {
    remedy += "A row with no position may be a subtotal, or part of a header of several rows. ";
  }
  if (widespread && !row.advice.empty()) {
    remedy += row.advice;
  } else {
    remedy += valid == 0 ? "Correct it." : "Correct it, or drop such rows with --skip-invalid.";
  }
  refuse("{}, {}. {}{}", schema_.source, describe(row),
         options_.skip_invalid ? "There are no valid rows. " : "", remedy);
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
    refuse("{}, {}.", schema_.source, describe(placed(*batch.ambiguous_)));
  }
  Layer& layer = all_.rows_;
  if (all_.invalid_ == 0 && batch.invalid_ > 0) all_.first_invalid_ = placed(batch.first_invalid_);
  if (batch.last_) {
    all_.last_ = placed(*batch.last_);
    all_.size_at_last_ = layer.size() + batch.size_at_last_;
  }
  if (!all_.commented_ && batch.commented_) all_.commented_ = placed(*batch.commented_);
  all_.long_weights_.append(batch.long_weights_, layer.size());
  layer.x.append(batch.rows_.x.view());
  layer.y.append(batch.rows_.y.view());
  layer.weights.append(batch.rows_.weights.view());
  layer.columns.append(batch.rows_.columns);
  for (Shape& shape : batch.rows_.shapes) layer.shapes.push_back(std::move(shape));
  all_.lines += batch.lines;
  all_.invalid_ += batch.invalid_;
  all_.remarks_ += batch.remarks_;
  all_.centroids_ += batch.centroids_;
  all_.trimmed_ += batch.trimmed_;
  all_.recoded_ |= batch.recoded_;
  batch.clear();

  if (all_.size_at_last_ != layer.size()) all_.last_.reset();
  const bool last_invalid = all_.last_ && !all_.last_->problem.empty();
  if (all_.invalid_ > (last_invalid ? 1 : 0) && !options_.skip_invalid) refuse_invalid();
  if (static_cast<std::int64_t>(layer.size()) > kMaxRows) {
    refuse("{}: more than {}, which is the limit. Merge nearby customers.", schema_.source,
           counted(kMaxRows, "row"));
  }
}

void LayerBuilder::drop_total_row() {
  Layer& layer = all_.rows_;
  if (!all_.last_) return;
  const RawRow& row = *all_.last_;
  const Total total = judge_last_row(row, schema_, layer);
  if (total == Total::kNo) return;
  const std::string place = fmt::format("{} {}", schema_.row_noun, row.line);
  if (total == Total::kPerhaps) {
    return tell(Severity::kWarning,
                place + " is counted, but may be a total. If it is, remove it.");
  }
  tell(Severity::kWarning, place + " is a total, and is left out.");
  if (!row.problem.empty()) {
    --all_.invalid_;
    return;
  }
  const std::size_t others = layer.size() - 1;
  for (Buffer* buffer : {&layer.x, &layer.y, &layer.weights}) buffer->truncate(others);
  layer.columns.truncate(others);
  all_.long_weights_.truncate(others);
}

Layer LayerBuilder::finish() {
  Layer& layer = all_.rows_;
  drop_total_row();
  if (all_.invalid_ > 0 && (!options_.skip_invalid || layer.size() == 0)) refuse_invalid();
  layer.skipped = all_.invalid_;
  if (layer.skipped > 0) {
    tell(Severity::kWarning,
         fmt::format("skipped {}, first {}.", counted(layer.skipped, "invalid row"),
                     describe(all_.first_invalid_)));
  }
  if (all_.commented_) {
    tell(Severity::kWarning,
         fmt::format(
             "line {} starts with \"# \", so it and any like it are left out as comments. To "
             "keep such a row, put its first cell in quotes.",
             all_.commented_->line));
  }
  if (layer.size() == 0) {
    refuse("{}: there are no rows. At least one position is needed.", schema_.source);
  }
  if (all_.remarks_ > 0) {
    tell(Severity::kNote, fmt::format("left out {}.", counted(all_.remarks_, "comment line")));
  }
  if (all_.centroids_ > 0) {
    tell(Severity::kNote,
         fmt::format("shapes are taken at their centroids ({}).", counted(all_.centroids_, "row")));
  }
  if (all_.trimmed_ > 0) {
    options_.misread("took shapes of mixed kinds for invalid rows");
    tell(Severity::kNote,
         fmt::format("where a shape mixes kinds, only its polygons, or else its lines, count ({}).",
                     counted(all_.trimmed_, "row")));
  }
  if (all_.recoded_) {
    tell(Severity::kNote, fmt::format("text that is not UTF-8 is read as Windows-1252.{}",
                                      options_.role == Role::kCustomers ? " See --encoding." : ""));
  }
  all_.long_weights_.settle(layer);
  if (!layer.rounded_rows.empty()) {
    tell(Severity::kNote, "the weights have too many digits, and are rounded to doubles.");
  }
  return std::move(layer);
}

}  // namespace standoff::io
