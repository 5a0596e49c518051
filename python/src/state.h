#pragma once

// An answer as plain Python values, for pickle, and back. Every release's state must still open.

#include <nanobind/nanobind.h>

#include "report/answer.h"

namespace standoff::python {

/// Its role, its kind of shape, each part's paths, and its properties as JSON.
[[nodiscard]] nanobind::tuple feature_tuple(const std::string& role, const io::Shape& shape,
                                            const io::Json& properties);

[[nodiscard]] nanobind::dict answer_state(const report::Answer& answer);
[[nodiscard]] report::Answer restored_answer(nanobind::handle state);

}  // namespace standoff::python
