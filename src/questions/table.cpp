#include "questions/question.h"

namespace standoff::questions {

// Each is defined in its own folder.
extern const Question kSolve, kRestricted, kRespond, kChain, kRank, kRegion, kProtect, kCurve,
    kPlan, kShares, kMedian, kDepth, kYolk, kCore, kVerify;

std::span<const Question* const> all_questions() {
  static constexpr std::array kTable = {&kSolve,  &kRestricted, &kRespond, &kChain, &kRank,
                                        &kRegion, &kProtect,    &kCurve,   &kPlan,  &kShares,
                                        &kMedian, &kDepth,      &kYolk,    &kCore,  &kVerify};
  return kTable;
}

}  // namespace standoff::questions
