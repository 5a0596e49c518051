#include "plan/plane/overlaps.h"

#include <set>

#include "chain/cells.h"

namespace standoff::plan::plane {
namespace {

/// Tuned: a longer list, counted in rows, takes longer to search than regions do.
constexpr std::size_t kMostRows = 20'000'000;

struct Abandoned : std::exception {};

/// Drops each set that is part of another. `size` exceeds every row.
std::vector<Rows> only_maximal(std::vector<Rows> sets, std::size_t size, Watch& watch) {
  constexpr std::size_t kBits = 64;
  std::ranges::stable_sort(sets, std::greater(), &Rows::size);
  std::vector<Rows> maximal;
  // For each 64 sets that are kept, and each row, a bit for each of them that has the row.
  std::vector<std::vector<std::uint64_t>> having;
  for (Rows& set : sets) {
    if (watch.expired()) throw Abandoned();
    const auto has_all = [&](const std::vector<std::uint64_t>& block) {
      std::uint64_t common = ~std::uint64_t{0};
      return std::ranges::all_of(set,
                                 [&](std::uint32_t row) { return (common &= block[row]) != 0; });
    };
    if (std::ranges::any_of(having, has_all)) continue;
    if (maximal.size() % kBits == 0) having.emplace_back(size);
    for (const std::uint32_t row : set)
      having.back()[row] |= std::uint64_t{1} << maximal.size() % kBits;
    maximal.push_back(std::move(set));
  }
  return maximal;
}

}  // namespace

std::optional<std::vector<Rows>> maximal_overlaps(const chain::Discs& discs,
                                                  const Territory& territory, Mass floor,
                                                  Watch& watch) {
  std::set<Rows> found;
  std::size_t rows_found = 0;
  const auto add = [&](const chain::Best& place) {
    Rows rows = discs.rows_holding(chain::Anchor(place.site), place.inwards);
    Mass mass = 0;
    for (const std::uint32_t row : rows) mass += discs.all().mass[row];
    if (mass != place.mass) throw InternalError("an overlap does not have the weight found");
    const auto [set, is_new] = found.insert(std::move(rows));
    rows_found += is_new ? set->size() : 0;
    if (rows_found > kMostRows || watch.expired()) throw Abandoned();
  };
  chain::Listing listing = {floor, add};
  chain::Hunt hunt = {discs, territory.limits(), watch.work(), territory.min_distance().sign() == 0,
                      {},    &listing,           true};
  try {
    chain::search_by_cells(hunt);
    std::vector<Rows> sets;
    while (!found.empty()) sets.push_back(std::move(found.extract(found.begin()).value()));
    return only_maximal(std::move(sets), discs.all().size(), watch);
  } catch (const Abandoned&) {
    return std::nullopt;
  }
}

}  // namespace standoff::plan::plane
