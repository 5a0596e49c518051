#include "solve/paper/slab.h"

namespace standoff::paper {

Slab::Slab(const Fans& fans, Work& work) : fans_(fans), work_(work) {
  const BoundingBox box(fans.problem().instance());
  left_ = Staged(box.left - 1.0);
  right_ = Staged(box.right + 1.0);
  open_ = {left_, right_};
}

void Slab::cut(const Real& x) {
  const Decision decision = decide(fans_, x, work_);
  best_.offer(decision.site, decision.loss);
  if (decision.evidence == Evidence::kPseudoWedge) work_.count("pseudo_wedges");
  if (decision.side == Side::kNeither) {
    const bool is_strong = decision.evidence == Evidence::kStrongCentroid;
    work_.count(is_strong ? "strong_centroids" : "conditional_centroids");
    is_solved_ = true;
    return;
  }
  (decision.side == Side::kRight ? left_ : right_) = Staged(x);
  open_ = {left_, right_};
}

}  // namespace standoff::paper
