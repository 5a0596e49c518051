#pragma once

#include <optional>
#include <string>
#include <vector>

#include "market/market.h"

namespace standoff {

/// A direction of a proof. Empty unless it is two integers, not both zero.
[[nodiscard]] std::optional<RationalVec> direction_in(const std::array<std::string, 2>& texts);
/// The flaw of a proof for which that is empty.
[[nodiscard]] std::string unusable_direction();

/// t(d): the largest t such that the customers with d·v ≥ t weigh at least `level`,
/// where 0 < level ≤ total.
[[nodiscard]] Real threshold(const Instance& instance, const RationalVec& direction, Mass level);

/// Why `proof` does not show that every site loses at least `loss`. Empty if it does.
[[nodiscard]] std::optional<std::string> flaw_in(const Proof& proof, const Instance& instance,
                                                 Mass loss, Work& work);

[[nodiscard]] Proof proof_text(const std::vector<RationalVec>& directions);

}  // namespace standoff
