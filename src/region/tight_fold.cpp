#include "region/tight_fold.h"

#include "reply/fold.h"

namespace standoff {

std::optional<View> tight_fold(const Lens& lens, const Aim& centre, double reach, Mass level,
                               std::size_t most, Work& work) {
  const auto folded = [&](const View& view, double most_kept) {
    return fold(Histogram(view, centre, reach, Cover::kPossibly, work), level, most_kept, work);
  };
  std::size_t depth = lens.folds();
  while (depth > 0 && (lens.at(depth).floor > level || lens.at(depth).room(centre) < reach))
    --depth;
  const View& parent = lens.at(depth);
  std::optional<View> view =
      folded(parent, static_cast<double>(most) / static_cast<double>(parent.size() + 1));
  while (view && view->size() > kCheapToTrace) {
    std::optional<View> smaller = folded(*view, 0.75);
    if (!smaller || smaller->size() > view->size() / 8 * 7) break;
    view = std::move(smaller);
  }
  return view;
}

}  // namespace standoff
