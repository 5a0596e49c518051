#include "io/table/schema.h"

#include <algorithm>
#include <array>

#include "io/geo/crs.h"

namespace standoff::io {
namespace {

using Indexes = std::vector<std::size_t>;

/// The usual names of one kind of column.
struct Vocabulary {
  /// Whole names, without their spaces and punctuation.
  std::string_view names;
  /// Words that make a longer name a candidate, where no column has a whole name.
  std::string_view words;
};

constexpr Vocabulary kLongitude = {
    "lon lng long longitude longitud longitudine längengrad laengengrad intptlon intptlong "
    "decimallongitude",
    "lon lng long longitude longitud"};
constexpr Vocabulary kLatitude = {
    "lat latitude latitud latitudine breitengrad intptlat decimallatitude", "lat latitude latitud"};
constexpr Vocabulary kEasting = {
    "x easting eastings east xcoord xcoordinate coordx pointx posx xpos utmx rechtswert",
    "x easting"};
constexpr Vocabulary kNorthing = {
    "y northing northings north ycoord ycoordinate coordy pointy posy ypos utmy hochwert",
    "y northing"};
constexpr Vocabulary kWeight = {
    "weight weights w wt population pop demand totalpopulation totalpop totpop inhabitants "
    "residents einwohner bevölkerung poblacion población habitantes habitants gewicht peso poids",
    "weight population pop demand inhabitants residents einwohner poblacion población habitantes "
    "households customers people persons count"};
constexpr std::string_view kNoAmount =
    "density dens pct percent share rate ratio per id code rank class change growth year";
constexpr std::string_view kShapeNames = "wkt geometry geom thegeom wktgeom shape";

std::string squeezed(std::string_view name) {
  std::string letters;
  for (const std::string& word : words(name)) letters += word;
  return letters;
}

bool has_word(std::string_view name, std::string_view list) {
  const auto all = words(name);
  return std::any_of(all.begin(), all.end(), [&](const auto& word) { return listed(word, list); });
}

template <class Test>
Indexes columns_where(const Cells& names, const Test& test) {
  Indexes found;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (test(i)) found.push_back(i);
  }
  return found;
}

Indexes candidates(const Cells& names, const Vocabulary& vocabulary, bool whole) {
  return columns_where(names, [&](std::size_t i) {
    return whole ? listed(squeezed(names[i]), vocabulary.names)
                 : has_word(names[i], vocabulary.words);
  });
}

/// The candidates for x and for y: those of the best kind of name that has both.
std::array<Indexes, 2> position_candidates(const Cells& names) {
  std::array<Indexes, 2> found;
  for (const bool whole : {true, false}) {
    for (const auto& [east, north] : {std::pair(kLongitude, kLatitude), {kEasting, kNorthing}}) {
      const Indexes x = candidates(names, east, whole);
      const Indexes y = candidates(names, north, whole);
      if (x.empty() || y.empty() || x == y) continue;
      found[0].insert(found[0].end(), x.begin(), x.end());
      found[1].insert(found[1].end(), y.begin(), y.end());
    }
    if (!found[0].empty()) break;
  }
  return found;
}

class Detector {
 public:
  Detector(const Sample& sample, const ReadOptions& options)
      : sample_(sample), options_(options), names_(sample.names) {}

  Schema detect() {
    schema_.source = sample_.source;
    schema_.row_noun = sample_.row_noun;
    schema_.names = names_;
    find_position();
    if (options_.role == Role::kCustomers) find_weight();
    find_crs();
    find_marks();
    return schema_;
  }

 private:
  void note(const std::string& text) const {
    options_.notify(Severity::kNote, sample_.source + ": " + text);
  }

  [[nodiscard]] std::string list(const Indexes& columns) const {
    Cells names;
    for (const std::size_t i : columns) names.push_back(names_[i]);
    return quoted_list(names);
  }

  /// The flags speak of the customers' file only.
  [[nodiscard]] std::string remedy(std::string_view flags) const {
    if (options_.role == Role::kCustomers) return fmt::format("Choose with {}.", flags);
    return "Name just one pair of columns x and y, or lon and lat.";
  }

