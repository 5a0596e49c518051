#include "io/geo/datum_shift.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include "io/geo/crs.h"
#include "io/geo/proj_api.h"
#include "io/shape.h"

namespace standoff::io {
namespace {

Point to_lon_lat(PJ* operation, Point p) {
  proj_errno_reset(operation);
  const PJ_COORD angle = proj_trans(operation, PJ_INV, proj_coord(p.x, p.y, 0, HUGE_VAL));
  return {angle.xy.x, angle.xy.y};
}

/// The steps of an operation that change the datum, as opposed to projecting or swapping axes.
std::vector<ProjObject> shifting_steps(PJ_CONTEXT* context, const PJ* operation) {
  std::vector<ProjObject> steps;
  if (proj_get_type(operation) == PJ_TYPE_CONCATENATED_OPERATION) {
    for (int i = 0; i < proj_concatoperation_get_step_count(context, operation); ++i) {
      steps.push_back(own(proj_concatoperation_get_step(context, operation, i)));
    }
  } else {
    steps.push_back(own(proj_clone(context, operation)));
  }
  std::erase_if(steps, [](const ProjObject& step) {
    return !step || proj_get_type(step.get()) == PJ_TYPE_CONVERSION;
  });
  return steps;
}

double coverage(PJ_CONTEXT* context, const PJ* step, const std::vector<Point>& angles) {
  Box area;
  proj_get_area_of_use(context, step, &area.low.x, &area.low.y, &area.high.x, &area.high.y,
                       nullptr);
  if (!is_lon_lat(area.low)) return 1;               // It states no area.
  if (area.high.x < area.low.x) area.high.x += 360;  // The area spans the antimeridian.
  const auto inside = [&](Point p) {
    return area.contains({p.x - 360 * std::floor((p.x - area.low.x) / 360), p.y});
  };
  return static_cast<double>(std::ranges::count_if(angles, inside)) / angles.size();
}

DatumShift describe_shift(PJ_CONTEXT* context, const PJ* operation,
                          const std::vector<Point>& angles) {
  DatumShift shift;
  const char* pipeline = proj_as_proj_string(context, operation, PJ_PROJ_5, nullptr);
  shift.pipeline = pipeline != nullptr ? pipeline : "";
  shift.guessed = proj_coordoperation_has_ballpark_transformation(context, operation) != 0;
  const double accuracy = proj_coordoperation_get_accuracy(context, operation);
  if (accuracy == 0 && !shift.guessed) return shift;
  if (accuracy > 0) shift.accuracy = accuracy;
  for (const ProjObject& step : shifting_steps(context, operation)) {
    constexpr std::string_view kInverse = "Inverse of ";
    const char* full = proj_get_name(step.get());
    std::string_view name = full != nullptr ? full : "unnamed";
    if (name.starts_with(kInverse)) name.remove_prefix(kInverse.size());
    shift.name += fmt::format("{}{}", shift.name.empty() ? "" : ", ", name);
    shift.coverage = std::min(shift.coverage, coverage(context, step.get(), angles));
  }
  return shift;
}

/// The system as a PROJ string to which a user can add a shift.
std::string with_blank_shift(const std::string& crs) {
  const ProjContext context = quiet_context();
  const ProjObject system = open_crs(context.get(), crs);
  const char* text = proj_as_proj_string(context.get(), system.get(), PJ_PROJ_5, nullptr);
  const std::string plain = to_utf8(text != nullptr ? text : "+proj=...");
  return plain.substr(0, std::min(plain.find(" +no_defs"), plain.find(" +type=crs"))) +
         " +towgs84=DX,DY,DZ";
}

}  // namespace

DatumShift choose_shift(PJ_CONTEXT* context, PJ* operation, std::span<const Point> places) {
  std::vector<Point> angles;
  std::vector<ProjObject> picked;
  for (const Point place : places) {
    const Point angle = to_lon_lat(operation, place);
    if (!std::isfinite(angle.x + angle.y)) continue;
    angles.push_back(angle);
    const auto agrees = [&](const ProjObject& one) {
      return to_lon_lat(one.get(), place) == angle;
    };
    if (std::ranges::any_of(picked, agrees)) continue;
    if (ProjObject used = own(proj_trans_get_last_used_operation(operation))) {
      picked.push_back(std::move(used));
    }
  }
  const auto merit = [](const DatumShift& shift) {
    return std::tuple(!shift.guessed, shift.coverage, -shift.accuracy.value_or(Box::kFar));
  };
  std::optional<DatumShift> best;
  for (const ProjObject& one : picked) {
    DatumShift shift = describe_shift(context, one.get(), angles);
    if (!best || merit(shift) > merit(*best)) best = std::move(shift);
  }
  return best.value_or(DatumShift());
}

void report_shift(const DatumShift& shift, const std::string& crs, const std::string& source,
                  const std::string& flag, const Notify& notify) {
  const std::string blank = shift.guessed ? with_blank_shift(crs) : "";
  const auto has = [&](const char* part) { return blank.find(part) != std::string::npos; };
  if (has("+ellps=WGS84") || has("+ellps=GRS80")) {
    // Nearly all such datums are within two metres of WGS 84, and many are WGS 84 without its name.
    notify(Severity::kNote,
           fmt::format("{}: PROJ knows no shift from the datum of {}, which is taken to be WGS 84, "
                       "since their ellipsoids agree.",
                       source, describe_crs(crs).name));
  } else if (shift.guessed) {
    notify(Severity::kWarning,
           fmt::format("{}: PROJ knows no shift from the datum of {} to WGS 84 at this place, and "
                       "applies none. Longitudes and latitudes, and positions from other systems, "
                       "may be hundreds of metres off. Give the shift in metres with {} \"{}\".",
                       source, describe_crs(crs).name, flag, blank));
  } else if (!shift.name.empty()) {
    notify(Severity::kNote,
           fmt::format(
               "{}: the datum shift is {}, {}{}.", source, io::quoted(shift.name),
               shift.accuracy ? fmt::format("accurate to {:g} m", *shift.accuracy)
                              : "whose accuracy is not stated",
               shift.coverage < 1 ? "; the market reaches beyond the area that it is for" : ""));
  }
}

}  // namespace standoff::io
