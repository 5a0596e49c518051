#include "io/roads/lines.h"

#include <algorithm>
#include <map>

#include "io/number.h"

namespace standoff::io {
namespace {

/// The class that a line has when its layer has no classes.
constexpr std::string_view kPlainClass = "residential";

/// Presents a layer's columns as OpenStreetMap's tags.
class LineTags {
 public:
  LineTags(const Layer& lines, Mode mode) : lines_(lines), mode_(mode) {
    for (const char* key : {"access", "foot", "vehicle", "motor_vehicle", "motorcar", "sidewalk",
                            "area", "junction", "maxspeed"}) {
      std::string name = key;
      std::erase(name, '_');
      if (const auto found = column(name)) tag_columns_[key] = *found;
    }
    class_ = column("highway fclass");
    if (class_ && !any_cell(*class_, is_road_class)) class_.reset();
    if (mode == Mode::kWalk) return;
    direction_ = column("oneway direction");
    speed_ = column("speed speedkph speedkmh kph kmh speedmph mph");
    if (!direction_) return;
    const auto has = [&](std::string_view values) {
      return any_cell(*direction_, [&](auto cell) { return listed(lower(cell), values); });
    };
    from_to_letters_ = has("b") || column("fclass");
    n_closes_ = has("ft tf");
  }

  [[nodiscard]] Passage passage(std::size_t row) const {
    Passage passage = street_passage(
        [&](std::string_view key) -> std::string_view {
          if (key == "highway") return class_ ? road_class(row) : kPlainClass;
          if (key == "oneway") return direction_ ? oneway(row) : "";
          const auto found = tag_columns_.find(key);
          return found == tag_columns_.end() ? "" : cell(row, found->second);
        },
        mode_);
    if (speed_ && passage.flow != Flow::kClosed && !cell(row, *speed_).empty()) {
      passage.speed = speed(row, *speed_);
    }
    return passage;
  }

  /// Which columns are used, for a note.
  [[nodiscard]] std::string description() const {
    const auto named = [&](std::string_view what, std::size_t column) {
      return fmt::format("{} from {}", what, io::quoted(lines_.columns.names[column]));
    };
    std::string text = class_ ? named("classes", *class_) : "no column of classes";
    if (mode_ == Mode::kWalk) return text;
    text += direction_ ? ", " + named("directions", *direction_) : ", no column of directions";
    const auto limit = tag_columns_.find("maxspeed");
    if (speed_) return text + ", " + named("speeds", *speed_);
    if (limit != tag_columns_.end()) return text + ", " + named("speed limits", limit->second);
    return text + ", no column of speeds";
  }

 private:
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return trim(lines_.columns.cell(row, column));
  }

  /// The column with the earliest of these names, whatever its letter case and punctuation.
  [[nodiscard]] std::optional<std::size_t> column(std::string_view names) const {
    for (const std::string& wanted : words(names)) {
      for (std::size_t i = 0; i < lines_.columns.names.size(); ++i) {
        std::string letters;
        for (const std::string& word : words(lines_.columns.names[i])) letters += word;
        if (letters == wanted) return i;
      }
    }
    return std::nullopt;
  }

  template <class Test>
  [[nodiscard]] bool any_cell(std::size_t column, const Test& test) const {
    for (std::size_t row = 0; row < lines_.size(); ++row) {
      if (!cell(row, column).empty() && test(cell(row, column))) return true;
    }
    return false;
  }

  /// Geofabrik writes "track_grade2", and OSMnx "['footway', 'steps']" for a merged line.
  [[nodiscard]] std::string_view road_class(std::size_t row) const {
    const std::string_view text = cell(row, class_.value_or(0));
    if (text.starts_with("track_")) return "track";
    return text.starts_with("['") ? text.substr(2, text.find('\'', 2) - 2) : text;
  }

  [[nodiscard]] std::string_view oneway(std::size_t row) const {
    const std::size_t column = direction_.value_or(0);
    const std::string text = lower(cell(row, column));
    if (text.empty()) return "";
    const std::optional<double> number = parse_double(text);
    if (text == "reversible" || (n_closes_ && text == "n")) return "reversible";
    if (number == 1 || listed(text, "yes y true forward ft") || (from_to_letters_ && text == "f")) {
      return "yes";
    }
    if (number == -1 || listed(text, "reverse backward tf") || (from_to_letters_ && text == "t")) {
      return "-1";
    }
    if (number == 0 || listed(text, "no n false both b alternating")) return "no";
    refuse(
        "{}: street {} has {} in the column {}, which is no direction. Write yes, no or -1 "
        "(against the line), or rename the column if it means something else.",
        lines_.source, row + 1, io::quoted(cell(row, column)),
        io::quoted(lines_.columns.names[column]));
  }

  [[nodiscard]] double speed(std::size_t row, std::size_t column) const {
    const std::string& name = lines_.columns.names[column];
    std::string text(cell(row, column));
    std::ranges::replace(text, ',', '.');
    if (lower(name).ends_with("mph") && parse_double(text)) text += " mph";
    const std::optional<double> speed = parse_speed(text);
    if (!speed) {
      refuse(
          "{}: street {} has {} in the column {}, which is no speed. Write km/h above 0, or a "
          "speed such as 30 mph, or leave it empty.",
          lines_.source, row + 1, io::quoted(cell(row, column)), io::quoted(name));
    }
    return *speed;
  }

  const Layer& lines_;
  Mode mode_;
  std::map<std::string_view, std::size_t> tag_columns_;
  std::optional<std::size_t> class_;
  std::optional<std::size_t> direction_;
  std::optional<std::size_t> speed_;
  /// F and T mean along and against the line, as in Geofabrik's files, and not false and true.
  bool from_to_letters_ = false;
  /// N means no travel, as it does beside FT and TF in ArcGIS, and not "no".
  bool n_closes_ = false;
};

}  // namespace

StreetMap streets_of_lines(const Layer& lines, Mode mode, const Notify& notify) {
  const LineTags tags(lines, mode);
  StreetMap map;
  std::int64_t used = 0;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    const Passage passage = tags.passage(row);
    if (passage.flow == Flow::kClosed) continue;
    ++used;
    for_each_path(lines.shapes[row], [&](Path path) {
      if (passage.flow == Flow::kBackward) std::ranges::reverse(path);
      map.add_line(path, passage.speed, passage.flow != Flow::kBoth);
    });
  }
  if (used == 0) {
    refuse("{}: it has no street that can be {} ({}). Check --mode and those columns.",
           lines.source, travelled(mode), tags.description());
  }
  notify(Severity::kNote,
         fmt::format("{}: {} of {} can be {}; {}.", lines.source, grouped(std::to_string(used)),
                     counted(lines.size(), "line"), travelled(mode), tags.description()));
  map.join_shared_vertices();
  return map;
}

}  // namespace standoff::io