  /// Whether most of the column's first values pass the test.
  template <class Test>
  [[nodiscard]] bool mostly(std::size_t column, const Test& test) const {
    int lead = 0;
    int seen = 0;
    for (const Cells& row : sample_.rows) {
      if (column >= row.size() || row[column].empty()) continue;
      lead += test(row[column]) ? 1 : -1;
      if (++seen == 50) break;
    }
    return seen > 0 && lead >= 0;
  }

  /// The numeric columns that have no use yet.
  [[nodiscard]] Indexes spare_numbers() const {
    return columns_where(names_, [&](std::size_t i) { return !used(i) && mostly(i, is_number); });
  }

  [[nodiscard]] bool used(std::size_t i) const {
    return schema_.x && (i == schema_.x->index || i == schema_.y->index);
  }

  void find_position() {
    const bool told = !options_.x.empty() || !options_.y.empty();
    if (sample_.has_shapes && !told) return;
    auto [x, y] = position_candidates(names_);
    const bool wants_shapes = options_.role == Role::kLines || options_.role == Role::kPolygons;
    if (!told && (x.empty() || wants_shapes) && find_wkt()) return;
    if (!options_.x.empty()) x = {find_column(names_, options_.x, sample_.source, "--x")};
    if (!options_.y.empty()) y = {find_column(names_, options_.y, sample_.source, "--y")};
    if (told && options_.y.empty() && mostly(x[0], parse_wkt)) {
      schema_.wkt = x[0];
      return;
    }
    if (sample_.numbered && !told) {
      const Indexes numbers = spare_numbers();
      if (numbers.size() < 2 || numbers.size() > 3) {
        refuse("{}: there is no header, and {}. Add a header such as x,y,weight. {}",
               sample_.source, counted(numbers.size(), "numeric column"),
               remedy("--x, --y and --weight, by number from 1"));
      }
      x = {numbers[0]};
      y = {numbers[1]};
      note(fmt::format("no header, so column {} is x and column {} is y.", x[0] + 1, y[0] + 1));
    }
    if (x.empty() || y.empty()) {
      refuse("{}: no columns for the position (x and y, lon and lat, or WKT) among {}. {}",
             sample_.source, quoted_list(names_), remedy("--x and --y, by name or number"));
    }
    if (x.size() > 1 || y.size() > 1) {
      refuse("{}: several columns could be the position: {} for x, and {} for y. {}",
             sample_.source, list(x), list(y), remedy("--x and --y"));
    }
    if (x == y)
      refuse("{}: x and y are both column {}. Name two columns.", sample_.source, list(x));
    schema_.x = {x[0]};
    schema_.y = {y[0]};
  }

  bool find_wkt() {
    const Indexes found = columns_where(names_, [&](auto i) { return mostly(i, parse_wkt); });
    if (found.size() > 1) {
      refuse("{}: the columns {} all hold shapes. {}", sample_.source, list(found),
             options_.role == Role::kCustomers ? "Choose with --x." : "Keep one.");
    }
    if (!found.empty()) schema_.wkt = found[0];
    return !found.empty();
  }

  void find_weight() {
    if (!options_.weight.empty()) {
      const auto is_none = [](const std::string& name) { return lower(name) == "none"; };
      if (is_none(options_.weight) && std::none_of(names_.begin(), names_.end(), is_none)) return;
      schema_.weight = {find_column(names_, options_.weight, sample_.source, "--weight")};
      return;
    }
    Indexes found = candidates(names_, kWeight, true);
    std::erase_if(found, [&](std::size_t i) { return used(i); });
    const Indexes numbers = found.empty() ? spare_numbers() : Indexes();
    for (const std::size_t i : numbers) {
      if ((sample_.numbered && options_.x.empty()) ||
          (has_word(names_[i], kWeight.words) && !has_word(names_[i], kNoAmount))) {
        found.push_back(i);
      }
    }
    if (found.size() > 1) {
      refuse("{}: the columns {} could each be the weight. Choose with --weight.", sample_.source,
             list(found));
    }
    if (found.empty()) {
      return note("no weight column, so each customer weighs 1." +
                  (numbers.empty() ? "" : " --weight can name one of " + list(numbers) + "."));
    }
    schema_.weight = {found[0]};
    if (squeezed(names_[found[0]]) != "weight") note("the weight is column " + list(found) + ".");
  }

