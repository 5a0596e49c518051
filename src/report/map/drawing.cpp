#include "report/map/drawing.h"

#include <cmath>

#include "report/map/words.h"

namespace standoff::report::map {
namespace {

std::string paint(const Style& style) {
  std::string text = fmt::format(R"(fill="{}")", style.fill);
  if (style.fill_opacity < 1) text += fmt::format(R"( fill-opacity="{}")", style.fill_opacity);
  if (style.stroke == "none") return text;
  text += fmt::format(R"( stroke="{}" stroke-width="{}")", style.stroke, style.width);
  if (!style.dashes.empty()) text += fmt::format(R"( stroke-dasharray="{}")", style.dashes);
  return text;
}

/// Leaves out corners that are too near the one before to see.
std::string path_data(const io::Path& path, bool ring) {
  std::string data;
  Point last;
  for (const Point& p : path) {
    const bool is_end = data.empty() || &p == &path.back();
    if (!is_end && std::abs(p.x - last.x) + std::abs(p.y - last.y) < 0.5) continue;
    data += fmt::format("{}{} {}", data.empty() ? 'M' : ' ', pixels(p.x), pixels(p.y));
    last = p;
  }
  return ring ? data + 'Z' : data;
}

/// In ems of Helvetica, from a character's first byte.
double advance(char c) {
  const auto byte = static_cast<unsigned char>(c);
  if ((byte & 0xC0) == 0x80) return 0;
  if (byte > 0xE2) return 1;
  if (std::string_view(" .,:;!'|()[]/-fijlrtI").find(c) != std::string_view::npos) return 0.29;
  if (std::string_view("mwMW%@").find(c) != std::string_view::npos) return 0.88;
  return c >= 'A' && c <= 'Z' ? 0.7 : 0.56;
}

}  // namespace

double text_width(std::string_view text, const Font& font) {
  double ems = 0;
  for (const char c : text) ems += advance(c);
  return ems * font.size * (font.bold ? 1.27 : 1.13);
}

std::string fitted(std::string_view text, const Font& font, double width) {
  std::string line(text);
  for (std::size_t most = text.size(); most > 1 && text_width(line, font) > width; --most) {
    line = shown(text, most - 1);
  }
  return line;
}

std::string pixels(double value) { return fmt::format("{}", std::round(value * 10) / 10 + 0.0); }

void Drawing::begin(const Style& style, std::string_view name) {
  add(R"(<g class="{}" {}>)", escaped(name), paint(style));
}

void Drawing::begin_clip(const io::Box& box) {
  // Named after the box, so that several pictures can stand in one page.
  const std::string name = fmt::format("clip-{:.0f}-{:.0f}-{:.0f}-{:.0f}", box.low.x, box.low.y,
                                       box.width(), box.height());
  add(R"(<clipPath id="{}">)", name);
  rectangle(box, {});
  add(R"svg(</clipPath><g clip-path="url(#{})">)svg", name);
}

void Drawing::shape(const io::Shape& shape) {
  const bool rings = shape.kind == io::ShapeKind::kPolygon;
  std::string data;
  io::for_each_path(shape, [&](const io::Path& path) { data += path_data(path, rings); });
  if (data.empty()) return;
  add(R"(<path {} d="{}"/>)", rings ? R"(fill-rule="evenodd")" : R"(fill="none")", data);
}

void Drawing::marker(Point at, const Style& style, double scale) {
  add(R"svg(<path transform="translate({} {}){}" d="{}"/>)svg", pixels(at.x), pixels(at.y),
      scale == 1 ? "" : fmt::format(" scale({})", scale), style.marker);
}

void Drawing::line(const io::Path& path, const Style& style) {
  add(R"(<path {} d="{}"/>)", paint(style), path_data(path, false));
}

void Drawing::rectangle(const io::Box& box, const Style& style) {
  add(R"(<rect x="{}" y="{}" width="{}" height="{}" {}/>)", pixels(box.low.x), pixels(box.low.y),
      pixels(box.width()), pixels(box.height()), paint(style));
}

void Drawing::text(Point at, std::string_view text, const Font& font) {
  std::string place =
      fmt::format(R"(x="{}" y="{}" font-size="{}")", pixels(at.x), pixels(at.y), font.size);
  if (font.bold) place += R"( font-weight="bold")";
  if (font.align == Align::kMiddle) place += R"( text-anchor="middle")";
  if (font.align == Align::kEnd) place += R"( text-anchor="end")";
  if (font.backing == Backing::kPlate) {
    const double width = text_width(text, font);
    const double left = at.x - width * static_cast<int>(font.align) / 2;
    add(R"(<rect x="{}" y="{}" width="{}" height="{}" rx="3" {}/>)", pixels(left - 3),
        pixels(at.y - 0.95 * font.size), pixels(width + 6), pixels(1.25 * font.size),
        paint({.fill = colour::kPaper, .fill_opacity = 0.88}));
  } else if (font.backing == Backing::kRim) {
    add(R"(<text {} {} opacity="0.85" aria-hidden="true">{}</text>)", place,
        paint({colour::kPaper, 3, "", colour::kPaper}), escaped(text));
  }
  add(R"(<text {} fill="{}">{}</text>)", place, font.colour, escaped(text));
}

double Drawing::paragraph(Point corner, double width, std::string_view text, const Font& font) {
  while (!text.empty()) {
    std::size_t end = std::min(text.find(' '), text.size());
    while (end < text.size()) {
      const std::size_t next = std::min(text.find(' ', end + 1), text.size());
      if (text_width(text.substr(0, next), font) > width) break;
      end = next;
    }
    this->text({corner.x, corner.y + font.size}, fitted(text.substr(0, end), font, width), font);
    corner.y += 1.35 * font.size;
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return corner.y;
}

std::string Drawing::element(double width, double height, std::string_view attributes) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" {2}>)"
      "\n{3}</svg>\n",
      std::ceil(width), std::ceil(height), attributes, markup_);
}

}  // namespace standoff::report::map
