#include "solve/fast/model.h"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>

#include "solve/cutting/minimax.h"
#include "solve/fast/sample.h"

namespace standoff {
namespace {

template <class Range>
auto median_of(Range values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

Ticks nth_direction(std::size_t k, std::size_t count) {
  return kTurn * static_cast<Ticks>(k) / static_cast<Ticks>(count);
}

/// A sample's sorted projections on evenly spread directions.
class Projections {
 public:
  Projections(const Crowd& sample, const Vec2& origin, std::size_t directions)
      : size_(sample.size), axes_(directions / 2), sorted_(axes_ * size_) {
    // Floats sort twice as fast, and hold any market once it is scaled and its outliers drawn in.
    std::vector<double> distances;
    for (std::size_t i = 0; i < size_; ++i) {
      const Vec2 offset = sample.at(i) - origin;
      if (offset != Vec2{}) distances.push_back(std::abs(offset.x) + std::abs(offset.y));
    }
    if (!distances.empty()) scale_ = median_of(std::move(distances));
    std::vector<Vec2> offsets(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      const Vec2 offset = sample.at(i) - origin;
      offsets[i] = {std::clamp(offset.x / scale_, -1e30, 1e30),
                    std::clamp(offset.y / scale_, -1e30, 1e30)};
    }
    const hwy::Sorter sorter;
    for (std::size_t k = 0; k < directions; ++k) {
      normals_.push_back(unit(direction_at(nth_direction(k, directions))));
      if (k >= axes_) continue;
      float* const row = &sorted_[k * size_];
      for (std::size_t i = 0; i < size_; ++i)
        row[i] = static_cast<float>(dot(normals_[k], offsets[i]));
      sorter(row, size_, hwy::SortDescending());
    }
  }

  /// The projection on direction `k` that `ahead` of the sample exceed.
  [[nodiscard]] double threshold(std::size_t k, std::size_t ahead) const {
    return scale_ * (k < axes_ ? sorted_[k * size_ + ahead]
                               : -sorted_[(k - axes_) * size_ + size_ - 1 - ahead]);
  }

  /// The site that comes nearest to losing at most `ahead` of the sample.
  [[nodiscard]] Minimax<double> site_losing(std::size_t ahead, double gamma) const {
    std::vector<Row<double>> rows;
    for (std::size_t k = 0; k < normals_.size(); ++k) {
      rows.push_back({normals_[k], 1, threshold(k, ahead) - gamma});
    }
    std::swap(rows[1], rows[rows.size() / 3]);
    std::swap(rows[2], rows[2 * rows.size() / 3]);
    return minimax<double>(rows);
  }

 private:
  std::size_t size_;
  std::size_t axes_;
  double scale_ = 1;
  Buffer<float> sorted_;
  std::vector<Vec2> normals_;
};

}  // namespace

Model::Model(const Game& game, const Crowd& sample)
    : grain_(static_cast<double>(median_of(std::vector(sample.w, sample.w + sample.size)))) {
  const Vec2 origin = median_point(sample);
  const double gamma = game.gamma.to_double();
  const Projections projections(sample, origin, kDirections);
  std::size_t ahead = 0;
  for (std::size_t enough = sample.size - 1; ahead < enough;) {
    const std::size_t middle = (ahead + enough) / 2;
    if (projections.site_losing(middle, gamma).z <= 0) {
      enough = middle;
    } else {
      ahead = middle + 1;
    }
  }

  const auto count = static_cast<double>(sample.size);
  const double each = static_cast<double>(game.total) / count;
  const auto band = static_cast<std::size_t>(4 * std::sqrt(static_cast<double>(ahead) + 1));
  const std::size_t fewer = ahead - std::min(ahead, band);
  const std::size_t more = std::min(ahead + band, sample.size - 1);
  for (std::size_t k = 0; k < kDirections; ++k) {
    spacing_[k] = (projections.threshold(k, fewer) - projections.threshold(k, more)) /
                  (static_cast<double>(more - fewer) * each);
  }
  const double typical = median_of(spacing_);
  for (double& one : spacing_) one = std::max(one, typical / 64);

  const double noise = std::sqrt(static_cast<double>(ahead) + 1) * each;
  first_guess_ = {origin + projections.site_losing(ahead, gamma).x,
                  static_cast<double>(ahead) * each, 1.5 * noise * typical, noise};
}

double Model::spacing(Ticks direction) const {
  const double place = to_angle(wrapped(direction)) / 4 * kDirections;
  const auto k = static_cast<std::size_t>(place);
  return std::lerp(spacing_[k], spacing_[(k + 1) % kDirections], place - static_cast<double>(k));
}

Model::Guess Model::improve(const Histogram& upper) const {
  // Takes are measured from the peak, and z in distance at a typical spacing.
  const auto peak = static_cast<double>(upper.peak().taken);
  const double typical = median_of(spacing_);
  std::vector<Row<double>> rows;
  std::vector<double> blurs;
  const auto add = [&](Ticks direction, double taken, double blur) {
    const double rate = spacing(direction);
    rows.push_back({unit(direction_at(direction)), rate / typical,
                    (taken - blur - peak) * rate - upper.reach});
    blurs.push_back(blur);
  };
  // Three made-up directions keep the step bounded where a fold has left some out.
  const double floor =
      upper.view->centre ? static_cast<double>(upper.view->floor) - upper.view->reach / typical : 0;
  for (std::size_t k = 0; k < 3; ++k) add(nth_direction(k, 3), floor, 0);

  std::size_t bins = 0;
  for (const Histogram::Part& part : upper.parts) bins += part.taken.size();
  const auto group = static_cast<std::ptrdiff_t>(bins / 256 + 1);
  for (const Histogram::Part& part : upper.parts) {
    for (auto first = part.taken.begin(); first != part.taken.end();) {
      const auto last = first + std::min(group, part.taken.end() - first);
      const auto top = std::max_element(first, last);
      const Ticks bin = top - part.taken.begin();
      add(part.bins.from + bin * part.bins.width, static_cast<double>(*top), part.blur(bin));
      first = last;
    }
  }

  const Minimax<double> best = minimax<double>(rows);
  double rate = 0;
  double blur = 0;
  for (const std::size_t k : best.basis) {
    rate += rows[k].rate * typical / 3;
    blur += blurs[k] / 3;
  }
  // The spacing is off by some part, and the customers passed over come in random steps.
  const double moved = (length(best.x) + upper.reach / 2) / rate;
  const double error =
      0.08 * moved + 1.5 * std::sqrt((moved + blur) * grain_) + 0.3 * blur + grain_;
  return {upper.aim.high + best.x, peak + best.z / typical, 1.5 * error * rate, error};
}

}  // namespace standoff
