#include "market/work.h"

#include <fmt/format.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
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

Work::Arena& Work::arena() {
  if (!arena_) arena_ = std::make_unique<Arena>(static_cast<int>(threads()));
  return *arena_;
}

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
  arena().execute([&] { tbb::parallel_for(std::size_t{0}, tasks, body); });
}

void Work::each_chunk(std::size_t rows,
                      const std::function<void(std::size_t, std::size_t, std::size_t)>& body) {
  parallel(chunks(rows), [&](std::size_t chunk) {
    body(chunk, chunk * kChunk, std::min(kChunk, rows - chunk * kChunk));
  });
  check();
}

void Work::pipeline(std::string_view stage, std::size_t slots,
                    const std::function<bool(std::size_t)>& fill,
                    const std::function<void(std::size_t)>& work,
                    const std::function<void(std::size_t)>& join) {
  if (threads() == 1) {
    for (report(stage); fill(0); report(stage)) {
      work(0);
      join(0);
    }
    return;
  }
  // The hooks may run only on this thread, so the pipeline pauses for them between rounds.
  const std::size_t round = 32 * slots;
  for (bool more = true; more;) {
    report(stage);
    std::size_t filled = 0;
    const auto first = [&](tbb::flow_control& flow) {
      const std::size_t slot = filled++ % slots;
      if (filled > round || !(more = fill(slot))) flow.stop();
      return slot;
    };
    const auto second = [&](std::size_t slot) {
      work(slot);
      return slot;
    };
    constexpr auto kInOrder = tbb::filter_mode::serial_in_order;
    arena().execute([&] {
      tbb::parallel_pipeline(slots, tbb::make_filter<void, std::size_t>(kInOrder, first) &
                                        tbb::make_filter<std::size_t, std::size_t>(
                                            tbb::filter_mode::parallel, second) &
                                        tbb::make_filter<std::size_t, void>(kInOrder, join));
    });
  }
}

}  // namespace standoff
