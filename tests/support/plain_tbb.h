#pragma once

// The part of oneTBB that Standoff uses, on plain threads, for the thread sanitizer. That cannot
// see the locks inside an installed oneTBB, and would take every hand-over of work for a race.

#include <cstddef>
#include <functional>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

namespace tbb {

namespace info {
inline int default_concurrency() { return 4; }
}  // namespace info

class task_arena {
 public:
  explicit task_arena(int threads) : threads_(threads) {}

  void execute(const std::function<void()>& work) const {
    current_threads = threads_;
    work();
  }

  /// Runs body(thread, threads) on each thread of the arena that was last entered.
  static void on_each_thread(const std::function<void(std::size_t, std::size_t)>& body) {
    const std::size_t threads = current_threads;
    std::vector<std::future<void>> running;
    for (std::size_t i = 0; i < threads; ++i) {
      running.push_back(std::async(std::launch::async, body, i, threads));
    }
    for (auto& thread : running) thread.get();
  }

 private:
  static inline thread_local int current_threads = 1;
  int threads_;
};

template <class Body>
void parallel_for(std::size_t first, std::size_t last, const Body& body) {
  task_arena::on_each_thread([&](std::size_t thread, std::size_t threads) {
    for (std::size_t i = first + thread; i < last; i += threads) body(i);
  });
}

enum class filter_mode { parallel, serial_in_order };

struct flow_control {
  void stop() { stopped = true; }
  bool stopped = false;
};

/// Three stages: in order, in parallel, and in order.
struct Stages {
  std::function<std::size_t(flow_control&)> first{};
  std::function<std::size_t(std::size_t)> second{};
  std::function<void(std::size_t)> third{};

  friend Stages operator&(const Stages& a, const Stages& b) {
    return {a.first, a.second ? a.second : b.second, b.third};
  }
};

template <class In, class Out, class Body>
Stages make_filter(filter_mode /*mode*/, const Body& body) {
  if constexpr (std::is_void_v<In>) {
    return {.first = body};
  } else if constexpr (std::is_void_v<Out>) {
    return {.third = body};
  } else {
    return {.second = body};
  }
}

/// Each thread carries one item through all stages, so there must be a slot for each.
inline void parallel_pipeline(std::size_t /*slots*/, const Stages& stages) {
  std::mutex entry;
  flow_control flow;
  std::shared_future<void> latest;
  task_arena::on_each_thread([&](std::size_t, std::size_t) {
    while (true) {
      std::promise<void> done;
      std::unique_lock lock(entry);
      if (flow.stopped) return;
      flow.stopped = true;  // In case the first stage throws.
      flow_control own;
      const std::size_t item = stages.first(own);
      if ((flow.stopped = own.stopped)) return;
      const auto previous = std::exchange(latest, done.get_future().share());
      lock.unlock();
      try {
        const std::size_t result = stages.second(item);
        if (previous.valid()) previous.get();
        stages.third(result);
        done.set_value();
      } catch (...) {
        done.set_exception(std::current_exception());
        throw;
      }
    }
  });
}

}  // namespace tbb
