#include "io/parallel.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "standoff/errors.h"

namespace standoff::io {

std::size_t thread_count(const Options& run) {
  const int cores = tbb::info::default_concurrency();
  return run.threads > 0 ? std::min(run.threads, cores) : cores;
}

void check_in(const Options& run, std::string_view stage, std::optional<double> fraction) {
  if (run.progress) run.progress({stage, fraction});
  if (run.cancelled && run.cancelled()) throw Cancelled();
}

void for_each_index(const Options& run, std::size_t count,
                    const std::function<void(std::size_t)>& work) {
  if (count == 1) return work(0);
  tbb::task_arena(static_cast<int>(thread_count(run))).execute([&] {
    tbb::parallel_for(std::size_t{0}, count, work);
  });
}

void run_pipeline(const Options& run, std::string_view stage, std::size_t slots,
                  const std::function<bool(std::size_t)>& fill,
                  const std::function<void(std::size_t)>& work,
                  const std::function<void(std::size_t)>& join) {
  if (thread_count(run) == 1) {
    for (check_in(run, stage); fill(0); check_in(run, stage)) {
      work(0);
      join(0);
    }
    return;
  }
  // The hooks may run only on this thread, so the pipeline pauses for them between rounds.
  const std::size_t round = 32 * slots;
  tbb::task_arena arena(static_cast<int>(thread_count(run)));
  for (bool more = true; more;) {
    check_in(run, stage);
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
    arena.execute([&] {
      tbb::parallel_pipeline(slots, tbb::make_filter<void, std::size_t>(kInOrder, first) &
                                        tbb::make_filter<std::size_t, std::size_t>(
                                            tbb::filter_mode::parallel, second) &
                                        tbb::make_filter<std::size_t, void>(kInOrder, join));
    });
  }
}

}  // namespace standoff::io
