#include "travel/roads/snap.h"

#include <fmt/format.h>
#include <gmpxx.h>

#include <algorithm>
#include <cmath>
// Older Boost.Geometry includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include "standoff/errors.h"

namespace standoff::roads {
namespace {

namespace geometry = boost::geometry;

// A piece is small if its streets are shorter than both of these. They are a choice: car parks and
// gated estates stay below the first, and an island's roads pass it. The second is for small maps.
constexpr double kLargePieceMetres = 10'000;
constexpr double kLargePieceShare = 0.25;

/// Coordinates are whole millimetres below 2^41, so a distance in doubles is off by less than 2^-8.
/// Any margin above twice that is correct.
constexpr double kDistanceMargin = 1.0 / 64;
/// Tuned: enough for the segments that meet at most junctions, and one more.
constexpr std::size_t kFirstCandidates = 5;

/// In whole millimetres.
using Spot = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Segment = geometry::model::segment<Spot>;
/// A segment, with its edge and the number of its first point.
using Entry = std::pair<Segment, std::pair<std::uint32_t, std::uint32_t>>;

Spot spot_of(Point p, const Network& network) {
  const double scale = network.metres_per_unit() * kCostsPerUnit;
  return {std::round(p.x * scale), std::round(p.y * scale)};
}

/// The point of a segment that is nearest to a spot. `Number` holds the products exactly.
template <class Number>
struct Foot {
  Foot(const Spot& spot, const Segment& segment) {
    const auto offset = [](double a, double b) { return Number(static_cast<long>(a - b)); };
    const Number dx = offset(segment.second.get<0>(), segment.first.get<0>());
    const Number dy = offset(segment.second.get<1>(), segment.first.get<1>());
    const Number x = offset(spot.get<0>(), segment.first.get<0>());
    const Number y = offset(spot.get<1>(), segment.first.get<1>());
    length = dx * dx + dy * dy;
    along = x * dx + y * dy;
    across = x * dy - y * dx;
    if (along <= 0) {
      along = 0;
      to_end = x * x + y * y;
    } else if (along >= length) {
      along = length;
      to_end = (x - dx) * (x - dx) + (y - dy) * (y - dy);
    }
  }

  [[nodiscard]] bool at_end() const { return along == 0 || along == length; }

