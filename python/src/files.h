#pragma once

#include <nanobind/nanobind.h>

namespace standoff::python {

/// The rules about input files that Python's own readers follow.
void bind_files(nanobind::module_& module);

}  // namespace standoff::python
