#include "market/work.h"

#include <fmt/core.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "standoff/errors.h"

namespace standoff {

struct Work::Arena : tbb::task_arena {
  using tbb::task_arena::task_arena;
};

Work::Work(const Options& options) : options_(options) {
  if (options.threads < 0) {
    throw InputError(fmt::format("the number of threads is {}; give 1 or more, or 0 for all cores",
                                 options.threads));
  }
}

Work::~Work() = default;

void Work::check() const {
  if (options_.cancelled && options_.cancelled()) throw Cancelled();
}

void Work::report(std::string_view stage, std::optional<double> fraction) const {
  if (options_.progress) options_.progress({stage, fraction});
  check();
}

std::size_t Work::threads() const {
  if (options_.threads == 1) return 1;
  const int cores = tbb::info::default_concurrency();
  return options_.threads == 0 ? cores : std::min(options_.threads, cores);
}

void Work::parallel(std::size_t tasks, const std::function<void(std::size_t)>& body) {
  if (tasks <= 1 || threads() == 1) {
    for (std::size_t task = 0; task < tasks; ++task) body(task);
    return;
  }
  if (!arena_) arena_ = std::make_unique<Arena>(static_cast<int>(threads()));
  arena_->execute([&] { tbb::parallel_for(std::size_t{0}, tasks, body); });
}

void Work::each_chunk(std::size_t rows,
                      const std::function<void(std::size_t, std::size_t, std::size_t)>& body) {
  parallel(chunks(rows), [&](std::size_t chunk) {
    body(chunk, chunk * kChunk, std::min(kChunk, rows - chunk * kChunk));
  });
  check();
}

}  // namespace standoff
