#include "io/table/marks.h"

#include <algorithm>

namespace standoff::io {
namespace {

constexpr auto kNone = std::string::npos;

/// Numbers such as 12.500, whose one mark may start decimals or a group of thousands.
struct Doubts {
  std::size_t count = 0;
  std::string first;
  /// Some end in a zero, as decimals do only where every number has as many places.
  bool padded = false;
  /// The largest, read as a decimal.
  double largest = 0;
};

/// What the sampled cells of some columns show.
struct Evidence {
  /// The numbers that can only have this decimal mark.
  std::size_t points = 0;
  std::size_t commas = 0;
  Doubts with_point;
  Doubts with_comma;
  /// Of the numbers that have no mark.
  double largest_whole = 0;

  void add(const Sample& sample, std::size_t column, bool degrees) {
    for (const Cells& row : sample.rows) {
      if (column < row.size()) add(row[column], degrees);
    }
  }

  void add(const std::string& cell, bool degrees) {
    const bool comma = cell.find(',') != kNone;
    if (!comma && cell.find('.') == kNone) {
      largest_whole = std::max(largest_whole, std::abs(parse_double(cell).value_or(0)));
    } else if (degrees) {
      ++(comma ? commas : points);
    } else if (const std::optional<Marks> marks = marks_shown(cell)) {
      ++(marks == Marks::kComma ? commas : points);
    } else if (plain_number(cell, Marks::kUnknown).ambiguous) {
      Doubts& doubts = comma ? with_comma : with_point;
      if (doubts.count++ == 0) doubts.first = cell;
      doubts.padded = doubts.padded || cell.ends_with('0');
      const auto decimal = parse_double(plain_number(cell, Marks::kDegrees).text);
      doubts.largest = std::max(doubts.largest, std::abs(decimal.value_or(0)));
    }
  }

  /// kUnknown if both marks show.
  [[nodiscard]] std::optional<Marks> shown() const {
    if (points == 0 && commas == 0) return std::nullopt;
    return commas == 0 ? Marks::kPoint : points == 0 ? Marks::kComma : Marks::kUnknown;
  }
};

/// The marks that --decimal gives a column. It does not spoil one that plainly has the other mark.
std::optional<Marks> told_marks(const ReadOptions& options, const Evidence& own) {
  if (options.decimal.empty()) return std::nullopt;
  if (!listed(options.decimal, "point comma . ,")) {
    refuse("--decimal {} is unknown. Use point or comma.", io::quoted(options.decimal));
  }
  const bool plain = own.shown() && own.shown() != Marks::kUnknown &&
                     own.points + own.commas >= own.with_point.count + own.with_comma.count;
  if (plain) return own.shown();
  return listed(options.decimal, "comma ,") ? Marks::kComma : Marks::kPoint;
}

Marks usual_or(std::optional<Marks> shown, const Sample& sample) {
  const bool both = shown == Marks::kUnknown && sample.usual_marks == Marks::kPoint;
  return both ? Marks::kPoint : shown.value_or(sample.usual_marks);
}

/// A column that shows no mark of its own borrows `marks`. If its numbers then look like groups of
/// thousands that are read as decimals, this warns, or gives kUnknown so that they are refused.
Marks check_borrowed(Marks marks, const Evidence& own, const std::string& name, bool is_weight,
                     bool from_angles, const Sample& sample, const ReadOptions& options) {
  constexpr double kThousand = 1000;
  // A judgement: beside decimals that are all smaller, a whole number this large is out of place.
  constexpr double kLargeWhole = 100;
  const Doubts& doubts = marks == Marks::kComma ? own.with_comma : own.with_point;
  if (marks == Marks::kUnknown || doubts.count == 0 || own.largest_whole >= kThousand) return marks;
  const bool mixed = own.largest_whole > 0;
  const bool likely =
      (mixed && doubts.padded) || own.largest_whole >= std::max(kLargeWhole, doubts.largest) ||
      // Angles are written with points even where other numbers are not.
      (from_angles && marks == Marks::kPoint && sample.usual_marks == Marks::kUnknown);
  if (is_weight && likely) {
    options.misread(fmt::format("took {} for a decimal, though it may be in thousands",
                                io::quoted(doubts.first)));
    return Marks::kUnknown;
  }
  if (is_weight ? names_head_count(name) || (mixed && own.largest_whole > doubts.largest)
                : mixed && doubts.padded) {
    options.notify(
        Severity::kWarning,
        fmt::format("{}: {} in column {} is read as a decimal. If it is in thousands, use "
                    "--decimal {}.",
                    sample.source, io::quoted(doubts.first), io::quoted(name),
                    marks == Marks::kComma ? "point" : "comma"));
  }
  return marks;
}

}  // namespace

void find_marks(const Sample& sample, const ReadOptions& options, Schema& schema) {
  std::vector<std::pair<NumberColumn*, Evidence>> columns;
  Evidence all;
  bool from_angles = true;
  static_cast<void>(told_marks(options, all));
  for (auto* column : {&schema.x, &schema.y, &schema.weight}) {
    if (!*column) continue;
    NumberColumn& number = **column;
    if (number.index < sample.typed.size() && sample.typed[number.index]) continue;
    const bool angle = schema.degrees && column != &schema.weight;
    Evidence own;
    own.add(sample, number.index, angle);
    all.points += own.points;
    all.commas += own.commas;
    from_angles = from_angles && (angle || !own.shown());
    if (angle) {
      number.marks = Marks::kDegrees;
    } else {
      columns.emplace_back(&number, std::move(own));
    }
  }
  for (const auto& [column, own] : columns) {
    if (const std::optional<Marks> told = told_marks(options, own)) {
      column->marks = *told;
      continue;
    }
    column->marks = usual_or(own.shown() ? own.shown() : all.shown(), sample);
    if (own.shown()) continue;
    column->marks =
        check_borrowed(column->marks, own, schema.names[column->index],
                       schema.weight && column == &*schema.weight, from_angles, sample, options);
    if (!all.shown() && column->marks == Marks::kPoint && own.with_comma.count > 0) {
      options.notify(Severity::kNote,
                     fmt::format("{}: the comma in {} is read as thousands. If not, use --decimal "
                                 "comma.",
                                 sample.source, io::quoted(own.with_comma.first)));
    }
  }
}

Marks common_marks(const Sample& sample, const ReadOptions& options, const Indexes& columns) {
  Evidence all;
  for (const std::size_t column : columns) all.add(sample, column, false);
  return told_marks(options, all).value_or(usual_or(all.shown(), sample));
}

std::string ambiguity(std::string_view cell) {
  return fmt::format(
      "{} may hold decimals or thousands. Settle it with --decimal point for {}, or --decimal "
      "comma "
      "for {}",
      io::quoted(cell), plain_number(cell, Marks::kPoint).text,
      plain_number(cell, Marks::kComma).text);
}

}  // namespace standoff::io
