#pragma once

// The search for the rival's best site when it must be one of a list.

#include <span>

#include "chain/sweep.h"

namespace standoff::chain {

struct ListedSite {
  Anchor place;
  std::size_t index;
};

// Both find the first listed of the allowed sites that take the most.

/// The reference: tries each site against every disc.
void try_each_site(std::span<ListedSite> sites, Hunt& hunt);
/// Branch and bound over boxes of sites. Reorders them.
void search_sites(std::span<ListedSite> sites, Hunt& hunt);

}  // namespace standoff::chain
