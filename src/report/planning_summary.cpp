#include <algorithm>
#include <cmath>

#include "io/number.h"
#include "report/planning.h"
#include "report/summary.h"

namespace standoff::report {
namespace {

using Row = std::vector<std::string>;

std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

/// `sides` has an l or an r for each column: the side on which it lines up.
std::string table(const std::vector<Row>& rows, std::string_view sides) {
  std::vector<std::size_t> widths(sides.size());
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string gap(widths[i] - width_of(row[i]), ' ');
      text += "  " + (sides[i] == 'r' ? gap + row[i] : row[i] + gap);
    }
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

/// A centre or a corner, which is not for typing back in, to a millionth of the market's size.
std::string rough_position_text(Point at, const io::Dataset& market) {
  if (market.plane.reprojected()) return position_text(io::to_millimetre(at), market.plane);
  const double size = market.bounds.size();
  const int decimals = size > 0 ? 6 - static_cast<int>(std::floor(std::log10(size))) : 15;
  if (decimals >= 0 && decimals < 15) {
    at = {io::round_to(at.x, decimals) + 0.0, io::round_to(at.y, decimals) + 0.0};
  }
  return position_text(at, market.plane);
}

std::string extent_text(const Region& region, const io::Plane& plane) {
  if (region.shape == Region::Shape::kPoint) return "a single point";
  if (region.shape == Region::Shape::kArea) return "an area of " + area_text(region.area, plane);
  const auto& [from, to, arc] = region.boundary.front();
  return "a segment of length " + distance_text(std::hypot(to.x - from.x, to.y - from.y), plane);
}

std::string region_details(const Region& region, const io::Dataset& market) {
  std::string text = "\n" + detail("Region", fmt::format("keeps at least {}: {}",
                                                         amount_text(region.weight, region.share),
                                                         extent_text(region, market.plane)));
  text += detail("Centre", rough_position_text(region.centre, market));
  if (region.shape == Region::Shape::kSegment) {
    text += detail("Ends", rough_position_text(region.boundary.front().from, market) + " and " +
                               rough_position_text(region.boundary.front().to, market));
  } else if (region.shape == Region::Shape::kArea) {
    const auto arcs = std::ranges::count_if(region.boundary,
                                            [](const Edge& edge) { return edge.arc.has_value(); });
    const auto segments = std::ssize(region.boundary) - arcs;
    text += detail("Boundary", (segments > 0 ? io::counted(segments, "segment") : "") +
                                   (segments > 0 && arcs > 0 ? " and " : "") +
                                   (arcs > 0 ? io::counted(arcs, "arc") : ""));
  }
  return text;
}

std::string whole_distance_text(double distance, const io::Plane& plane) {
  return distance_text(distance, plane, kAllDigits);
}

}  // namespace

std::string region_summary(const RegionResult& result, const io::Dataset& market) {
  const Region& first = result.regions.front();
  std::string text =
      fmt::format(fmt::runtime(first.weight == result.leader.weight
                                   ? "The best sites keep {} of the market, and form {}.\n\n"
                                   : "The sites that keep at least {} of the market form {}.\n\n"),
                  share_text(first.share), extent_text(first, market.plane));
  text += market_detail(result, market) + rule_detail(result.min_distance, market.plane);
  text += detail("A best site", site_text(result.leader, market.plane) + " keeps " +
                                    amount_text(result.leader.weight, result.leader.share));
  for (const Region& region : result.regions) text += region_details(region, market);
  return text + rounding_warning(result.leader);
}

std::string restricted_summary(const RestrictedResult& result, const io::Places& places,
                               std::size_t row, const io::Dataset& market) {
  const io::PlaceKind& kind = *places.kind;
  // A site on a line is seldom on a whole millimetre, but what is typed back in is rounded to one.
  const Point at = {result.leader.x, result.leader.y};
  const std::string place = market.plane.reprojected() && result.leader.slack >= 0.001
                                ? position_text(io::to_millimetre(at), market.plane)
                                : site_text(result.leader, market.plane);
  std::string text = fmt::format("Open at {} to keep {} of the market.\n\n", place,
                                 share_text(result.leader.share));
  text += single_details(result, market);
  text += detail("Allowed", fmt::format("{} {}; the best is {}", kind.option,
                                        io::counted(std::ssize(places.shapes), kind.noun),
                                        row_text(kind.noun, places.columns, row)));
  text += detail("Given up", result.weight_given_up.units == 0
                                 ? "nothing: no site anywhere keeps more"
                                 : amount_text(result.weight_given_up, result.share_given_up) +
                                       " against a free choice of " +
                                       site_text(result.free_leader, market.plane));
  text += detail("Proven", "no allowed site keeps more");
  return text + rounding_warning(result.leader);
}

std::string ranking_summary(const Ranking& result, const io::Columns& columns,
                            const io::Dataset& market) {
  constexpr std::size_t kShown = 20;
  const RankedSite& best = result.sites.front();
  const auto ties = std::ranges::count(result.sites, 1, &RankedSite::rank) - 1;
  std::string text = fmt::format("Of {}, {} keeps the most: {} of the market{}.\n\n",
                                 io::counted(std::ssize(result.sites), "site"),
                                 row_text("site", columns, best.index), share_text(best.share),
                                 ties > 0 ? ", level with " + io::counted(ties, "other") : "");
  text += market_detail(result, market) + rule_detail(result.min_distance, market.plane) + "\n";
  std::vector<Row> rows = {{"Rank", "Keeps", "Share", "Site", "Rival's best reply"}};
  for (const RankedSite& site :
       std::span(result.sites).first(std::min(kShown, result.sites.size()))) {
    rows.push_back({std::to_string(site.rank), weight_text(site.weight), share_text(site.share),
                    row_text("site", columns, site.index),
                    site.follower.weight.units == 0 ? "none takes anything"
                                                    : site_text(site.follower, market.plane)});
  }
  text += table(rows, "rrrll");
  if (result.sites.size() > kShown) {
    text += fmt::format("  and {}; --json and -o list all\n",
                        io::counted(std::ssize(result.sites) - std::int64_t{kShown}, "more site"));
  }
  return text;
}

std::string protection_summary(const Protection& result, const io::Dataset& market) {
  const io::Plane& plane = market.plane;
  const std::string goal = !result.goal.share       ? "more than half"
                           : *result.goal.share < 1 ? "at least " + share_text(*result.goal.share)
                                                    : "all";
  std::string text =
      result.too_short
          ? fmt::format("A minimal distance of {} secures {} of the market.\n\n",
                        whole_distance_text(result.min_distance, plane), goal)
          : fmt::format("No minimal distance is needed to keep {} of the market.\n\n", goal);
  text += detail("Open at", site_text(result.leader, plane)) + single_details(result, market);
  if (result.too_short) {
    text += detail("Proven", fmt::format("no site does so at {} or less",
                                         whole_distance_text(*result.too_short, plane)));
  }
  if (!result.goal.share) {
    text += detail("Yolk radius", distance_text(result.min_distance / 2, plane, 9));
  }
  return text + rounding_warning(result.leader);
}

std::string curve_summary(const Curve& result, const io::Dataset& market) {
  const CurvePoint& first = result.points.front();
  const CurvePoint& last = result.points.back();
  std::string text =
      first.leader.weight == last.leader.weight
          ? fmt::format("The best share is {} at every distance{}.\n\n",
                        share_text(first.leader.share),
                        last.leader.weight == result.total_weight
                            ? ""
                            : " up to " + whole_distance_text(last.holds_to, market.plane))
          : fmt::format("The best share rises from {} with no minimal distance to {} at {}.\n\n",
                        share_text(first.leader.share), share_text(last.leader.share),
                        whole_distance_text(last.min_distance, market.plane));
  text += market_detail(result, market);
  text += detail("Curve", result.every_step
                              ? "every step: the share rises at these points alone"
                              : io::counted(std::ssize(result.points), "evenly spaced distance") +
                                    "; the share may rise between them");
  std::vector<Row> rows = {{"Minimal distance", "You keep", "Share"}};
  constexpr std::size_t kShown = 50;
  const std::size_t count = result.points.size();
  for (std::size_t k = 0; k < std::min(count, kShown); ++k) {
    const CurvePoint& point = result.points[count > kShown ? k * (count - 1) / (kShown - 1) : k];
    rows.push_back({whole_distance_text(point.min_distance, market.plane),
                    weight_text(point.leader.weight), share_text(point.leader.share)});
  }
  text += "\n" + table(rows, "lrr");
  if (count > kShown) {
    text += fmt::format("  These are {} of {}; --json and -o list all.\n", kShown,
                        io::counted(std::ssize(result.points), "point"));
  }
  return text;
}

std::string groups_summary(std::span<const GroupLine> groups, std::string_view column) {
  const auto failed =
      std::ranges::count_if(groups, [](const GroupLine& group) { return !group.leader; });
  const std::string text =
      fmt::format("Solved {}{}, by {}.\n\n",
                  failed > 0 ? fmt::format("{} of ", std::ssize(groups) - failed) : "",
                  io::counted(std::ssize(groups), "market"), io::quoted(column));
  std::vector<Row> rows = {{"Group", "Customers", "Keeps", "Share", "Open at"}};
  for (const auto& [name, customers, leader, plane] : groups) {
    rows.push_back({io::quoted(name), io::grouped(std::to_string(customers)),
                    leader ? weight_text(leader->weight) : "",
                    leader ? share_text(leader->share) : "",
                    leader ? site_text(*leader, *plane) : "not solved"});
  }
  return text + table(rows, "lrrrl");
}

}  // namespace standoff::report