  [[nodiscard]] bool named_as_angle(std::size_t i) const {
    return listed(squeezed(names_[i]), kLongitude.names) || has_word(names_[i], kLongitude.words) ||
           listed(squeezed(names_[i]), kLatitude.names) || has_word(names_[i], kLatitude.words);
  }

  [[nodiscard]] bool wkt_looks_like_degrees() const {
    std::array<std::vector<double>, 2> axes;
    for (const Cells& row : sample_.rows) {
      const auto shape = *schema_.wkt < row.size() ? parse_wkt(row[*schema_.wkt]) : std::nullopt;
      if (!shape || shape->empty()) continue;
      axes[0].push_back(shape->parts[0][0][0].x);
      axes[1].push_back(shape->parts[0][0][0].y);
    }
    return looks_like_degrees(axes[0], axes[1]);
  }

  void find_crs() {
    std::string& crs = schema_.crs;
    // A layer's system describes its shapes, not its columns.
    crs = !options_.crs.empty() ? options_.crs : schema_.x ? "" : sample_.crs;
    const bool angles =
        schema_.x && named_as_angle(schema_.x->index) && named_as_angle(schema_.y->index);
    const std::string& shared = options_.shared_crs;
    if (crs.empty() && (angles || (schema_.wkt && wkt_looks_like_degrees()))) {
      crs = !shared.empty() && describe_crs(shared).degrees ? shared : kLonLat;
      if (!options_.planar && crs != shared) {
        note(fmt::format("{} read as longitude and latitude (WGS 84).",
                         angles ? list({schema_.x->index, schema_.y->index}) + " are"
                                : list({*schema_.wkt}) + " is"));
      }
    }
    if (crs.empty()) crs = shared;
    schema_.degrees = !crs.empty() && !options_.planar && describe_crs(crs).degrees;
  }

  /// The decimal mark that these columns show, or kUnknown if they show both.
  [[nodiscard]] std::optional<Marks> shown(const std::vector<NumberColumn*>& columns) const {
    std::optional<Marks> found;
    for (const NumberColumn* column : columns) {
      for (const Cells& row : sample_.rows) {
        if (column->index >= row.size()) continue;
        const std::string& cell = row[column->index];
        std::optional<Marks> marks = marks_shown(cell);
        if (column->marks == Marks::kDegrees && cell.find_first_of(".,") != std::string::npos) {
          marks = cell.find(',') == std::string::npos ? Marks::kPoint : Marks::kComma;
        }
        if (marks && found && marks != found) return Marks::kUnknown;
        if (marks) found = marks;
      }
    }
    return found;
  }

  void find_marks() {
    const std::string& told = options_.decimal;
    if (!told.empty() && !listed(told, "point comma . ,")) {
      refuse("--decimal {} is unknown. Use point or comma.", io::quoted(told));
    }
    std::vector<NumberColumn*> columns;
    for (auto* column : {&schema_.x, &schema_.y, &schema_.weight}) {
      if (!*column) continue;
      NumberColumn& number = **column;
      if (number.index < sample_.typed.size() && sample_.typed[number.index]) continue;
      if (schema_.degrees && column != &schema_.weight) number.marks = Marks::kDegrees;
      columns.push_back(&number);
    }
    for (NumberColumn* column : columns) {
      if (column->marks == Marks::kDegrees) continue;
      std::optional<Marks> marks = shown({column});
      if (!marks) marks = shown(columns);
      if (marks == Marks::kUnknown && sample_.usual_marks == Marks::kPoint) marks = Marks::kPoint;
      if (!told.empty()) marks = listed(told, "comma ,") ? Marks::kComma : Marks::kPoint;
      if (options_.from_workbook && marks == Marks::kComma) marks = sheet_marks(*column, columns);
      column->marks = marks.value_or(sample_.usual_marks);
      if (!marks && column->marks == Marks::kPoint) note_thousands(column->index);
    }
  }

