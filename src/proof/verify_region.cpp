// A region is convex. So it holds a claimed boundary if it holds the corners and arcs, and reaches
// no further if it misses a point just outside each edge.
//
// Each of those points is tried only in the directions that matter for it. Of all the corners of a
// convex polygon, one loses most in each direction: the one whose two edges' inward normals enclose
// it. So all corners are in the region if none loses too much in its own directions. A point
// outside an edge is shown to be outside by the edge's inward normal.

#include <fmt/format.h>

#include <numbers>

#include "exact/predicates.h"
#include "proof/audit.h"
#include "proof/losses_towards.h"
#include "proof/plain_loss.h"
#include "proof/verify.h"
#include "standoff/planning.h"

namespace standoff {
namespace {

/// How far outside an edge it is probed, relative to the edge's length.
constexpr double kProbe = 0x1p-30;
/// Tolerances for what a result gives only in doubles: an arc's angles in degrees, and the area and
/// centre relative to the region's size. The last two are compared with those of a polygon that
/// follows each arc in kArcSteps steps.
constexpr double kAngleTolerance = 1e-6, kMeasureTolerance = 1e-4;
constexpr int kArcSteps = 256;

/// A site that must be in the region, or must not.
struct Probe : SiteTowards {
  bool is_inside;
  const Region* region;
  Mass most_lost;

  void judge_by(Mass loss, const Market& market) const {
    if ((loss <= most_lost) == is_inside) return;
    const Point at = market.to_user(site);
    throw Rejection(fmt::format("({}, {}) is {} the region, but keeps {} {}", at.x, at.y,
                                is_inside ? "in" : "just outside",
                                is_inside ? "less than" : "at least", region->weight.text()));
  }
};

/// Checks a region's form and measures, and lists the sites whose losses will prove it.
class RegionCheck {
 public:
  RegionCheck(const Market& market, const Instance& instance, const Region& region,
              std::vector<Probe>& probes)
      : market_(market),
        instance_(instance),
        region_(region),
        probes_(probes),
        most_lost_(instance.total - checked_mass(market, region.weight, region.share, "region")) {}

  void run(const RealVec& leader) {
    const std::vector<Edge>& edges = region_.boundary;
    if (edges.empty()) throw Rejection("a region has no boundary");
    for (const Edge& edge : edges) corners_.push_back(position(edge.from));
    if (region_.shape == Region::Shape::kArea) {
      check_area();
    } else {
      if (edges.size() > 1 || edges[0].arc || region_.area != 0) {
        throw Rejection("a point or a segment has more than one straight edge, or an area");
      }
      check_thin(corners_[0], position(edges[0].to), leader);
    }
  }

 private:
  [[nodiscard]] RealVec position(const Vertex& vertex) const {
    return checked_position(market_, {vertex.x, vertex.y, {}, 0, vertex.exact}, "region's corner");
  }

  void expect(bool inside, const RealVec& site, TickSpan directions = {0, kTurn}) {
    probes_.push_back({{site, directions}, inside, &region_, most_lost_});
  }

  /// Probes at about `site + step`, at a point without roots.
  void expect_outside(const RealVec& site, const RealVec& step, TickSpan directions = {0, kTurn}) {
    const RealVec probe = site + step;
    const int bits =
        40 +
        std::max(0, std::ilogb(1 + length(to_double(site)) / (length(to_double(step)) + 1e-200)));
    expect(false, {probe.x.exact().approximate(bits), probe.y.exact().approximate(bits)},
           directions);
  }

  void expect_centre(const RealVec& centre, double size) const {
    const Vec2 off = to_double(market_.to_plane(region_.centre) - centre);
    if (!(length(off) <= kMeasureTolerance * size + 0x1p-48 * length(to_double(centre)))) {
      throw Rejection("a region's centre is not the centre of gravity of its boundary");
    }
  }

