#include "questions/checks.h"

#include <cmath>

namespace standoff::questions {

Verdict rejection(std::string reason) { return {false, {}, std::move(reason)}; }

Verdict missing_proof() {
  return rejection("the proof is missing, so nothing shows that the site is the best");
}

namespace {

bool angles_agree(const io::Saved& site, const io::Plane& plane) {
  // In units of the plane: the printed angles are rounded, and PROJ releases differ slightly.
  constexpr double kTolerance = 0.01;
  const auto agrees = [&](std::string_view x, std::string_view y, const std::string& crs) {
    if (!site.has(x) && !site.has(y)) return true;
    if (!plane.geographic()) return false;
    const Point at = plane.bring({site[x].number(), site[y].number()}, crs);
    const Point own = site.point();
    const Point again = plane.bring(plane.printable(own, crs == io::kLonLat), crs);
    return std::hypot(at.x - again.x, at.y - again.y) <= kTolerance;
  };
  return agrees("lon", "lat", io::kLonLat) && agrees("source_x", "source_y", plane.source_crs());
}

}  // namespace

bool coordinates_agree(const io::Saved& site, const io::Plane& plane) {
  return angles_agree(site, plane) || angles_agree(site, plane.with_any_shift());
}

Verdict with_coordinates(Verdict verdict, const std::vector<io::Saved>& positions,
                         const io::Plane& plane) {
  if (!verdict.accepted) return verdict;
  for (const io::Saved& position : positions) {
    if (coordinates_agree(position, plane)) continue;
    return rejection(fmt::format("The lon and lat given for x {}, y {} are somewhere else.",
                                 position["x"].text(), position["y"].text()));
  }
  if (plane.geographic()) {
    verdict.checked.emplace_back("Each longitude and latitude matches its x and y.");
  }
  return verdict;
}

Verdict with_source(Verdict verdict, std::string_view things, const Option& file,
                    const Request& request) {
  if (!verdict.accepted) return verdict;
  verdict.checked.insert(
      verdict.checked.begin(),
      request.has(file)
          ? fmt::format("The {} are those of the file.", things)
          : fmt::format("The {} are taken from the result; --{} checks them.", things, file.name));
  return verdict;
}

}  // namespace standoff::questions