  /// The segment's squared length. The foot is `along` / `length` of the way.
  Number length;
  Number along;
  /// The squared distance is `to_end` at an end, and otherwise `across`² / `length`.
  Number across;
  Number to_end = 0;
};

using QuickFoot = Foot<__int128>;

/// Orders two segments by their exact distance from a spot.
int compare_distances(const Spot& spot, const Segment& a, const Segment& b) {
  const QuickFoot first(spot, a);
  const QuickFoot second(spot, b);
  if (first.at_end() && second.at_end()) {
    return (first.to_end > second.to_end) - (first.to_end < second.to_end);
  }
  const auto squared = [&](const Segment& segment) {
    const Foot<mpz_class> foot(spot, segment);
    mpq_class ratio =
        foot.at_end() ? mpq_class(foot.to_end) : mpq_class(foot.across * foot.across, foot.length);
    ratio.canonicalize();
    return ratio;
  };
  return cmp(squared(a), squared(b));
}

double millimetres(const QuickFoot& foot) {
  if (foot.at_end()) return std::sqrt(static_cast<double>(foot.to_end));
  return std::abs(static_cast<double>(foot.across)) / std::sqrt(static_cast<double>(foot.length));
}

std::vector<Search::Start> junctions_of_large_pieces(const Network& network, const Graph& graph) {
  const std::vector<std::uint32_t> piece = graph.pieces();
  std::vector<double> metres(network.junctions());
  for (const Edge& edge : network.edges()) {
    if (piece[edge.from] == piece[edge.to]) metres[piece[edge.from]] += network.metres(edge);
  }
  const double least = std::min(kLargePieceMetres, kLargePieceShare * std::ranges::max(metres));
  std::vector<Search::Start> large;
  for (std::uint32_t junction = 0; junction < piece.size(); ++junction) {
    if (metres[piece[junction]] >= least) large.push_back({junction, {0, 0}});
  }
  return large;
}

}  // namespace

struct Snapper::Index {
  geometry::index::rtree<Entry, geometry::index::linear<16>> tree;
};

Snapper::Snapper(const Network& network, const Graph& graph) : network_(network) {
  const std::vector<Search::Start> large = junctions_of_large_pieces(network, graph);
  Search to_large(graph, Heading::kInward);
  Search from_large(graph, Heading::kOutward);
  to_large.run(large, kUnreachable - 1);
  from_large.run(large, kUnreachable - 1);
  for (const Edge& edge : network.edges()) {
    starts_.push_back(to_large.labels()[edge.to].cost != kUnreachable);
    ends_.push_back(from_large.labels()[edge.from].cost != kUnreachable);
  }

  std::vector<Entry> entries;
  for (std::uint32_t edge = 0; edge < starts_.size(); ++edge) {
    if (!starts_[edge] && !ends_[edge]) continue;
    for (std::uint32_t i = network.edges()[edge].first; i < network.edges()[edge].last; ++i) {
      const Segment segment(spot_of(network.point(i), network),
                            spot_of(network.point(i + 1), network));
      entries.emplace_back(segment, std::pair(edge, i));
    }
  }
  index_.reset(new Index{{entries.begin(), entries.end()}});
}

Snapper::~Snapper() = default;

Access Snapper::snap(Point position, Heading heading) const {
  const Spot spot = spot_of(position, network_);
  if (!(std::abs(spot.get<0>()) <= kMaxStreetMetres * kCostsPerUnit &&
        std::abs(spot.get<1>()) <= kMaxStreetMetres * kCostsPerUnit)) {
    throw InputError(fmt::format(
        "{}, {} is over {:g} metres from the origin, which is the limit on roads. Check its units.",
        position.x, position.y, kMaxStreetMetres));
  }
  // The tree proposes ever more segments, until one of them is surely not the nearest.
  const auto usable = geometry::index::satisfies(
      [&](const Entry& entry) { return is_usable(entry.second.first, heading); });
  std::vector<Entry> entries;
  for (std::size_t wanted = kFirstCandidates;; wanted *= 2) {
    entries.clear();
    index_->tree.query(geometry::index::nearest(spot, wanted) && usable,
                       std::back_inserter(entries));
    const auto distance = [&](const Entry& entry) { return millimetres({spot, entry.first}); };
    double least = distance(entries.front());
    for (const Entry& entry : entries) least = std::min(least, distance(entry));
    std::erase_if(entries, [&](const Entry& e) { return distance(e) > least + kDistanceMargin; });
    if (entries.size() < wanted) break;
  }
  const auto precedence = [&](const Entry& entry) {
    const QuickFoot foot(spot, entry.first);
    const auto [edge, point] = entry.second;
    const bool at_junction =
        (foot.along == 0 && point == network_.edges()[edge].first) ||
        (foot.along == foot.length && point + 1 == network_.edges()[edge].last);
    return std::pair(!at_junction, point);
  };
  const Entry& nearest = *std::ranges::min_element(entries, [&](const Entry& a, const Entry& b) {
    const int order = compare_distances(spot, a.first, b.first);
    return order != 0 ? order < 0 : precedence(a) < precedence(b);
  });

  const QuickFoot foot(spot, nearest.first);
  const auto [edge, point] = nearest.second;
  const WholeCost start = network_.along(point);
  const WholeCost whole = network_.along(point + 1) - start;
  const double part =
      foot.along == 0 ? 0 : static_cast<double>(foot.along) / static_cast<double>(foot.length);
  const double metres = millimetres(foot) / kCostsPerUnit;
  const WholeCost along = start + std::min<WholeCost>(whole, std::llround(part * whole));
  return {edge, static_cast<float>(metres), along, network_.leg_cost(metres)};
}

}  // namespace standoff::roads
