#include "chain/disc_list.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <random>

namespace standoff::chain {
namespace {

/// On a coarse grid, so that many circles touch the window.
DiscList random_discs(std::size_t size) {
  std::mt19937_64 random(size);
  const auto whole = [&](int count) { return static_cast<double>(random() % count); };
  DiscList discs;
  discs.resize(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    discs.set(i, {{whole(12), whole(12)}, whole(80), i + 1, i, 2 * i});
  }
  return discs;
}

void check_passes(const DiscList& discs, const Window& window) {
  const auto is_odd = [](const Disc& disc) { return disc.mass % 2 == 1; };
  std::vector<std::uint32_t> crossing;
  std::vector<std::uint32_t> holding;
  for (std::uint32_t i = 0; i < discs.size(); ++i) {
    const Disc disc = discs[i];
    if (crosses(disc, window)) crossing.push_back(i);
    if (crosses(disc, window) ? is_odd(disc) : window.is_within(disc.centre, disc.squared_radius))
      holding.push_back(i);
  }
  EXPECT_EQ(rows_holding(discs, window, is_odd), holding);

  DiscList copy;
  copy.resize(crossing.size());
  copy_crossing(discs, window, copy);
  const auto fields = [](const Disc& disc) {
    return std::tuple(disc.centre, disc.squared_radius, disc.mass, disc.owner, disc.tie);
  };
  for (std::size_t k = 0; k < crossing.size(); ++k) {
    EXPECT_EQ(fields(copy[k]), fields(discs[crossing[k]]));
  }
  // This would count whatever the copy left in its padding.
  Cover cover;
  add_covers(copy, {&window, 1}, {&cover, 1});
  EXPECT_EQ(cover.crossing, crossing.size());
}

TEST(DiscList, PassesAgreeWithTheWindowOnEveryInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    for (std::size_t size = 0; size < 70; ++size)
      check_passes(random_discs(size), {{5, 6}, {1, 2}});
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace standoff::chain
