#pragma once

// Outlets and sites as their files list them: which are whose, and their ids in a table of costs.

#include "questions/plan/travel.h"

namespace standoff::questions {

struct PlaceList {
  std::vector<Place> places;
  /// Each of these is empty, or has an item for each place.
  std::vector<std::string> ids;
  std::vector<std::string> brands;
  /// Where a place stands in `layer`, which a workspace owns. A place that was typed has neither.
  std::vector<std::size_t> rows;
  const io::Layer* layer = nullptr;

  [[nodiscard]] std::size_t size() const { return places.size(); }
  /// Such as `outlet 3 "Mill Road"`.
  [[nodiscard]] std::string text(std::string_view noun, std::size_t k) const;
  /// The position, `index`, `id` and `brand` of a place, as far as it has them.
  [[nodiscard]] io::Json json(std::size_t k, const io::Plane& plane) const;
  /// Adds the place's own columns to an object.
  void add_columns(io::Json& object, std::size_t k) const;

  /// All positions and ids, as a result saves them for `verify`.
  [[nodiscard]] io::Json compact_json() const;
  [[nodiscard]] static PlaceList recall(const io::Saved& list, const Journeys& journeys);
};

/// All rows of the file that `option` names. Empty if it is not given.
[[nodiscard]] std::optional<PlaceList> read_places(const Option& option, const Request& request,
                                                   const io::Dataset& market,
                                                   const Journeys& journeys);

struct ExistingOutlets {
  PlaceList own;
  PlaceList rivals;
};
/// From --own and --rivals, or from --outlets. Without --brand, all of those are rivals.
[[nodiscard]] ExistingOutlets read_outlets(const Request& request, const io::Dataset& market,
                                           const Journeys& journeys);

/// Without spaces round it and in lower case, in any alphabet: what brands are compared by.
[[nodiscard]] std::string brand_key(std::string_view brand);

/// The key of the place with a saved id.
[[nodiscard]] std::size_t saved_key(const io::Saved& id, const CostFile& costs);

}  // namespace standoff::questions
