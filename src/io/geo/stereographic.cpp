#include "io/geo/stereographic.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "io/number.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/geo/stereographic.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::io::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr double kDegree = std::numbers::pi / 180;
constexpr double kEquatorMillimetres = 6378137e3;
constexpr double kFlattening = 1 / 298.257223563;
constexpr double kSquaredEccentricity = kFlattening * (2 - kFlattening);

// Needed for correctness: how far apart, in millimetres, this code and PROJ can be.
//
// With u = 2^-53, count each error as an angle on the sphere. Converting, subtracting and wrapping
// a longitude of up to 2 pi costs at most 24u. Sin, Cos, Log and Exp are each within 4 units in the
// last place, which is 8u. An error in the isometric latitude moves a point by only cos(latitude)
// times as much, so that the latitude's chain costs at most 40u, even near a pole. The last sines,
// products and quotient cost 32u. Within 90 degrees of the centre the plane enlarges an angle at
// most twofold, so each side errs by less than 96u * 2 * 6.4e9 mm = 1.4e-4 mm.
constexpr double kErrorBound = 5e-4;
// The sine of the centre's latitude on the sphere may differ by 4u between the two. That changes
// the plane's scale by 4u / cos^2(latitude), which matters near a pole. This is four times that.
constexpr double kScaleErrorAtEquator = 0x1p-49;
// The formulas have a singularity at each pole, and a jump on the meridian opposite the centre.
constexpr double kLastLatitude = 89.999;
constexpr double kLastLongitude = 179.999;

/// The conformal sphere that fits the ellipsoid best at one latitude.
struct GaussSphere {
  explicit GaussSphere(double latitude) {
    const double sine = std::sin(latitude);
    const double e = std::sqrt(kSquaredEccentricity);
    power = std::sqrt(1 + kSquaredEccentricity * std::pow(std::cos(latitude), 4) /
                              (1 - kSquaredEccentricity));
    radius = kEquatorMillimetres * std::sqrt(1 - kSquaredEccentricity) /
             (1 - kSquaredEccentricity * sine * sine);
    const double on_sphere = std::asin(sine / power);
    sin_centre = std::sin(on_sphere);
    cos_centre = std::cos(on_sphere);
    const auto tangent = [](double angle) { return std::tan(angle / 2 + std::numbers::pi / 4); };
    factor = tangent(on_sphere) / std::pow(tangent(latitude), power) *
             std::exp(power * e * std::atanh(e * sine));
  }

  /// It multiplies longitudes and isometric latitudes.
  double power;
  double radius;
  double sin_centre;
  double cos_centre;
  /// It makes the centre's latitudes correspond.
  double factor;
};

/// Tuned: the stages below run over this many rows in turn. One long chain of dependent steps for
/// each vector would leave the processor idle.
constexpr std::size_t kBlock = 256;
using Block = std::array<double, kBlock>;

/// For each latitude on the ellipsoid, tan(pi / 4 + half the latitude on the sphere).
void conformal_tangents(const GaussSphere& sphere, const Block& lat, Block& out) {
  const hn::CappedTag<double, kBlock> d;
  const auto all = [&](double value) HWY_ATTR { return hn::Set(d, value); };
  Block sines;
  for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
    const auto angle = hn::Mul(hn::Add(hn::LoadU(d, &lat[i]), all(90)), all(kDegree / 2));
    const auto sin = hn::Sin(d, angle);
    const auto cos = hn::Cos(d, angle);
    hn::StoreU(hn::Div(sin, cos), d, &out[i]);
    hn::StoreU(hn::Mul(hn::Sub(sin, cos), hn::Add(sin, cos)), d, &sines[i]);
  }
  for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
    // e * atanh(e * sine) as a series. The first term left out is below 2^-61.
    const auto sine = hn::LoadU(d, &sines[i]);
    const auto first = hn::Mul(sine, all(kSquaredEccentricity));
    const auto ratio = hn::Mul(first, sine);
    auto sum = all(1.0 / 13);
    for (const double term : {1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1.0}) {
      sum = hn::MulAdd(sum, ratio, all(term));
    }
    const auto isometric = hn::NegMulAdd(first, sum, hn::Log(d, hn::LoadU(d, &out[i])));
    hn::StoreU(hn::Mul(isometric, all(sphere.power)), d, &out[i]);
  }
  for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
    hn::StoreU(hn::Mul(hn::Exp(d, hn::LoadU(d, &out[i])), all(sphere.factor)), d, &out[i]);
  }
}

