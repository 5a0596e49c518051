#include "solve/cutting/lens.h"

#include <algorithm>

#include "reply/best_reply.h"
#include "reply/fold.h"
#include "solve/cutting/cap.h"

namespace standoff {

bool Lens::focus(const RealVec& centre, const Reach& reach, std::optional<Mass> floor,
                 double most_kept, Work& work) {
  const View& view = innermost();
  const Aim aim(game(), centre, reach.span);
  const double radius = reach.radius;
  if (!(radius >= least_reach_for_caps(aim) && radius <= view.room(aim))) return false;
  if (!floor) floor = Histogram(view, aim, radius, Cover::kSurely, work).peak().taken;
  std::optional<View> folded = fold(Histogram(view, aim, radius, Cover::kPossibly, work),
                                    std::max<Mass>(*floor, 1), most_kept, work);
  if (folded) views_.push_back(std::move(*folded));
  return folded.has_value();
}

const View& Lens::smallest_for(const Aim& site, Mass loss) const {
  return *std::find_if(views_.rbegin(), views_.rend(), [&](const View& view) {
    return view.floor <= loss && view.room(site) >= 0.1 * view.reach;
  });
}

Lens::Answer Lens::evaluate(const RealVec& site, const Aim& aim, Work& work) const {
  for (std::size_t depth = folds(); depth > 0; --depth) {
    const View& view = views_[depth];
    if (view.room(aim) < 0.1 * view.reach) continue;
    Reply reply = best_reply(view, site, work);
    if (reply.loss >= view.floor) return {std::move(reply), &view};
  }
  return {best_reply(views_.front(), site, work), &views_.front()};
}

}  // namespace standoff