  void check_thin(const RealVec& from, const RealVec& to, const RealVec& leader) {
    if ((from == to) != (region_.shape == Region::Shape::kPoint)) {
      throw Rejection("a region's shape is not that of its boundary");
    }
    if (cross(from - leader, to - leader).sign() != 0 ||
        dot(from - leader, to - leader).sign() > 0) {
      throw Rejection("the leader is outside a region");
    }
    const RealVec middle = Real(0.5) * (from + to);
    expect_centre(middle, length(to_double(to - from)));
    expect(true, from);
    if (from == to) {
      const double step = kProbe * kProbe * (instance_.box.diagonal() + 1);
      for (Vec2 d : {Vec2{step, 0}, Vec2{step, step}}) {
        for (int k = 0; k < 4; ++k, d = turned(d)) expect_outside(from, vec_cast<Real>(d));
      }
      return;
    }
    expect(true, to);
    const RealVec step = vec_cast<Real>(kProbe * to_double(to - from));
    expect_outside(from, -step);
    expect_outside(to, step);
    expect_outside(middle, turned(step));
    expect_outside(middle, -turned(step));
  }

  /// Returns points along the arc, from the first corner.
  std::vector<Vec2> check_arc(const Edge::Arc& arc, const RealVec& from, const RealVec& to) {
    const RealVec centre = market_.to_plane(arc.centre);
    const RealVec first = from - centre;
    const RealVec last = to - centre;
    const Real squared = instance_.gamma * instance_.gamma;
    if (dot(first, first) != squared || dot(last, last) != squared ||
        cross(first, last).sign() <= 0 || arc.radius != market_.to_user({instance_.gamma, 0}).x) {
      throw Rejection("an arc of a region does not join its ends with a radius of R / 2");
    }
    const double angle = std::atan2((cross(first, last) / squared).to_double(),
                                    (dot(first, last) / squared).to_double());
    const Vec2 spoke = to_double(first);
    const auto differs = [](double degrees, double radians) {
      return !(std::abs(std::remainder(degrees - radians * 180 / std::numbers::pi, 360)) <
               kAngleTolerance);
    };
    if (differs(arc.angles.from, std::atan2(spoke.y, spoke.x)) ||
        differs(arc.angles.to - arc.angles.from, angle)) {
      throw Rejection("an arc's angles are not those of its ends");
    }
    const RealVec d = vec_cast<Real>(integer_direction_between(Real(3) * first + Real(2) * last,
                                                               Real(2) * first + Real(3) * last));
    const RealVec outwards = Real(1) / length(d) * d;
    const RealVec middle = centre + instance_.gamma * outwards;
    inscribed_.push_back(middle);
    expect_outside(middle, Real(kProbe * length(to_double(to - from))) * outwards,
                   ticks_round(-d, -d));
    std::vector<Vec2> points;
    const Vec2 start = to_double(from - corners_[0]);
    for (int k = 1; k < kArcSteps; ++k) {
      const double turn = angle * k / kArcSteps;
      const double half = std::sin(turn / 2);
      points.push_back(start + std::sin(turn) * turned(spoke) - 2 * half * half * spoke);
    }
    return points;
  }

  void check_area() {
    std::vector<Vec2> ring;
    for (std::size_t k = 0; k < corners_.size(); ++k) {
      const Edge& edge = region_.boundary[k];
      const RealVec& from = corners_[k];
      const RealVec& to = corners_[(k + 1) % corners_.size()];
      if (position(edge.to) != to || from == to) {
        throw Rejection("a region's edges do not join end to end");
      }
      inscribed_.push_back(from);
      ring.push_back(k == 0 ? Vec2{} : to_double(from - corners_[0]));
      if (edge.arc) {
        for (const Vec2& point : check_arc(*edge.arc, from, to)) ring.push_back(point);
      } else {
        expect_outside(Real(0.5) * (from + to),
                       vec_cast<Real>(kProbe * turned(to_double(from - to))),
                       ticks_round(turned(to - from), turned(to - from)));
      }
    }
    check_one_turn();
    expect_inscribed();
    check_measures(ring);
  }

  void expect_inscribed() {
    const std::size_t count = inscribed_.size();
    for (std::size_t k = 0; k < count; ++k) {
      const RealVec in = inscribed_[k] - inscribed_[(k + count - 1) % count];
      const RealVec out = inscribed_[(k + 1) % count] - inscribed_[k];
      if (cross(in, out).sign() <= 0) throw Rejection("a region's boundary is not convex");
      expect(true, inscribed_[k], ticks_round(turned(in), turned(out)));
    }
  }

