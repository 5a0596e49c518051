#include "io/table/schema.h"

#include <algorithm>
#include <array>

#include "io/geo/crs.h"
#include "io/table/marks.h"

namespace standoff::io {
namespace {

class Detector {
 public:
  Detector(const Sample& sample, const ReadOptions& options)
      : sample_(sample), options_(options), names_(sample.names) {}

  Schema detect() {
    schema_.source = sample_.source;
    schema_.row_noun = sample_.row_noun;
    schema_.names = names_;
    schema_.numbered = sample_.numbered;
    find_position();
    if (options_.role == Role::kCustomers) find_weight();
    find_crs();
    find_marks(sample_, options_, schema_);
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

  void warn(const std::string& text) const {
    options_.notify(Severity::kWarning, sample_.source + ": " + text);
  }

  [[nodiscard]] std::string x_and_y() const {
    return options_.flag("x") + " and " + options_.flag("y");
  }

  [[nodiscard]] static std::string_view cell(const Cells& row, std::size_t column) {
    return column < row.size() ? std::string_view(row[column]) : std::string_view();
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

  /// The numeric columns that have no use yet. A formula stands for the number that it lacks.
  [[nodiscard]] Indexes spare_numbers() const {
    const auto numeric = [](const std::string& text) {
      return is_number(text) || is_formula(text);
    };
    return columns_where(names_, [&](std::size_t i) { return !used(i) && mostly(i, numeric); });
  }

  [[nodiscard]] bool used(std::size_t i) const {
    return (schema_.x && (i == schema_.x->index || i == schema_.y->index)) ||
           (schema_.place && i == schema_.place->index) || (sample_.row_names && i == 0);
  }

  [[nodiscard]] bool is_weight(std::size_t i) const {
    const std::string& told = options_.weight;
    if (told.empty() || lower(told) == "none")
      return options_.role == Role::kCustomers && names_weight(names_[i]);
    return i == find_column(names_, told, sample_.source, "--weight");
  }

  void find_position() {
    const bool told = !options_.x.empty() || !options_.y.empty();
    if (sample_.has_shapes && !told) return;
    auto [x, y] = position_candidates(names_);
    const bool wants_shapes = options_.role == Role::kLines || options_.role == Role::kPolygons;
    const bool shapes_only = wants_shapes || (options_.role == Role::kShapes && !x.empty());
    if (!told && (x.empty() || shapes_only) && find_place(shapes_only)) return;
    if (!options_.x.empty())
      x = {find_column(names_, options_.x, sample_.source, options_.flag("x"))};
    if (!options_.y.empty())
      y = {find_column(names_, options_.y, sample_.source, options_.flag("y"))};
    if (told && (options_.x.empty() || options_.y.empty() || x == y)) {
      const std::size_t column = options_.x.empty() ? y[0] : x[0];
      if (mostly(column, parse_place)) return take_place(column);
      // The other axis is of the same kind.
      Indexes& other = options_.x.empty() ? x : y;
      const auto unlike = [&](auto i) {
        return names_angle(names_[i]) != names_angle(names_[column]);
      };
      if (!std::ranges::all_of(other, unlike)) std::erase_if(other, unlike);
    }
    if (sample_.numbered && !told) {
      const Indexes numbers = position_by_order();
      x = {numbers[0]};
      y = {numbers[1]};
    }
    if (options_.any_two_columns && !told && x.empty()) {
      Indexes numbers = spare_numbers();
      std::erase_if(numbers, [&](std::size_t i) { return is_weight(i); });
      if (numbers.size() == 2) {
        x = {numbers[0]};
        y = {numbers[1]};
        note(fmt::format("column {} is x and column {} is y.", list(x), list(y)));
      }
    }
    if (x.empty() || y.empty()) {
      schema_.positioned = false;
      if (options_.positions_optional && !told) return;
      refuse_no_position();
    }
    if (!all_equal(x) || !all_equal(y)) {
      refuse("{}: several columns could be the position: {} for x, and {} for y. Choose with {}.",
             sample_.source, list(x), list(y), x_and_y());
    }
    if (x[0] == y[0]) {
      refuse("{}: x and y are both column {}. Name two columns.", sample_.source, list({x[0]}));
    }
    schema_.x = {x[0]};
    schema_.y = {y[0]};
  }

  /// GIS programs write the position again as X and Y, perhaps with other digits at the end.
  [[nodiscard]] bool all_equal(const Indexes& columns) const {
    // A tolerance: about a centimetre, in degrees.
    constexpr double kSame = 1e-7;
    const auto value = [](std::string_view text) {
      return parse_double(plain_number(text, Marks::kDegrees).text);
    };
    for (std::size_t i = 1; i < columns.size(); ++i) {
      for (const Cells& row : sample_.rows) {
        const auto a = value(cell(row, columns[0]));
        const auto b = value(cell(row, columns[i]));
        if (a && b ? std::abs(*a - *b) > kSame : a != b) return false;
      }
    }
    return true;
  }

  [[noreturn]] void refuse_no_position() const {
    for (std::size_t i = 0; i < names_.size() && !sample_.rows.empty(); ++i) {
      const std::string_view code = unread_code(names_[i], cell(sample_.rows[0], i));
      if (code.empty()) continue;
      refuse(
          "{}: no columns for the position among {}. Column {} seems to hold {} codes, which are "
          "not read. Add their longitudes and latitudes as columns, or choose others with {}.",
          sample_.source, quoted_list(names_), list({i}), code, x_and_y());
    }
    refuse(
        "{}: no columns for the position (x and y, lon and lat, or WKT) among {}. Choose with {}, "
        "by name or number.",
        sample_.source, quoted_list(names_), x_and_y());
  }

  /// The numeric columns of a table that has no header.
  [[nodiscard]] Indexes position_by_order() const {
    Indexes numbers = spare_numbers();
    if (numbers.size() < 2 || numbers.size() > 3) {
      refuse(
          "{}: there is no header, and {}. Add a header such as x,y,weight. Choose with {}{}, "
          "by number from 1.",
          sample_.source, counted(numbers.size(), "numeric column"), x_and_y(),
          options_.role == Role::kCustomers ? " and --weight" : "");
    }
    note(fmt::format("no header, so column {} is x and column {} is y.", numbers[0] + 1,
                     numbers[1] + 1));
    if (counts_rows(sample_.rows, numbers[0])) {
      warn(fmt::format(
          "column {} is read as x, but looks like row numbers. If it is, {}.", numbers[0] + 1,
          numbers.size() == 2 ? "the table has no positions"
                              : fmt::format("use {} {} and {} {}", options_.flag("x"),
                                            numbers[1] + 1, options_.flag("y"), numbers[2] + 1)));
    }
    return numbers;
  }

  /// The first place in a column that mostly holds them.
  [[nodiscard]] std::optional<Place> first_place(std::size_t column) const {
    if (!mostly(column, parse_place)) return std::nullopt;
    for (const Cells& row : sample_.rows) {
      if (auto place = parse_place(cell(row, column))) return place;
    }
    return std::nullopt;
  }

  /// Takes the column of the best form, and of several grids the finest.
  bool find_place(bool shapes_only) {
    const bool in_order = sample_.numbered && spare_numbers().size() >= 2;
    std::pair<PlaceForm, double> best;
    Indexes found;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      const std::optional<Place> place = first_place(i);
      if (!place || ((shapes_only || in_order) && place->form > PlaceForm::kPostgis)) continue;
      const std::pair rank(place->form, place->side);
      if (found.empty() || rank < best) found.clear();
      if (found.empty() || rank == best) found.push_back(i);
      if (found[0] == i) best = rank;
    }
    if (found.size() > 1) {
      refuse("{}: the columns {} all hold {}. Choose with {}{}.", sample_.source, list(found),
             best.first > PlaceForm::kPostgis ? "positions" : "shapes", options_.flag("x"),
             best.first == PlaceForm::kPair
                 ? fmt::format(", or with {} if the latitude comes first", options_.flag("y"))
                 : "");
    }
    if (!found.empty()) take_place(found[0]);
    return !found.empty();
  }

  void take_place(std::size_t column) {
    const Place first = first_place(column).value_or(Place());
    PlaceColumn& place = schema_.place.emplace(PlaceColumn{column, first.form, first.epsg});
    std::array<std::vector<double>, 2> axes;
    for (const Cells& row : sample_.rows) {
      const std::optional<Place> each = parse_place(cell(row, column));
      if (!each || each->shape.empty()) continue;
      if (place.epsg == 0 && place.form != PlaceForm::kGridCode) place.epsg = each->epsg;
      axes[0].push_back(each->shape.parts[0][0][0].x);
      axes[1].push_back(each->shape.parts[0][0][0].y);
    }
    if (place.form == PlaceForm::kGridCode) {
      note(fmt::format(
          "the codes in {} are read as the centres of their cells{}.", list({column}),
          place.epsg != 0 && options_.crs.empty() ? fmt::format(", in EPSG:{}", place.epsg) : ""));
    }
    place_in_degrees_ = looks_like_degrees(axes[0], axes[1]);
    if (place.form != PlaceForm::kPair) return;
    place_in_degrees_ = place_in_degrees_ || first.lettered;
    if (!first.lettered) order_pairs(place, axes);
  }

  /// Maps give the latitude first, and programs the longitude.
  void order_pairs(PlaceColumn& place, const std::array<std::vector<double>, 2>& axes) {
    const std::string name = squeezed(names_[place.index]);
    const std::size_t lat = name.find("lat");
    const std::size_t lon = std::min(name.find("lon"), name.find("lng"));
    const bool named = std::max(lat, lon) != std::string::npos || name.starts_with("geopoint");
    // How many more rows are angles with the latitude first than with it last.
    std::int64_t lead = 0;
    std::size_t angles = 0;
    for (std::size_t i = 0; i < axes[0].size(); ++i) {
      const bool first = is_lon_lat({axes[1][i], axes[0][i]});
      const bool last = is_lon_lat({axes[0][i], axes[1][i]});
      lead += static_cast<int>(first) - static_cast<int>(last);
      angles += static_cast<std::size_t>(first || last);
    }
    const bool in_plane = options_.crs.empty()
                              ? 2 * angles <= axes[0].size() || has_word(name, "xy")
                              : !describe_crs(options_.crs).degrees;
    const bool told = options_.x.empty() != options_.y.empty();
    place_in_degrees_ = !in_plane;
    place.y_first = named ? lat <= lon : told ? options_.x.empty() : !in_plane && lead >= 0;
    const std::string order = fmt::format("the pairs in {} are read as {}.", list({place.index}),
                                          in_plane        ? (place.y_first ? "y, x" : "x, y")
                                          : place.y_first ? "latitude, longitude"
                                                          : "longitude, latitude");
    if (named || told || in_plane || lead != 0) return note(order);
    warn(fmt::format("{} If the longitude comes first, use {} {}; if not, {} {}.", order,
                     options_.flag("x"), list({place.index}), options_.flag("y"),
                     list({place.index})));
  }

  void find_weight() {
    if (!options_.weight.empty()) {
      const auto is_none = [](const std::string& name) { return lower(name) == "none"; };
      if (is_none(options_.weight) && std::none_of(names_.begin(), names_.end(), is_none)) return;
      schema_.weight = {find_column(names_, options_.weight, sample_.source, "--weight")};
      return;
    }
    Indexes passed_over;
    const auto amount = [&](std::size_t i) {
      if (names_no_amount(names_[i])) passed_over.push_back(i);
      return !names_no_amount(names_[i]);
    };
    Indexes found = columns_where(
        names_, [&](auto i) { return !used(i) && names_weight(names_[i]) && amount(i); });
    const Indexes numbers = found.empty() ? spare_numbers() : Indexes();
    for (const std::size_t i : numbers) {
      if ((sample_.numbered && options_.x.empty()) ||
          (!names_weight(names_[i]) && mentions_weight(names_[i]) && amount(i))) {
        found.push_back(i);
      }
    }
    if (!passed_over.empty() && (found.empty() || names_weight(names_[passed_over[0]]))) {
      options_.misread(fmt::format("took column {} for the weight", list({passed_over[0]})));
    }
    if (found.size() > 1) {
      refuse("{}: the columns {} could each be the weight. Choose with --weight.", sample_.source,
             list(found));
    }
    if (found.empty()) {
      const std::string text =
          "no weight column, so each customer weighs 1." +
          (numbers.empty() ? "" : " --weight can name one of " + list(numbers) + ".");
      if (passed_over.empty()) return note(text);
      return warn(fmt::format("{} {} seems to be a density, rate or code, and no amount.", text,
                              list({passed_over[0]})));
    }
    schema_.weight = {found[0]};
    if (squeezed(names_[found[0]]) != "weight") note("the weight is column " + list(found) + ".");
  }

  void find_crs() {
    if (!schema_.positioned) return;
    std::string& crs = schema_.crs;
    const std::optional<PlaceColumn>& place = schema_.place;
    // A layer's system describes its shapes, not its columns.
    crs = !options_.crs.empty() ? options_.crs : schema_.x ? "" : sample_.crs;
    if (options_.crs.empty() && place && place->epsg != 0) {
      crs = stated_crs(fmt::format("EPSG:{}", place->epsg), sample_.source, options_);
    }
    const bool angles =
        schema_.x && names_angle(names_[schema_.x->index]) && names_angle(names_[schema_.y->index]);
    const std::string& shared = options_.shared_crs;
    if (crs.empty() && (angles || place_in_degrees_)) {
      crs = !shared.empty() && describe_crs(shared).degrees ? shared : kLonLat;
      if (!options_.planar && crs != shared) {
        note(fmt::format("{} read as longitude and latitude (WGS 84).",
                         angles ? list({schema_.x->index, schema_.y->index}) + " are"
                                : list({place->index}) + " is"));
      }
    }
    if (crs.empty()) crs = shared;
    schema_.degrees = !crs.empty() && !options_.planar && describe_crs(crs).degrees;
  }

  const Sample& sample_;
  const ReadOptions& options_;
  const Cells& names_;
  Schema schema_;
  bool place_in_degrees_ = false;
};

}  // namespace

Layer Schema::empty_layer() const {
  Layer layer;
  layer.source = source;
  layer.crs = crs;
  layer.positioned = positioned;
  if (x && y && !numbered) layer.position_names = {names[x->index], names[y->index]};
  if (weight && !numbered) layer.weight_name = names[weight->index];
  return layer;
}

bool counts_rows(const std::vector<Cells>& rows, std::size_t column) {
  // Judgements: fewer rows may count by chance, and later ones may start again in a new section.
  constexpr std::size_t kLeast = 3;
  constexpr std::size_t kMost = 5;
  const auto counts_from = [&](std::size_t start) {
    std::size_t run = 0;
    while (run < std::min(rows.size(), kMost) && column < rows[run].size() &&
           rows[run][column] == std::to_string(start + run)) {
      ++run;
    }
    // A line of words ends a section.
    return run >= kLeast &&
           (run == std::min(rows.size(), kMost) || rows[run].size() != rows[0].size());
  };
  return counts_from(0) || counts_from(1);
}

std::string stated_crs(const std::string& crs, const std::string& source,
                       const ReadOptions& options) {
  if (!options.crs.empty()) return options.crs;
  try {
    return describe_crs(crs).id;
  } catch (const InputError&) {
    if (options.planar) return "";
    refuse("{}: its coordinate system {} is unknown. Name it with {}.", source, io::quoted(crs),
           options.flag("crs"));
  }
}

Schema detect_schema(const Sample& sample, const ReadOptions& options) {
  return Detector(sample, options).detect();
}

}  // namespace standoff::io
