#pragma once

// What a map shows, whatever its format. Nothing here is exact, and nothing flows back to a result.

#include <optional>
#include <string>
#include <vector>

#include "report/formats.h"
#include "report/map/style.h"

namespace standoff::report::map {

/// A customer, or several neighbours whom the same side wins.
struct Dot {
  Point at;
  double weight = 0;
  std::uint32_t count = 0;
  /// The heaviest of them.
  std::uint32_t row = 0;
  Side side = Side::kNobody;
};

/// The customers within a box, heaviest first.
struct Dots {
  io::Box box;
  std::vector<Dot> list;
  /// The side of the squares within which customers are merged, or 0.
  double cell = 0;
  /// The radius of weight 1, in pixels, where `across` of the plane takes kNominalPixels.
  double unit_radius = 0;
  double across = 0;
  /// What their sizes show.
  std::string weight_noun{};
};
inline constexpr double kNominalPixels = 700;

struct Item {
  io::Shape shape;
  /// Written beside it, where there is room.
  std::string label{};
  /// Its tooltip.
  std::string title{};
  std::vector<Fact> facts{};
  /// The colour of its lines, where that is not its layer's.
  std::string_view stroke{};
};

/// The things of one role: an entry of the legend.
struct Layer {
  std::string role;
  std::string label;
  Style style;
  std::vector<Item> items{};
};

struct View {
  std::string title;
  io::Box box;
  /// Written after the title.
  std::string remark{};
};

struct Table {
  struct Cell {
    std::string text;
    /// Set where the cell sorts as a number.
    std::optional<double> number{};
  };
  struct Row {
    std::vector<Cell> cells;
    std::optional<Point> site{};
    std::optional<Point> reply{};
  };

  std::string title;
  /// The first three make sense alone.
  std::vector<std::string> columns;
  std::vector<Row> rows;
  /// With those that were left out.
  std::size_t all_rows = 0;
};

struct Caption {
  /// The result in a sentence.
  std::string headline;
  /// The details that state the question. `facts` has the others.
  std::vector<std::string> setting;
  std::vector<Fact> facts;
  std::vector<std::string> notes;
};

/// The most that a model holds.
struct Budget {
  /// In each set of dots.
  std::size_t dots;
  /// In each layer.
  std::size_t markers;
  std::size_t corners;
  std::size_t rows;

  [[nodiscard]] Budget split(std::size_t ways) const;
};

struct MapModel {
  Caption caption;
  const io::Dataset* market = nullptr;
  /// Who wins each customer. Empty where the answer does not say.
  std::vector<Side> sides;
  std::array<Party, 3> parties;
  /// From the bottom up.
  std::vector<Layer> layers;
  /// The market, then ever closer views of the answer.
  std::vector<View> views;
  std::optional<Table> table;

  /// Null if there is none.
  [[nodiscard]] const Layer* find(std::string_view role) const;
  /// Where the first of that role is.
  [[nodiscard]] std::optional<Point> position(std::string_view role) const;
};

/// Draws on `answer`, which is one market's and must outlive the model. With `quick`, it leaves
/// out the overlays that need a search.
[[nodiscard]] MapModel compose(const Answer& answer, const Budget& budget, bool quick,
                               const WriteOptions& options);

}  // namespace standoff::report::map
