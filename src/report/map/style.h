#pragma once

// How things look, in the SVG and on the page alike. Lengths are in pixels.

#include <array>
#include <span>
#include <string_view>

namespace standoff::report::map {

/// The hues are Okabe and Ito's, which colour-blind readers can tell apart. No meaning rests on hue
/// alone: sites differ in shape, lines in their dashes, and the two sides in lightness.
namespace colour {
inline constexpr std::string_view kInk = "#1d2733";
inline constexpr std::string_view kMuted = "#5d6875";
inline constexpr std::string_view kPlaceName = "#46515e";
inline constexpr std::string_view kRule = "#c9cfd6";
inline constexpr std::string_view kGrid = "#eceef1";
inline constexpr std::string_view kPaper = "#ffffff";
inline constexpr std::string_view kLeader = "#0072b2";
inline constexpr std::string_view kLeaderLight = "#56b4e9";
inline constexpr std::string_view kLeaderDark = "#003f6b";
inline constexpr std::string_view kFollower = "#e69f00";
inline constexpr std::string_view kFollowerDark = "#b34700";
inline constexpr std::string_view kRegion = "#009e73";
inline constexpr std::string_view kRegionDark = "#00664a";
inline constexpr std::string_view kAllowed = "#9c4f86";
inline constexpr std::string_view kNeutral = "#7d8894";
}  // namespace colour

struct Style {
  std::string_view stroke = "none";
  double width = 1;
  std::string_view dashes{};
  std::string_view fill = "none";
  double fill_opacity = 1;
  /// For points: an SVG path round the origin, and how far it reaches.
  std::string_view marker{};
  double reach = 0;
  /// The same marker in the notation that plotting libraries share.
  char symbol = 'o';
};

/// By Side.
inline constexpr std::array kSideColours = {colour::kLeader, colour::kFollower, colour::kNeutral};
inline constexpr double kDotOpacity = 0.7;
/// The least radius of a customer, so that light ones still show. Among few it is doubled.
inline constexpr double kLeastRadius = 0.55;
inline constexpr std::size_t kFewDots = 1000;
/// From this radius a customer has a white rim, which parts it from those beneath. Summed
/// customers have none, since their dots are meant to run together.
inline constexpr double kLeastRimmed = 4;
/// The least distance between the leader's marker and the follower's.
inline constexpr double kLeastGap = 14;
/// Where a view holds more markers of a kind, they are drawn smaller.
inline constexpr int kManyMarkers = 100;

/// A kind of feature.
struct Role {
  std::string_view name;
  /// For the legend.
  std::string_view label;
  /// For one of them, in a tooltip.
  std::string_view noun;
  Style style;
  /// From the bottom of the map.
  int height = 0;
  /// Whether it came from the user's files, and so may be large.
  bool input = false;
  /// Colours for its lines, by `Feature::shade`. If there are none, all have the style's.
  std::span<const std::string_view> shades{};
};

/// A role that has no style of its own gets a plain one.
[[nodiscard]] Role role_named(std::string_view name);

}  // namespace standoff::report::map
