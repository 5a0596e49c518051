#include "region/rim.h"

#include <array>

namespace standoff {

std::optional<Rim> Rim::outside(const Game& whole, const Vec2& centre, double radius, Work& work) {
  if (!(radius > 0x1p-400 && radius < 0x1p400)) return std::nullopt;
  const Crowd crowd = whole.crowd;
  const auto is_outside = [=, squared = radius * radius](std::size_t row) {
    const Vec2 offset = crowd.at(row) - centre;
    return static_cast<std::size_t>(dot(offset, offset) > squared);
  };
  constexpr std::size_t kProbes = 251;
  std::size_t hits = 0;
  for (std::size_t k = 0; k < kProbes; ++k) hits += is_outside(k * crowd.size / kProbes);
  if (hits > kProbes / 2) return std::nullopt;

  Rim rim(whole, centre, radius);
  rim.store_.reserve((hits + hits / 4 + 2) * crowd.size / kProbes);
  // Listing the rows of a block first spares the processor a branch that it cannot predict.
  std::array<std::size_t, 1024> rows;
  for (std::size_t first = 0; first < crowd.size; first += rows.size()) {
    std::size_t count = 0;
    for (std::size_t row = first; row < std::min(crowd.size, first + rows.size()); ++row) {
      rows[count] = row;
      count += is_outside(row);
    }
    for (std::size_t k = 0; k < count; ++k) {
      rim.store_.add(crowd.at(rows[k]), crowd.mass(rows[k]));
      rim.total_ += crowd.mass(rows[k]);
    }
  }
  work.count("customers_read", static_cast<std::int64_t>(crowd.size));
  work.check();
  if (rim.total_ == 0) return std::nullopt;
  return rim;
}

Game Rim::game() const {
  Game game = whole_;
  game.crowd = store_.crowd();
  game.total = total_;
  return game;
}

bool Rim::speaks_for(const Vec2& site, double gamma) const {
  // The margin is many times the rounding in the site, in γ and in every distance.
  const double doubt = 0x1p-44 * (length(site) + length(centre_) + radius_);
  return length(site - centre_) + radius_ + doubt < gamma;
}

}  // namespace standoff
