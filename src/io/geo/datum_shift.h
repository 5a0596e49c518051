#pragma once

// A datum ties coordinates to the Earth. PROJ knows several shifts between some datums and WGS 84,
// each made for one area, and by itself picks one for each position. Where it changes its pick,
// neighbours jump apart by metres. So a market uses one shift throughout.

#include <optional>
#include <string>

#include "io/text.h"

namespace standoff::io {

struct DatumShift {
  /// Such as "NAD27 to WGS 84 (4)". Empty if the datum is WGS 84.
  std::string name{};
  /// In metres, if its publisher states one.
  std::optional<double> accuracy{};
  /// PROJ knows no shift, and so applies none. It calls that a "ballpark" operation.
  bool guessed = false;
  /// The part of the market that lies in the area for which the shift was made.
  double coverage = 1;
  /// The whole operation from WGS 84 to the system, in PROJ's notation.
  std::string pipeline{};
};

/// Says how far the shift can be trusted. `flag` is the option that names the system of `source`.
void report_shift(const DatumShift& shift, const std::string& crs, const std::string& source,
                  const std::string& flag, const Notify& notify);

}  // namespace standoff::io
