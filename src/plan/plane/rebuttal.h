#pragma once

// Bounds what the leader can keep with one site in each of some regions. It does so by naming a
// reply that is allowed wherever in them the sites are, and counting only the customers that this
// reply surely takes. Any reply gives a true bound, so a heuristic may choose it.

#include <map>

#include "plan/plane/overlap_guess.h"
#include "plan/plane/regions.h"

namespace standoff::plan::plane {

/// One site of such a reply.
struct Move {
  enum class Kind : std::uint8_t {
    kNone,
    kFixed,   ///< At a point that the existing outlets and the zone allow.
    kBeside,  ///< At R from one of the leader's sites, so that it moves with that site.
    kCapped,  ///< The same, in whichever direction gave the region its `most_kept`.
  };

  Kind kind = Kind::kNone;
  /// Which of the rebuttal's points, or which of the leader's sites.
  std::uint32_t index = 0;
  Vec2 direction{};
};

using Moves = std::vector<Move>;

/// Where one of the leader's sites may be: in a whole region, or at one point of it.
struct Position {
  const Region* region = nullptr;
  Spot spot;
  bool is_whole = true;
};

class Rebuttal {
 public:
  Rebuttal(const Regions& regions, int replies);

  /// Sets the leader's sites for the calls below.
  void face(std::span<const Position> sites);
  /// A quick bound from the regions' caps alone. It needs no call of `face`.
  [[nodiscard]] Mass kept_by_caps(std::span<Region* const> regions) const;
  /// The most that the leader keeps. Clears the moves that are not surely allowed.
  [[nodiscard]] Mass kept(Moves& moves);
  /// The same, after changing one move at a time while that helps and more than `enough` is kept.
  [[nodiscard]] Mass improve(Moves& moves, Mass enough);
  /// The same, but it also looks for new points, which takes longer.
  [[nodiscard]] Mass improve_further(Moves& moves, Mass enough);
  /// Turns an exact reply to these sites into moves.
  [[nodiscard]] Moves adopt(const NewSites& reply);

  [[nodiscard]] Moves no_moves() const { return Moves(replies_); }
  /// About how much memory its points take.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct FixedPoint {
    Spot spot;
    /// Whom it surely takes from the leader's existing outlets.
    std::vector<std::uint32_t> taken;
  };
  /// A customer near the leader's sites.
  struct Row : Customer {
    /// No less than the distance to the nearest site of the reply.
    double threat = 0;
    /// Of the leader's outlets and sites that may still hold it, the two least distances, and which
    /// site has the least. They are infinite where there are not so many.
    double first = 0;
    double second = 0;
    std::uint32_t holder = 0;
    std::uint32_t holders = 0;

    void hold(double least, std::uint32_t site);
  };
  /// A customer that a site may win, and the least distance between them.
  struct Claim {
    std::uint32_t row = 0;
    double least = 0;
  };

  [[nodiscard]] Spot spot_of(const Move& move) const;
  [[nodiscard]] bool allows(const Move& move, std::span<const Move> others) const;
  [[nodiscard]] Mass count(const Moves& moves);
  [[nodiscard]] Mass taken_elsewhere(const FixedPoint& point, bool mark);
  [[nodiscard]] Moves proposals(const Moves& moves);
  [[nodiscard]] Directions::Best best_beside(std::uint32_t site, const Moves& moves);
  [[nodiscard]] Moves new_point(const Moves& moves, Mass floor);
  template <class Propose>
  [[nodiscard]] Mass change_singly(Moves& moves, Mass enough, const Propose& propose);
  [[nodiscard]] std::uint32_t add_point(const Spot& spot);
  void remember(std::uint32_t point);

  const Regions& regions_;
  std::size_t replies_;
  std::vector<std::uint32_t> own_;
  std::vector<FixedPoint> points_;
  std::map<std::pair<double, double>, std::uint32_t> point_at_;
  /// The points that were last of use, latest first.
  std::vector<std::uint32_t> pool_;
  std::size_t bytes_ = 0;

  std::vector<Position> sites_;
  std::vector<Row> rows_;
  std::vector<std::vector<Claim>> claims_;
  /// For each customer, its row, and when it last had one and was last taken without one.
  struct Mark {
    std::uint32_t row = 0;
    std::uint64_t faced = 0;
    std::uint64_t counted = 0;
  };
  std::vector<Mark> marks_;
  std::uint64_t faced_ = 0;
  std::uint64_t counted_ = 0;
  /// For each site, the mass that it may newly win and keep, and the part that no other site may.
  struct Winnings {
    Mass all = 0;
    Mass alone = 0;
  };
  std::vector<Winnings> winnings_;
  Directions directions_;
  std::vector<WeightedDisc> discs_;
};

}  // namespace standoff::plan::plane
