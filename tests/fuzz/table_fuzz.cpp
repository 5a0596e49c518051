#include <cstdlib>

#include "io/table/table.h"

namespace {

using namespace standoff;

std::optional<io::Layer> read(std::string_view text, bool skip_invalid, bool keep_columns) {
  io::ReadOptions options;
  options.skip_invalid = skip_invalid;
  options.keep_columns = keep_columns;
  options.run.threads = 1;
  try {
    return io::read_table(io::open_memory(text), "fuzz", options);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool same(const io::Layer& a, const io::Layer& b) {
  bool equal = a.size() == b.size() && a.skipped == b.skipped && a.rounded_rows == b.rounded_rows;
  for (std::size_t i = 0; equal && i < a.size(); ++i) {
    equal = a.position(i) == b.position(i) && a.weight_text(i) == b.weight_text(i);
  }
  return equal;
}

}  // namespace

/// Keeping the columns turns the fast path off, so the two readings check each other.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const bool skip_invalid = size % 2 == 0;
  const auto fast = read({data, size}, skip_invalid, false);
  const auto slow = read({data, size}, skip_invalid, true);
  if (fast.has_value() != slow.has_value() || (fast && !same(*fast, *slow))) std::abort();
  return 0;
}
