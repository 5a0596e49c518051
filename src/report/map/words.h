#pragma once

// A map's texts.

#include "report/map/model.h"
#include "report/summary.h"

namespace standoff::report::map {

/// Users' text as valid UTF-8 on one line, cut short if it is long.
[[nodiscard]] std::string shown(std::string_view text, std::size_t most_characters = 80);
/// As text in HTML or XML, or within an attribute's quotes.
[[nodiscard]] std::string escaped(std::string_view text);

/// To six significant digits or the nearest whole, with commas between thousands.
[[nodiscard]] std::string rough_text(double amount);
/// To three significant digits, with the plane's unit if that is known.
[[nodiscard]] std::string length_text(double length, const io::Plane& plane);

/// The answer's words, cut to a length that a map has room for.
[[nodiscard]] Caption caption_of(const Answer& answer);

/// The name that a feature's own columns give it, or an empty text.
[[nodiscard]] std::string own_name(const io::Json& properties);
/// A feature's properties, for a tooltip.
[[nodiscard]] std::vector<Fact> facts_of(const io::Json& properties, const io::Dataset& market);

}  // namespace standoff::report::map
