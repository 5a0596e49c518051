#pragma once

// What OpenStreetMap's tags mean to a driver and to a walker. Layers of lines that keep those tags
// as columns are read by the same rules. docs/roads.md lists them.

#include <functional>
#include <optional>
#include <string_view>

namespace standoff::io {

enum class Mode { kDrive, kWalk };

/// Which way a line may be travelled, where forward is the order of its points.
enum class Flow { kBoth, kForward, kBackward, kClosed };

/// The value of a tag, or an empty text.
using Tags = std::function<std::string_view(const char* key)>;

/// How a street may be travelled. The speed is in km/h.
struct Passage {
  Flow flow = Flow::kClosed;
  double speed = 0;
};

[[nodiscard]] Passage street_passage(const Tags& tags, Mode mode);
/// Whether a node with these tags cannot be passed.
[[nodiscard]] bool is_barrier(const Tags& tags, Mode mode);
/// Whether this value of `highway` is open to either mode.
[[nodiscard]] bool is_road_class(std::string_view highway);

/// Reads "50", "50 km/h" or "30 mph" as km/h. Empty unless it is a speed above 0.
[[nodiscard]] std::optional<double> parse_speed(std::string_view text);

/// "driven" or "walked", for messages.
[[nodiscard]] constexpr std::string_view travelled(Mode mode) {
  return mode == Mode::kDrive ? "driven" : "walked";
}

}  // namespace standoff::io
