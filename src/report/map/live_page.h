#pragma once

// A map that stays in the browser while its answer changes. The customers' dots are sent once, and
// each later answer sends only who has which dot, and the layers that it may have changed.

#include "report/map/model.h"
#include "report/map/page_transform.h"

namespace standoff::report::map {

/// How often a layer is sent. Each pace includes those before it.
enum class Pace {
  kMoving,   ///< It follows a drag: the new sites and what they win.
  kSettled,  ///< It is sent when a drag ends, such as the streets and the existing catchments.
  kFixed,    ///< It comes from the user's files, and is sent with the page.
};

class LivePage {
 public:
  /// Takes the view, the dots and the fixed layers from any answer about the market.
  LivePage(const Answer& opening, const WriteOptions& options);

  /// The map before any site is on it.
  [[nodiscard]] const io::Json& sheet() const { return sheet_; }
  [[nodiscard]] const PageTransform& transform() const { return transform_; }

  /// Chooses the dots of a second, finer level: those within a box of the page's coordinates.
  /// Without a box there is no such level.
  void look_closely(const std::optional<io::Box>& box, const Options& run);
  /// That level, or null.
  [[nodiscard]] io::Json close_up() const;

  /// The words, the layers up to `pace`, and for each level of dots the side that has each.
  /// `quick` is as for `Overlays`.
  [[nodiscard]] io::Json update(Answer answer, Pace pace, bool quick,
                                const WriteOptions& options) const;

 private:
  [[nodiscard]] io::Json level_json(const Dots& dots) const;
  [[nodiscard]] io::Json layers_json(MapModel& model) const;
  [[nodiscard]] Dots gather_dots(const io::Box& box, double across, const Options& run) const;

  std::shared_ptr<const io::Dataset> market_;
  io::Box view_;
  PageTransform transform_;
  io::Json sheet_;
  /// The whole market, and perhaps a close-up.
  std::vector<Dots> levels_;
};

}  // namespace standoff::report::map
