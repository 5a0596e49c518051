#pragma once

// What takes or gives PROJ's handles. Only this folder's sources include it.

#include <proj.h>

#include <memory>
#include <span>
#include <string>

#include "io/geo/datum_shift.h"
#include "standoff/market.h"

namespace standoff::io {

using ProjContext = std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)>;
using ProjObject = std::unique_ptr<PJ, decltype(&proj_destroy)>;

[[nodiscard]] inline ProjObject own(PJ* object) { return {object, proj_destroy}; }

/// A context that prints nothing and never uses the network. It is for one thread at a time.
[[nodiscard]] ProjContext quiet_context();

/// Throws an InputError if PROJ does not know the system.
[[nodiscard]] ProjObject open_crs(PJ_CONTEXT* context, const std::string& crs);

/// The best of the shifts that `operation`, from WGS 84 to a system, picks at these places of that
/// system. If it picks one for all, that is the one.
[[nodiscard]] DatumShift choose_shift(PJ_CONTEXT* context, PJ* operation,
                                      std::span<const Point> places);

}  // namespace standoff::io