/// Moves the positions that it can settle, and sets their `settled` to 1.
void project_block(const Stereographic& plane, const GaussSphere& sphere, Block& x, Block& y,
                   Block& settled) {
  const hn::CappedTag<double, kBlock> d;
  const auto all = [&](double value) HWY_ATTR { return hn::Set(d, value); };
  Block tangents;
  Block sines;
  Block cosines;
  conformal_tangents(sphere, y, tangents);
  for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
    const auto lon = hn::LoadU(d, &x[i]);
    auto east = hn::Sub(lon, all(plane.centre.x));
    east = hn::NegMulAdd(hn::Round(hn::Mul(east, all(1.0 / 360))), all(360), east);
    const auto angle = hn::Mul(east, all(sphere.power * kDegree));
    hn::StoreU(hn::Sin(d, angle), d, &sines[i]);
    hn::StoreU(hn::Cos(d, angle), d, &cosines[i]);
    const auto regular =
        hn::And(hn::And(hn::Le(hn::Abs(lon), all(360)), hn::Le(hn::Abs(east), all(kLastLongitude))),
                hn::Le(hn::Abs(hn::LoadU(d, &y[i])), all(kLastLatitude)));
    hn::StoreU(hn::IfThenElseZero(regular, all(0.5 - kErrorBound)), d, &settled[i]);
  }
  const double scale_error = kScaleErrorAtEquator / (sphere.cos_centre * sphere.cos_centre);
  for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
    // The point on the sphere, times `length`. `front` points to the centre's meridian.
    const auto tangent = hn::LoadU(d, &tangents[i]);
    const auto length = hn::MulAdd(tangent, tangent, all(1));
    const auto up = hn::MulSub(tangent, tangent, all(1));
    const auto ring = hn::Add(tangent, tangent);
    const auto front = hn::Mul(ring, hn::LoadU(d, &cosines[i]));
    const auto height =
        hn::MulAdd(up, all(sphere.sin_centre), hn::Mul(front, all(sphere.cos_centre)));
    const auto stretch = hn::Div(all(2 * plane.scale * sphere.radius), hn::Add(length, height));
    const auto east = hn::Mul(stretch, hn::Mul(ring, hn::LoadU(d, &sines[i])));
    const auto north = hn::Mul(
        stretch, hn::MulSub(up, all(sphere.cos_centre), hn::Mul(front, all(sphere.sin_centre))));

    const auto room = hn::NegMulAdd(hn::Add(hn::Abs(east), hn::Abs(north)), all(scale_error),
                                    hn::LoadU(d, &settled[i]));
    const auto whole_east = hn::Round(east);
    const auto whole_north = hn::Round(north);
    const auto sure = hn::And(hn::Gt(height, all(0)),
                              hn::And(hn::Lt(hn::Abs(hn::Sub(east, whole_east)), room),
                                      hn::Lt(hn::Abs(hn::Sub(north, whole_north)), room)));
    const auto metres = [&](auto whole) HWY_ATTR {
      return hn::Add(hn::Div(whole, all(1000)), all(0));  // Adding 0 turns -0 into 0.
    };
    hn::StoreU(hn::IfThenElse(sure, metres(whole_east), hn::LoadU(d, &x[i])), d, &x[i]);
    hn::StoreU(hn::IfThenElse(sure, metres(whole_north), hn::LoadU(d, &y[i])), d, &y[i]);
    hn::StoreU(hn::IfThenElseZero(sure, all(1)), d, &settled[i]);
  }
}

void project_rows(const Stereographic& plane, std::span<double> x, std::span<double> y,
                  std::vector<std::size_t>& left) {
  const GaussSphere sphere(plane.centre.y * kDegree);
  Block block_x{};
  Block block_y{};
  Block settled;
  for (std::size_t first = 0; first < x.size(); first += kBlock) {
    const std::size_t count = std::min(kBlock, x.size() - first);
    std::copy_n(&x[first], count, block_x.begin());
    std::copy_n(&y[first], count, block_y.begin());
    project_block(plane, sphere, block_x, block_y, settled);
    std::copy_n(block_x.begin(), count, &x[first]);
    std::copy_n(block_y.begin(), count, &y[first]);
    for (std::size_t i = 0; i < count; ++i) {
      if (settled[i] == 0) left.push_back(first + i);
    }
  }
}

}  // namespace standoff::io::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff::io {

HWY_EXPORT(project_rows);

namespace {

std::string parameters(const Stereographic& plane) {
  return fmt::format("+proj=sterea +lat_0={} +lon_0={} +k={}", shortest(plane.centre.y),
                     shortest(plane.centre.x), plane.scale);
}

}  // namespace

std::optional<Stereographic> Stereographic::parse(std::string_view crs) {
  if (!crs.starts_with("+proj=sterea ")) return std::nullopt;
  const auto number = [&](std::string_view key) {
    const std::size_t at = crs.find(key);
    const std::string_view rest = at == crs.npos ? "" : crs.substr(at + key.size());
    return parse_double(rest.substr(0, rest.find(' '))).value_or(NAN);
  };
  const Stereographic plane = {{number("+lon_0="), number("+lat_0=")}, number("+k=")};
  const bool usual = std::abs(plane.centre.x) <= 180 && std::abs(plane.centre.y) <= 89.9 &&
                     plane.scale > 0 && plane.scale <= 1;
  return usual && plane.crs() == crs ? std::optional(plane) : std::nullopt;
}

std::string Stereographic::crs() const {
  return parameters(*this) + " +datum=WGS84 +units=m +type=crs";
}

std::string Stereographic::pipeline() const {
  return "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step " +
         parameters(*this) + " +ellps=WGS84";
}

std::vector<std::size_t> Stereographic::to_millimetres(std::span<double> x,
                                                       std::span<double> y) const {
  std::vector<std::size_t> left;
  HWY_DYNAMIC_DISPATCH(project_rows)(*this, x, y, left);
  return left;
}

}  // namespace standoff::io
#endif
