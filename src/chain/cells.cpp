// The sites that take a best set of customers form a convex set. It meets a fence, or touches an
// outlet, or has a corner: a point on the circle of a closed disc, or between the circles of
// customers with different owners. The search next to outlets comes first. So a cell is worth
// splitting only while its
// bound beats the best site and it holds a fence or may hold such a corner.

#include "chain/cells.h"

#include <map>
#include <utility>

#include "chain/near_outlet.h"

namespace standoff::chain {
namespace {

/// Windows overlap, so that a corner on a cell's side has its arcs in the window. Correctness needs
/// a value above 1, and no more.
constexpr double kOverlap = 1 + 0x1p-6;
/// Needed for correctness: the centres of cells stay exact doubles while a cell is at least this
/// part of its coordinates, and above the size at which Window's tests stop telling cells apart.
constexpr double kFinestPart = 0x1p-44, kFinestHalf = 0x1p-480;
// The rest are tuned on bench/chain_bench.cpp, and change only the speed.
/// A circle counts as straight in a cell if its squared radius is this many squared half sides.
constexpr double kStraight = 64;
/// The halvings that must decide nothing before an exact finish is considered.
constexpr int kLeastStalls = 3;
/// Sweeping this many circles costs less than looking for a point where they all meet.
constexpr std::size_t kFewRims = 2;
/// With more curves than this in a cell, a point is seldom on the right side of all.
constexpr std::size_t kFewCurves = 8;
constexpr std::int64_t kCellsPerReport = 256;

struct Cell {
  Vec2 centre;
  /// A power of two, so that the four children tile the cell exactly.
  double half = 0;
  Cover cover{};

  [[nodiscard]] Window window() const { return {centre, {half * kOverlap, half * kOverlap}}; }
};

/// What is undecided in a cell.
struct Contents {
  Remainder rest;
  Fences fences;
  /// How many circles and fences may cross it.
  std::size_t curves = 0;
  bool may_hold_corner = true;
  /// For how many halvings in a row nothing was decided, though all curves are nearly straight.
  int stalls = 0;
};

/// Larger than the window by a fifth at least.
Cell cell_around(const Window& window) {
  const Vec2 centre = window.centre();
  const double finest = 16 * kFinestPart * std::max(std::abs(centre.x), std::abs(centre.y));
  const double size = std::max({window.half().x, window.half().y, finest, kFinestHalf});
  const double half = std::ldexp(2.0, std::ilogb(size * 1.5));
  const double step = half / 4;
  return {{std::round(centre.x / step) * step, std::round(centre.y / step) * step}, half};
}

class CellSearch {
 public:
  explicit CellSearch(Hunt& hunt) : hunt_(hunt), discs_(hunt.discs) {}

  void run() {
    const std::optional<Bounds> bounds = search_bounds();
    if (!bounds) return;
    if (hunt_.may_touch_outlet) search_near_outlets(hunt_);
    Cell root = cell_around(Window::around(*bounds));
    const Contents everything = {{&discs_.all()}, hunt_.limits.fences()};
    root.cover = everything.rest.covers<1>({probe(root)})[0];
    visit(root, everything);
    hunt_.work.count("cells", cells_);
    hunt_.work.count("discs_read", discs_read_);
  }

 private:
  [[nodiscard]] std::optional<Bounds> search_bounds() const {
    if (const std::optional<Bounds> zone = hunt_.limits.zone_bounds()) return zone;
    if (discs_.all().size() == 0) return std::nullopt;
    Bounds bounds;
    for (std::size_t i = 0; i < discs_.all().size(); ++i) {
      const Disc disc = discs_.all()[i];
      const double radius = std::sqrt(disc.squared_radius);
      bounds.add(disc.centre - Vec2{radius, radius}, discs_.blur());
      bounds.add(disc.centre + Vec2{radius, radius}, discs_.blur());
    }
    return bounds;
  }

  [[nodiscard]] Window probe(const Cell& cell) const { return discs_.probe(cell.window()); }

  void visit(const Cell& cell, const Contents& parent) {
    if (!hunt_.wants(cell.cover.possible)) return;
    if (hunt_.listing == nullptr) return search(cell, parent);
    Mass& heaviest = hunt_.listing->heaviest;
    const Mass elsewhere = std::exchange(heaviest, -1);
    search(cell, parent);
    heaviest = std::max(heaviest, elsewhere);
  }

  /// A listing is done with a cell once a place in it takes all that any could.
  [[nodiscard]] bool is_open(const Cell& cell) const {
    return hunt_.wants(cell.cover.possible) &&
           (hunt_.listing == nullptr || hunt_.listing->heaviest < cell.cover.possible);
  }