  /// The first cell of a column that passes the test, or null.
  template <class Test>
  [[nodiscard]] const std::string* first_cell(std::size_t column, const Test& test) const {
    for (const Cells& row : sample_.rows) {
      if (column < row.size() && test(row[column])) return &row[column];
    }
    return nullptr;
  }

  /// A decimal comma is for a sheet's texts only, but GDAL does not say which cells those are.
  [[nodiscard]] Marks sheet_marks(NumberColumn& column,
                                  const std::vector<NumberColumn*>& columns) const {
    const auto has_comma = [&](const NumberColumn* each) {
      return first_cell(each->index, [](const std::string& cell) {
               return cell.find(',') != std::string::npos || marks_shown(cell) == Marks::kComma;
             }) != nullptr;
    };
    // A second file only inherits --decimal, which is then no sign of texts in it.
    const bool inherited =
        options_.role != Role::kCustomers && std::ranges::none_of(columns, has_comma);
    if (inherited || (!has_comma(&column) && shown({&column}) == Marks::kPoint)) {
      return Marks::kPoint;
    }
    const std::string* doubtful = first_cell(column.index, [](const std::string& cell) {
      return parse_double(cell) && plain_number(cell, Marks::kUnknown).ambiguous;
    });
    if (doubtful != nullptr) {
      options_.notify(Severity::kWarning,
                      fmt::format("{}: the point in {}, in column {}, is read as thousands. If the "
                                  "cell is a decimal, store all the sheet's numbers as numbers.",
                                  sample_.source, io::quoted(*doubtful), list({column.index})));
    }
    return Marks::kComma;
  }

  void note_thousands(std::size_t column) const {
    const std::string* doubtful = first_cell(column, [](const std::string& cell) {
      return plain_number(cell, Marks::kPlain).ambiguous;
    });
    if (doubtful == nullptr) return;
    note(fmt::format("the comma in {} is read as thousands. If not, use --decimal comma.",
                     io::quoted(*doubtful)));
  }

  const Sample& sample_;
  const ReadOptions& options_;
  const Cells& names_;
  Schema schema_;
};

}  // namespace

Schema detect_schema(const Sample& sample, const ReadOptions& options) {
  return Detector(sample, options).detect();
}

bool names_position(const Cells& row, const InputOptions& options) {
  const auto any = [&](const auto& test) { return std::any_of(row.begin(), row.end(), test); };
  if (!options.x.empty() && !is_number(options.x)) {
    return any([&](const auto& cell) { return lower(to_utf8(cell)) == lower(options.x); });
  }
  return !position_candidates(row)[0].empty() ||
         any([](const auto& cell) { return listed(squeezed(cell), kShapeNames); });
}

std::size_t find_column(const Cells& names, const std::string& wanted, const std::string& source,
                        std::string_view option) {
  Indexes found = columns_where(names, [&](std::size_t i) { return names[i] == wanted; });
  if (found.empty()) {
    found = columns_where(names, [&](auto i) { return lower(names[i]) == lower(trim(wanted)); });
  }
  if (found.empty()) {
    found = columns_where(names, [&](std::size_t i) { return std::to_string(i + 1) == wanted; });
  }
  if (found.empty()) {
    refuse("{}: {} {} is no column. The columns are {}.", source, option, io::quoted(wanted),
           quoted_list(names));
  }
  if (found.size() > 1) {
    refuse("{}: columns {} and {} are both named {}. Give {} the number instead.", source,
           found[0] + 1, found[1] + 1, io::quoted(wanted), option);
  }
  return found[0];
}

}  // namespace standoff::io
