#pragma once

#include <nanobind/nanobind.h>

#include <memory>

#include "report/answer.h"

namespace standoff::python {

/// An answer as Python holds it. The pointer also owns all that the answer borrows.
struct SharedAnswer {
  std::shared_ptr<const report::Answer> answer;
};

void bind_answer(nanobind::module_& module);

}  // namespace standoff::python