  void search(const Cell& cell, const Contents& parent) {
    if (cells_++ % kCellsPerReport == 0 || parent.curves > Work::kChunk)
      hunt_.work.report("searching cells");
    std::optional<Fences> fences = hunt_.limits.narrow(parent.fences, cell.window());
    if (!fences) return;
    const bool is_free = fences->size() == 0;
    if (is_free && hunt_.listing == nullptr && hunt_.wants(cell.cover.sure)) {
      hunt_.offer({cell.cover.sure, vec_cast<Real>(cell.centre)});
    }
    if (is_free && !(parent.may_hold_corner && is_open(cell))) return;

    const bool may_hold_corner = parent.may_hold_corner && !share_an_outlet(cell, parent.rest);
    if (is_free && !may_hold_corner) return;

    const std::size_t curves = cell.cover.crossing + fences->size();
    Contents contents = {remainders_.narrow(parent.rest, probe(cell), cell.cover),
                         std::move(*fences), curves, may_hold_corner};
    if (curves == parent.curves && is_straight(cell, contents)) contents.stalls = parent.stalls + 1;
    if (puts_off_sweeps(contents) && curves <= kFewCurves) try_points(cell, contents);
    if (is_open(cell) && !finish(cell, contents)) split(cell, contents);
  }

  /// Not near an edge, where each further cell or point needs an exact test of the zone.
  [[nodiscard]] bool puts_off_sweeps(const Contents& contents) const {
    return hunt_.puts_off_sweeps && contents.fences.edges.empty();
  }

  /// Offers a point that takes all that the cell could, if one of a few does. That saves a sweep.
  void try_points(const Cell& cell, const Contents& contents) {
    const auto point = [&](double x, double y) {
      return discs_.probe({cell.centre + cell.half * Vec2{x, y}, {0, 0}});
    };
    const std::array points = {point(0, 0),  point(-1, -1), point(1, -1), point(-1, 1), point(1, 1),
                               point(0, -1), point(-1, 0),  point(1, 0),  point(0, 1)};
    const std::array covers = contents.rest.covers(points);
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (covers[k].sure < cell.cover.possible) continue;
      const std::optional<Fences> near = hunt_.limits.narrow(contents.fences, points[k]);
      if (near && near->size() == 0)
        return hunt_.offer({covers[k].sure, vec_cast<Real>(points[k].centre())});
    }
  }

  void split(const Cell& cell, const Contents& contents) {
    const double half = cell.half / 2;
    const auto child = [&](double x, double y) { return Cell{cell.centre + Vec2{x, y}, half}; };
    std::array children = {child(-half, -half), child(half, -half), child(-half, half),
                           child(half, half)};
    const std::array covers = contents.rest.covers<4>(
        {probe(children[0]), probe(children[1]), probe(children[2]), probe(children[3])});
    for (std::size_t k = 0; k < children.size(); ++k) children[k].cover = covers[k];
    discs_read_ += contents.rest.discs->size();
    std::ranges::stable_sort(children, std::greater(), [](const Cell& next) {
      return next.cover.sure + (next.cover.possible - next.cover.sure) / 2;
    });
    for (const Cell& next : children) {
      if (is_open(cell)) visit(next, contents);
    }
  }

  /// True if the crossing circles have one owner, so that no corner need be sought. Where no disc
  /// holds the cell, any common outlet will do: a site loses nothing by moving towards it.
  [[nodiscard]] bool share_an_outlet(const Cell& cell, const Remainder& rest) const {
    if (cell.cover.crossing == 0) return true;
    const DiscList& list = *rest.discs;
    const Window window = probe(cell);
    const Disc first = list[next_crossing(list, window, 0)];
    if (first.is_closed() || cell.cover.crossing == 1) return !first.is_closed();
    if (cell.cover.sure > 0) return next_crossing(list, window, 0, first.owner) == list.size();
    return std::ranges::any_of(discs_.outlets_on(first), [&](std::uint32_t outlet) {
      for (std::size_t i = 0; (i = next_crossing(list, window, i, outlet)) < list.size(); ++i) {
        const Disc other = list[i];
        if (!std::ranges::binary_search(discs_.outlets_on(other), outlet)) return false;
      }
      return true;
    });
  }

  [[nodiscard]] bool is_straight(const Cell& cell, const Contents& contents) const {
    const double least = kStraight * cell.half * cell.half;
    const DiscList& list = *contents.rest.discs;
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (list.squared_radius[i] <= least && crosses(list[i], probe(cell))) return false;
    }
    return std::ranges::all_of(contents.fences.circles, [&](const KeepOut* circle) {
      return circle->squared_radius > least;
    });
  }

