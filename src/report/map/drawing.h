#pragma once

// SVG markup. It uses no CSS, scripts or filters, so that editors and slide programs read it.

#include <string>
#include <string_view>
#include <vector>

#include "io/shape.h"
#include "io/text.h"
#include "report/map/style.h"

namespace standoff::report::map {

enum class Align { kStart, kMiddle, kEnd };

/// White behind a text on a map.
enum class Backing { kNone, kRim, kPlate };

struct Font {
  double size = 12;
  std::string_view colour = colour::kInk;
  bool bold = false;
  Align align = Align::kStart;
  Backing backing = Backing::kNone;
};

/// An estimate that allows for DejaVu Sans, the widest of the fonts that may stand in for
/// Helvetica.
[[nodiscard]] double text_width(std::string_view text, const Font& font);
/// Cut short with an ellipsis if it is wider.
[[nodiscard]] std::string fitted(std::string_view text, const Font& font, double width);

/// To a tenth of a pixel.
[[nodiscard]] std::string pixels(double value);

/// Positions are in pixels, with y downwards.
class Drawing {
 public:
  template <class... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    markup_ += fmt::format(format, std::forward<Args>(args)...);
    markup_ += '\n';
  }
  /// Starts a group whose shapes and markers have this style.
  void begin(const Style& style, std::string_view name);
  /// Starts a group that shows only within the box.
  void begin_clip(const io::Box& box);
  void end() { add("</g>"); }

  void shape(const io::Shape& shape);
  void marker(Point at, const Style& style, double scale = 1);
  void line(const io::Path& path, const Style& style);
  void rectangle(const io::Box& box, const Style& style);
  /// `at` is on the baseline. The text is escaped here.
  void text(Point at, std::string_view text, const Font& font);
  /// Wraps the text below `corner`, and returns the y of its lower edge.
  double paragraph(Point corner, double width, std::string_view text, const Font& font);

  /// A whole `svg` element. `attributes` is markup.
  [[nodiscard]] std::string element(double width, double height, std::string_view attributes) const;

 private:
  std::string markup_;
};

}  // namespace standoff::report::map