  /// Each turn round a convex set has one corner that comes before both of its neighbours.
  void check_one_turn() const {
    const std::size_t count = inscribed_.size();
    const auto rises = [&](std::size_t k) {
      return lexicographically_less(inscribed_[k % count], inscribed_[(k + 1) % count]);
    };
    std::size_t turns = 0;
    for (std::size_t k = 0; k < count; ++k) {
      if (!rises(k) && rises(k + 1)) ++turns;
    }
    if (turns != 1) throw Rejection("a region's boundary goes round more than once");
  }

  void check_measures(std::vector<Vec2> ring) const {
    double size = 0;
    for (const Vec2& point : ring) size = std::max(size, length(point));
    for (Vec2& point : ring) point = 1 / size * point;
    double area = 0;
    Vec2 moment;
    for (std::size_t k = 2; k < ring.size(); ++k) {
      const double part = cross(ring[k - 1], ring[k]) / 2;
      area += part;
      moment = moment + part / 3 * (ring[k - 1] + ring[k]);
    }
    const double user_size = mpq_class(size / market_.scale()).get_d();
    const double error = kMeasureTolerance * area + 1e-12;
    if (!(std::abs(region_.area - area * user_size * user_size) <=
          error * user_size * user_size + Ball::kSmall)) {
      throw Rejection("a region's area is not that of its boundary");
    }
    // Doubles cannot place the centre of a sliver.
    if (area > 1e-9) expect_centre(corners_[0] + vec_cast<Real>(size / area * moment), size);
  }

  const Market& market_;
  const Instance& instance_;
  const Region& region_;
  std::vector<Probe>& probes_;
  const Mass most_lost_;
  std::vector<RealVec> corners_;
  /// The corners, and the middles of the arcs between them.
  std::vector<RealVec> inscribed_;
};

/// As many as can be afforded are also tried in all directions by a plain sort, which shares no
/// code with the search for a region.
void judge_probes(const Market& market, const Instance& instance, const std::vector<Probe>& probes,
                  Work& work, Verdict& verdict) {
  std::vector<Mass> losses;
  // Region by region, since only sites that lie close together can share their work.
  for (auto first = probes.begin(); first != probes.end();) {
    const auto last = std::find_if(
        first, probes.end(), [&](const Probe& probe) { return probe.region != first->region; });
    std::ranges::copy(losses_towards(instance, {first, last}, work), std::back_inserter(losses));
    first = last;
  }
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const Probe& probe = probes[k];
    // Outside a wrong edge, a site may lose too much only in some other direction.
    const bool is_open = !probe.is_inside && losses[k] <= probe.most_lost;
    probe.judge_by(is_open ? plain_loss(instance, probe.site, work) : losses[k], market);
  }
  // Tuned: where not all can be sorted, a sample of them should take about as long as the rest.
  constexpr std::size_t kMostInSample = kMostCustomersSorted / 5;
  const std::size_t sorted = probes.size() * instance.points.size;
  const std::size_t stride = sorted <= kMostCustomersSorted ? 1 : 1 + sorted / kMostInSample;
  for (std::size_t k = 0; k < probes.size(); k += stride) {
    work.report("checking losses", static_cast<double>(k) / std::ssize(probes));
    probes[k].judge_by(plain_loss(instance, probes[k].site, work), market);
  }
  if (stride == 1) return;
  verdict.checked.push_back(
      fmt::format("All {} of these points were tried in the directions that decide them, and {} "
                  "also by a plain sort.",
                  probes.size(), (probes.size() + stride - 1) / stride));
}

}  // namespace

Verdict verify(const Customers& customers, const RegionResult& result, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) {
    check_optimum(market, result, check_sites(market, result, work, verdict), work, verdict);
    const Instance instance = market.instance(result.min_distance);
    if (result.regions.empty()) throw Rejection("there is no region");
    std::vector<Probe> probes;
    for (const Region& region : result.regions) {
      RegionCheck(market, instance, region, probes).run(market.to_plane(result.leader));
      verdict.checked.push_back(fmt::format(
          fmt::runtime(region.shape == Region::Shape::kPoint
                           ? "The region that is one point keeps {}, and eight sites close round "
                             "it keep less."
                           : "Each corner, and the middle of each arc, of the region for {} keeps "
                             "that much. A site a billionth of an edge outside each edge keeps "
                             "less. The area and centre fit the boundary."),
          region.weight.text()));
    }
    judge_probes(market, instance, probes, work, verdict);
  });
}

}  // namespace standoff
