#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/buffer.h"
#include "io/shape.h"
#include "io/text.h"
#include "market/buffer.h"
#include "standoff/market.h"
#include "standoff/options.h"

namespace standoff::io {

/// What a user can say about a file. An empty text means "detect it".
struct InputOptions {
  std::string x{};
  std::string y{};
  std::string weight{};
  std::string layer{};
  std::string crs{};
  std::string decimal{};
  std::string encoding{};
  bool planar = false;
  bool skip_invalid = false;
};

/// The options that are texts, by their name as flags and in results.
inline constexpr std::array<std::pair<std::string_view, std::string InputOptions::*>, 7>
    kInputTexts = {{{"x", &InputOptions::x},
                    {"y", &InputOptions::y},
                    {"weight", &InputOptions::weight},
                    {"layer", &InputOptions::layer},
                    {"crs", &InputOptions::crs},
                    {"decimal", &InputOptions::decimal},
                    {"encoding", &InputOptions::encoding}}};

/// What a file is read for.
enum class Role {
  kCustomers,  ///< Weighted points. Other shapes become their centroids.
  kSites,      ///< The same without weights.
  kLines,
  kPolygons,
  kShapes,  ///< Points, lines and polygons alike.
};

struct ReadOptions : InputOptions {
  Role role = Role::kCustomers;
  /// The option that names a second file, such as "outlets". Empty for the customers.
  std::string option{};
  /// A table with no columns for the position is no error: see `Layer::positioned`.
  bool positions_optional = false;
  /// Where no column has a usual name of the position, two spare numeric columns are x and y.
  bool any_two_columns = false;
  /// Keep the text of every row, which takes time and memory.
  bool keep_columns = false;
  /// Take a raster's 32-bit floats at their own values. Only `verify` needs this.
  bool binary_floats = false;
  /// The system of a second file that states none.
  std::string shared_crs{};
  /// Only the threads and the hooks are used.
  Options run{};
  Notify notify = [](Severity, const std::string&) {};
  /// Hears what the first release got wrong in this input, as the end of a sentence that starts
  /// "That release". `verify` explains with it why a result saved then is rejected now.
  std::function<void(const std::string&)> misread = [](const std::string&) {};

  /// The flag that sets "x", "y", "layer" or "crs" for this file, such as "--outlets-x".
  [[nodiscard]] std::string flag(std::string_view name) const {
    return fmt::format("--{}{}{}", option, option.empty() ? "" : "-", name);
  }
};

/// A file's own columns, as UTF-8 text.
class Columns {
 public:
  std::vector<std::string> names;

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    const std::size_t at = row * names.size() + column;
    const std::size_t start = at == 0 ? 0 : ends_[at - 1];
    return std::string_view(text_).substr(start, ends_[at] - start);
  }
  /// Cells are added row by row.
  void add_cell(std::string_view text) { ends_.push_back((text_ += text).size()); }
  void append(const Columns& other);
  void truncate(std::size_t rows);

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

/// The rows of one file, in order. Everything that has a value for each row may also be empty.
struct Layer {
  /// The file's name, for messages.
  std::string source;
  /// Each row's position: its point, or its shape's centroid.
  Buffer x;
  Buffer y;
  /// Those two hold the positions times 10^`decimals`. It is 0 except in a `Dataset`.
  int decimals = 0;
  /// False if the table has no positions, so that `x` and `y` are all zero.
  bool positioned = true;
  Buffer weights;
  /// The same weights in units of 10^`weight_exponent`, where doubles cannot hold their digits.
  /// A large `Dataset` has only these.
  standoff::Buffer<std::int64_t> weight_units;
  int weight_exponent = 0;
  /// In order, the rows whose typed weight has digits that neither form holds.
  std::vector<std::size_t> rounded_rows;
  /// The weights lost digits in some other way than `rounded_rows` records.
  bool weights_rounded = false;
  /// Some weight is the shortest decimal of a 32-bit float, and not that float's own value.
  bool floats_shortened = false;
  /// Set for the roles kLines, kPolygons and kShapes.
  std::vector<Shape> shapes;
  /// Set with `keep_columns`.
  Columns columns;
  /// The coordinates' system as PROJ reads it, with x first. Empty if it is unknown.
  std::string crs;
  /// The columns' names in the header. Each is empty if there is no such column, or no header.
  std::array<std::string, 2> position_names;
  std::string weight_name;
  /// The rows that `skip_invalid` dropped.
  std::int64_t skipped = 0;

  [[nodiscard]] std::size_t size() const { return x.size(); }
  [[nodiscard]] Point position(std::size_t row) const {
    return decimals == 0 ? Point{x[row], y[row]} : customers().position(row);
  }
  [[nodiscard]] double weight(std::size_t row) const {
    return !weights.empty() ? weights[row] : weight_units.empty() ? 1 : weight_of_units(row);
  }
  /// One coordinate of every position, such as `&Point::x`.
  [[nodiscard]] std::vector<double> coordinates(double Point::*axis) const;
  /// The weight with every digit.
  [[nodiscard]] std::string weight_text(std::size_t row) const;
  /// A view for the solver.
  [[nodiscard]] Customers customers() const;
  [[nodiscard]] Layer subset(std::span<const std::size_t> rows) const;

 private:
  [[nodiscard]] double weight_of_units(std::size_t row) const;
};

}  // namespace standoff::io
