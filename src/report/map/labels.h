#pragma once

#include "report/map/drawing.h"

namespace standoff::report::map {

/// Places texts where they cover no other text and no site.
class Labels {
 public:
  Labels(Drawing& drawing, const io::Box& frame) : drawing_(drawing), room_(frame.grown(-3)) {}

  void reserve(const io::Box& box) { taken_.push_back(box); }

  /// False if there is no room.
  bool write_at(Point centre, const std::string& text, Font font);
  /// Tries the direction `angle` from `at` first, then ever further round.
  bool write_beside(Point at, double gap, double angle, const std::string& text, const Font& font);

 private:
  Drawing& drawing_;
  io::Box room_;
  std::vector<io::Box> taken_;
};

}  // namespace standoff::report::map
