#include "report/map/style.h"

namespace standoff::report::map {
namespace {

using namespace colour;

constexpr std::string_view kStar =
    "M0-11 3.2-4.4 10.5-3.4 5.2 1.7 6.5 8.9 0 5.5-6.5 8.9-5.2 1.7-10.5-3.4-3.2-4.4Z";
constexpr std::string_view kDiamond = "M0-9 8 0 0 9-8 0Z";
constexpr std::string_view kSmallDiamond = "M0-6 5.3 0 0 6-5.3 0Z";
constexpr std::string_view kSquare = "M-3.8-3.8H3.8V3.8H-3.8Z";
constexpr std::string_view kTriangle = "M0-7 6.4 4.2H-6.4Z";
constexpr std::string_view kDisc = "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0Z";
constexpr std::string_view kSpeck = "M0-2.8 2.6 1.7H-2.6Z";
constexpr std::string_view kDot = "M-1.2 0a1.2 1.2 0 1 0 2.4 0a1.2 1.2 0 1 0-2.4 0Z";
constexpr std::string_view kCross = "M-2.2-6.5h4.4v4.3h4.3v4.4H2.2v4.3h-4.4V2.2h-4.3v-4.4h4.3Z";

constexpr Style marker(std::string_view path, double reach, std::string_view fill,
                       std::string_view stroke = kPaper) {
  const char symbol = path == kStar                         ? '*'
                      : path == kSquare                     ? 's'
                      : path == kTriangle || path == kSpeck ? '^'
                      : path == kCross                      ? 'P'
                      : path == kDisc                       ? 'o'
                                                            : 'D';
  return {stroke, reach > 7 ? 1.5 : 1.1, "", fill, 1, path, reach, symbol};
}

// The streets of neighbouring outlets. One firm's are all cool or all warm, and new sites' are
// dark.
using Shades = std::array<std::string_view, 4>;
constexpr Shades kOwnShades = {kLeaderLight, "#1b9e8f", "#8f8fe8", "#2f7fd1"};
constexpr Shades kRivalShades = {kFollower, "#f0705a", "#a89a1c", "#e08cb8"};
constexpr Shades kNewShades = {kLeaderDark, "#5b2a9d", "#00594d", "#1a3fe0"};
constexpr Shades kRivalNewShades = {kFollowerDark, "#a3123a", "#6b4300", "#e0261a"};
constexpr std::array kAnyShades = {kLeader,  kFollower,     kRegion,
                                   kAllowed, kFollowerDark, kLeaderLight};

/// From the bottom of the map to the top.
constexpr std::array kRoles = {
    Role{"outline", "Boundaries", "Boundary", {kMuted, 0.8, "", "none", 1, kDisc, 4}, 0, true},
    Role{"zone", "Allowed zone", "Zone", {kAllowed, 1.1, "", kAllowed, 0.07}, 0, true},
    Role{"road", "Allowed roads", "Road", {kAllowed, 0.9}, 0, true},
    Role{"street", "Streets out of reach", "Street", {kRule, 0.5}, 0, true},
    Role{"served_street", "Streets by outlet", "Street", {kLeader, 0.6}, 0, true, kAnyShades},
    Role{"own_street",
         "Streets of your outlets",
         "Street",
         {kLeaderLight, 0.6},
         0,
         true,
         kOwnShades},
    Role{"rival_street",
         "Streets of the rivals' outlets",
         "Street",
         {kFollower, 0.6},
         0,
         true,
         kRivalShades},
    Role{"new_street",
         "Streets of your new sites",
         "Street",
         {kLeaderDark, 0.9},
         0,
         true,
         kNewShades},
    Role{"rival_new_street",
         "Streets of the rival's new sites",
         "Street",
         {kFollowerDark, 0.9},
         0,
         true,
         kRivalNewShades},
    Role{"catchment", "Catchments of existing outlets", "Catchment", {kNeutral, 0.5}, 0, true},
    Role{"rival_new_catchment",
         "Catchments of the rival's new sites",
         "Catchment",
         {kFollowerDark, 1.3, "", kFollower, 0.2}},
    Role{"new_catchment",
         "Catchments of your new sites",
         "Catchment",
         {kLeaderDark, 1.3, "", kLeader, 0.18}},
    Role{"wedge", "Any better site lies this way", "Wedge", {kMuted, 0.9, "1.5 2.5", kMuted, 0.07}},
    Role{"best_angles",
         "Directions of the best replies",
         "Best replies",
         {kFollowerDark, 1.2, "", kFollowerDark, 0.22}},
    Role{"contour", "Share contours", "Share contour", {kRegionDark, 0.8, "", kRegion, 0.05}},
    Role{"region", "Regions", "Region", {kRegionDark, 1.3, "", kRegion, 0.1, kDisc, 4}},
    Role{"optimal_region",
         "Optimal region",
         "Optimal region",
         {kRegionDark, 1.7, "", kRegion, 0.42, kDisc, 4}},
    Role{"yolk", "Yolk", "Yolk", {kFollowerDark, 1.2, "1.5 2.5", kFollower, 0.12}},
    Role{"exclusion_circle",
         "Closed to the rival",
         "Closed to the rival",
         {kLeaderDark, 1.2, "4 3"}},
    Role{"market_boundary", "Where customers change sides", "Dividing line", {kInk, 1.3}},

    Role{"rival_listed_site", "The rival's listed sites", "Rival's site",
         marker(kSpeck, 2, kFollowerDark, "none"), 0, true},
    Role{"listed_site", "Listed sites", "Site", marker(kSpeck, 2, kAllowed, "none"), 0, true},
    Role{"avoid",
         "Places to avoid",
         "Place to avoid",
         {kRegionDark, 0.8, "", kRegion, 0.5, kTriangle, 6, '^'},
         0,
         true},
    Role{"candidate", "Listed sites", "Site", marker(kTriangle, 6, kAllowed), 0, true},
    Role{"outlet", "Outlets", "Outlet", marker(kSquare, 4, kInk), 0, true},
    Role{"rival_outlet", "The rivals' outlets", "Rival's outlet",
         marker(kSmallDiamond, 5, kFollowerDark), 0, true},
    Role{"own_outlet", "Your outlets", "Your outlet", marker(kSquare, 4, kLeaderDark), 0, true},
    Role{"curve_point", "A best site at each distance", "A best site",
         marker(kDisc, 4, kLeaderDark), 0, true},
    Role{"region_centre", "Centre of gravity", "Centre of gravity", marker(kDisc, 4, kRegionDark)},
    Role{"runner_up", "Next best sites", "Next best site",
         marker(kSmallDiamond, 6, kPaper, kFollowerDark)},
    Role{"free_leader", "Best site anywhere", "Best anywhere", marker(kCross, 6.5, kRegionDark)},
    Role{"rival_new_site", "The rival's new sites", "Rival's new site",
         marker(kCross, 7.5, kFollowerDark)},
    Role{"new_site", "Your new sites", "Your new site", marker(kStar, 10, kLeaderDark)},
    Role{"follower", "The rival's best reply", "Rival", marker(kDiamond, 8, kFollowerDark)},
    Role{"leader", "Your site", "You", marker(kStar, 10, kLeaderDark)},

    // Those of scatter plots, which come last. The dots lie just under the contours.
    Role{"limiting_line", "Limiting median lines", "Limiting median line", {kRule, 0.7}},
    Role{"loop", "Loop: all but the outliers", "Loop", {kLeader, 0.8, "", kLeader, 0.1}},
    Role{"bag", "Bag: the deeper half", "Bag", {kLeaderDark, 1.4, "", kLeader, 0.3}},
    Role{"core", "Core", "Core", {kRegionDark, 1.7, "", kRegion, 0.3, kSquare, 4}},
    Role{"point", "Sample", "Point", marker(kDisc, 3, kNeutral)},
    Role{"depth_0", "Depth under 10%", "Point", marker(kDisc, 3, "#a9c7dd")},
    Role{"depth_10", "Depth 10% to 20%", "Point", marker(kDisc, 3, "#6aa6d0")},
    Role{"depth_20", "Depth 20% to 30%", "Point", marker(kDisc, 3, "#2f82bb")},
    Role{"depth_30", "Depth 30% to 40%", "Point", marker(kDisc, 3, "#0b5a94")},
    Role{"depth_40", "Depth 40% or more", "Point", marker(kDisc, 3, "#03284d")},
    Role{"outlier", "Outliers", "Outlier", marker(kDisc, 4, kFollowerDark)},
    Role{"depth_contour", "Depth contours", "Depth contour", {kRegionDark, 1.2}},
    Role{"fence", "Fence", "Fence", {kMuted, 1, "5 4"}},
    Role{"deepest_region",
         "Deepest region",
         "Deepest region",
         {kRegionDark, 1.2, "", kRegion, 0.42}},
    Role{"tangent", "Median lines that touch the yolk", "Tangent", {kLeaderDark, 1.1}},
    Role{"yolk_disc", "Yolk", "Yolk", {kFollowerDark, 1.6, "", kFollower, 0.65}},
    Role{"query", "Points asked about", "Point", marker(kSmallDiamond, 6, kFollowerDark)},
    Role{"safest_point", "Safest point", "Safest point", marker(kCross, 6.5, kFollowerDark)},
    Role{"yolk_centre", "Centre of the yolk", "Centre", {kInk, 1, "", kInk, 1, kDot, 2}},
    Role{"median", "Tukey median", "Tukey median", marker(kStar, 10, kFollowerDark)},
};

}  // namespace

Role role_named(std::string_view name) {
  for (std::size_t i = 0; i < kRoles.size(); ++i) {
    if (kRoles[i].name != name) continue;
    Role role = kRoles[i];
    role.height = static_cast<int>(i) + 1;
    return role;
  }
  return {name, name, name, {kMuted, 1, "", kMuted, 0.15, kSmallDiamond, 6}, 0, true};
}

}  // namespace standoff::report::map
