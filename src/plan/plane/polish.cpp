#include "plan/plane/polish.h"

#include "market/allowed.h"

namespace standoff::plan::plane {
namespace {

/// Tuned: a site's room is sought between the market's size and this many halvings of it, to within
/// a factor of √2.
constexpr double kHalvings = 32;
constexpr int kBisections = 6;

}  // namespace

void polish(Trial& best, const Board& board, const Judge& guess, const Judge& prove) {
  const auto is_as_good = [&](const NewSites& plan) {
    const Trial other = guess(plan, best.kept - 1);
    return other.plan.size() == plan.size() && other.kept >= best.kept;
  };

  const auto take_if_as_good = [&](const NewSites& plan) {
    if (!is_as_good(plan)) return;
    Trial other = prove(plan, best.kept - 1);
    if (other.guarantee >= best.guarantee && other.kept >= best.kept &&
        other.kept - other.guarantee <= best.kept - best.guarantee) {
      best = std::move(other);
    }
  };
  for (std::size_t k = best.plan.size(); k-- > 0;) {
    NewSites fewer = best.plan;
    fewer.erase(fewer.begin() + k);
    take_if_as_good(fewer);
  }
  if (board.leader.is_listed()) return;

  const Market& market = board.leader.market();
  const double size = std::max(market.box().diagonal(), board.leader.min_distance().to_double());
  for (std::size_t k = 0; k < best.plan.size(); ++k) {
    for (const Vec2 axis : {Vec2{1, 0}, Vec2{0, 1}}) {
      NewSites plan = best.plan;
      const Point start = plan[k].place.at.value_or(Point{});
      const Vec2 at = ApproxPlane(market)(start);
      const auto move = [&](double step, double tolerance) {
        const Point to = board.leader.digits().roundest(at + step * axis, tolerance);
        plan[k] = {{axis.x == 0 ? Point{start.x, to.y} : Point{to.x, start.y}}};
        return plan;
      };
      const auto room = [&](double side) {
        double fails = 0;
        double holds = kHalvings;
        for (int bisection = 0; bisection < kBisections; ++bisection) {
          const double middle = (fails + holds) / 2;
          (is_as_good(move(side * size * std::exp2(-middle), 0)) ? holds : fails) = middle;
        }
        return holds < kHalvings ? size * std::exp2(-holds) : 0;
      };
      const double ahead = room(1);
      const double behind = room(-1);
      if (ahead + behind > 0) take_if_as_good(move((ahead - behind) / 2, (ahead + behind) / 4));
    }
  }
}

}  // namespace standoff::plan::plane