  /// Settles the cell exactly, unless splitting it still looks cheaper. The longer that splitting
  /// has decided nothing, the more an exact finish may cost.
  bool finish(const Cell& cell, const Contents& contents) {
    const double place = std::max(std::abs(cell.centre.x), std::abs(cell.centre.y));
    const bool is_finest = cell.half <= std::max({kFinestPart * place, discs_.blur(), kFinestHalf});
    if (!is_finest && contents.stalls < (puts_off_sweeps(contents) ? 2 : 1) * kLeastStalls)
      return false;
    const double budget = is_finest ? INFINITY : std::ldexp(1.0, 2 * contents.stalls);
    const auto affords = [&](std::size_t sweeps) {
      return static_cast<double>(sweeps + contents.fences.size()) * contents.curves <= budget;
    };
    if (!affords(contents.may_hold_corner ? 1 : 0)) return false;

    const Window window = cell.window();
    std::vector<Disc> discs =
        contents.rest.discs->those([&](const Disc& disc) { return crosses(disc, probe(cell)); });
    std::span<Disc> rims;
    std::optional<Anchor> hub;
    if (contents.may_hold_corner) {
      rims = all_but_the_largest_group(discs);
      if (rims.size() > kFewRims && std::ranges::none_of(rims, &Disc::is_closed)) {
        hub = find_hub(discs, rims, window);
      }
    }
    if (!affords(rims.size())) return false;

    hunt_.work.count("exact_cells");
    const Neighbourhood nearby = {cell.cover.sure, discs, contents.fences, window};
    if (hub) {
      Mass base = nearby.base;
      for (const Disc& disc : rims) base += discs_.holds(disc, *hub) ? disc.mass : 0;
      search_near_outlet(*hub, base, std::span(discs).subspan(rims.size()), hunt_);
    }
    for (const Disc& disc : rims) {
      if (is_open(cell)) sweep_rim(disc, nearby, hunt_);
    }
    for (const KeepOut* circle : contents.fences.circles) {
      if (is_open(cell)) sweep_fence(*circle, nearby, hunt_);
    }
    for (const Edge* edge : contents.fences.edges) {
      if (is_open(cell)) sweep_fence(*edge, nearby, hunt_);
    }
    return true;
  }

  /// Every corner has an arc outside any one owner's group. Moves those discs to the front.
  static std::span<Disc> all_but_the_largest_group(std::span<Disc> discs) {
    std::map<std::uint32_t, std::size_t> sizes;
    for (const Disc& disc : discs) sizes[disc.owner] += disc.is_closed() ? 0 : 1;
    const auto largest =
        *std::ranges::max_element(sizes, {}, [](auto item) { return item.second; });
    std::partition(discs.begin(), discs.end(), [&](const Disc& disc) {
      return disc.is_closed() || disc.owner != largest.first;
    });
    return discs.first(discs.size() - largest.second);
  }

  /// On grids, many circles of several owners meet in one point. A site in the window loses none
  /// of them by moving towards it, so only the others need sweeping. If there is such a point and
  /// they are fewer than `rims`, they become `rims`, at the front of `discs`.
  std::optional<Anchor> find_hub(std::span<Disc> discs, std::span<Disc>& rims,
                                 const Window& window) const {
    const std::span<const Disc> group = discs.subspan(rims.size());
    if (group.size() < 2) return std::nullopt;
    // Two circles through an outlet meet again at its mirror image in the line of their centres.
    const RealVec first = vec_cast<Real>(group.front().centre);
    const RealVec normal = turned(vec_cast<Real>(group[group.size() / 2].centre) - first);
    const RealVec& outlet = discs_.outlets()[group.front().owner].exact;
    const RealVec image = outlet - 2 * dot(outlet - first, normal) / dot(normal, normal) * normal;
    const RealVec hub = {image.x.exact(), image.y.exact()};
    if (!window.holds(hub)) return std::nullopt;
    const auto misses = [&](const Disc& disc) { return discs_.interior(disc).sign_at(hub) != 0; };
    const auto others = static_cast<std::size_t>(std::ranges::count_if(discs, misses));
    if (others >= rims.size()) return std::nullopt;
    std::partition(discs.begin(), discs.end(), misses);
    rims = discs.first(others);
    return Anchor(hub);
  }

  Hunt& hunt_;
  const Discs& discs_;
  Remainders remainders_;
  std::int64_t cells_ = 0;
  std::int64_t discs_read_ = 0;
};

}  // namespace

void search_by_cells(Hunt& hunt) { CellSearch(hunt).run(); }

}  // namespace standoff::chain
