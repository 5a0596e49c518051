#include "report/map/dots.h"

#include <bitset>
#include <numbers>

#include "market/work.h"
#include "report/map/geometry.h"
#include "report/map/words.h"
#include "report/names.h"

namespace standoff::report::map {
namespace {

constexpr std::size_t kSample = 20'000;

/// Visits up to kSample rows, spread so that no period of the file's order matters.
template <class Visit>
void for_each_sampled(const io::Layer& customers, const Visit& visit) {
  constexpr std::uint64_t kPrime = 2'654'435'761;
  const std::size_t size = customers.size();
  for (std::size_t i = 0; i < std::min(size, kSample); ++i) visit(i * kPrime % size);
}

/// The spacing of the grid on which the customers stand, or 0. Squares that are no multiple of it
/// would hold unequal numbers of its points, and draw stripes that are not in the data.
double lattice_pitch(const io::Layer& customers, const io::Box& box) {
  std::vector<double> x;
  for_each_sampled(customers, [&](std::size_t row) {
    if (const Point at = customers.position(row); box.contains(at)) x.push_back(at.x);
  });
  std::ranges::sort(x);
  const std::size_t sampled = x.size();
  x.erase(std::unique(x.begin(), x.end()), x.end());
  if (x.size() < 2 || 2 * x.size() > sampled) return 0;
  std::vector<double> gaps;
  for (std::size_t i = 1; i < x.size(); ++i) gaps.push_back(x[i] - x[i - 1]);
  std::ranges::sort(gaps);
  return gaps[gaps.size() / 2];
}

/// Customers summed by square and by winner.
class Squares {
 public:
  Squares(const io::Box& box, double cell)
      : low_(box.low),
        cell_(cell),
        columns_(static_cast<std::size_t>(box.width() / cell) + 1),
        rows_(static_cast<std::size_t>(box.height() / cell) + 1),
        places_(kSideColours.size() * columns_ * rows_) {}

  void add(const Dot& dot) {
    const auto index = [&](double offset, std::size_t count) {
      return std::min(static_cast<std::size_t>(std::max(0.0, offset / cell_)), count - 1);
    };
    const std::size_t square =
        index(dot.at.y - low_.y, rows_) * columns_ + index(dot.at.x - low_.x, columns_);
    std::uint32_t& place =
        places_[kSideColours.size() * square + static_cast<std::size_t>(dot.side)];
    if (place == 0) {
      dots_.push_back(dot);
      heaviest_.push_back(dot.weight);
      place = dots_.size();
      return;
    }
    Dot& sum = dots_[place - 1];
    sum.weight += dot.weight;
    sum.count += dot.count;
    if (dot.weight > 0) sum.at = between(sum.at, dot.at, dot.weight / sum.weight);
    if (dot.weight > heaviest_[place - 1]) {
      heaviest_[place - 1] = dot.weight;
      sum.row = dot.row;
    }
  }

  [[nodiscard]] std::vector<Dot>& dots() { return dots_; }

 private:
  Point low_;
  double cell_;
  std::size_t columns_;
  std::size_t rows_;
  /// 0, or 1 more than an index into `dots_`.
  std::vector<std::uint32_t> places_;
  std::vector<Dot> dots_;
  std::vector<double> heaviest_;
};

/// Visits the customers within the box until `visit` returns false, and says whether it never did.
template <class Visit>
bool for_each_within(const MapModel& model, const io::Box& box, const Options& run,
                     const Visit& visit) {
  const io::Layer& customers = model.market->customers;
  for (std::size_t row = 0; row < customers.size(); ++row) {
    if (row % (1 << 20) == 0) Work(run).report("drawing");
    const Point at = customers.position(row);
    if (!box.contains(at)) continue;
    const Side side = model.sides.empty() ? Side::kNobody : model.sides[row];
    if (!visit(Dot{at, customers.weight(row), 1, static_cast<std::uint32_t>(row), side})) {
      return false;
    }
  }
  return true;
}

/// Tries ever larger squares. A try ends as soon as it has too many, which is early in the file.
void merge_neighbours(const MapModel& model, std::size_t most, const Options& run, Dots& dots) {
  const io::Layer& customers = model.market->customers;
  const double pitch = lattice_pitch(customers, dots.box);
  // With fewer than 8 dots, even one square too many could be final.
  most = std::max<std::size_t>(most, 8);
  for (double cell = dots.box.size() / (3 * std::sqrt(most));; cell *= 1.15) {
    io::Box box = dots.box;
    if (pitch > 0) {
      cell = std::ceil(cell / pitch) * pitch;
      // Halfway between two lines of the lattice, where rounding cannot matter.
      const auto aligned = [&](double low, double known) {
        return known - (std::ceil((known - low) / pitch) + 0.5) * pitch;
      };
      const Point first = customers.position(0);
      box.low = {aligned(box.low.x, first.x), aligned(box.low.y, first.y)};
    }
    Squares squares(box, cell);
    const auto add = [&](const Dot& dot) {
      squares.add(dot);
      return squares.dots().size() <= most;
    };
    if (!for_each_within(model, dots.box, run, add)) continue;
    dots.list = std::move(squares.dots());
    dots.cell = cell;
    return;
  }
}

}  // namespace

io::Box core_bounds(const io::Dataset& market) {
  const io::Layer& customers = market.customers;
  io::Box weighty;
  for (std::size_t row = 0; row < customers.size(); ++row) {
    if (customers.weight(row) > 0) weighty.add(customers.position(row));
  }
  std::vector<double> x;
  std::vector<double> y;
  for_each_sampled(customers, [&](std::size_t row) {
    const Point at = customers.position(row);
    if (!weighty.contains(at)) return;
    x.push_back(at.x);
    y.push_back(at.y);
  });
  if (x.size() < 20) return weighty;
  const auto nth = [](std::vector<double>& values, std::ptrdiff_t n) {
    std::ranges::nth_element(values, values.begin() + n);
    return values[n];
  };
  const std::ptrdiff_t few = std::max<std::ptrdiff_t>(1, std::ssize(x) / 100);
  const std::ptrdiff_t last = std::ssize(x) - 1 - few;
  const io::Box core = {{nth(x, few), nth(y, few)}, {nth(x, last), nth(y, last)}};
  const bool is_speck = core.size() > 0 && core.size() < weighty.size() / 5;
  return is_speck ? core.grown(core.size() / 8) : weighty;
}

Dots gather(const MapModel& model, const io::Box& box, double across, std::size_t most,
            const Options& run) {
  Dots dots{box, {}, 0, 0, across, weight_noun(*model.market)};
  const auto add = [&](const Dot& dot) {
    dots.list.push_back(dot);
    return dots.list.size() <= most;
  };
  if (!for_each_within(model, box, run, add)) merge_neighbours(model, most, run, dots);
  size_dots(dots);
  return dots;
}

void size_dots(Dots& dots) {
  std::ranges::stable_sort(dots.list, std::greater(), &Dot::weight);
  constexpr std::size_t kSide = 40;
  constexpr double kCover = 0.3;
  std::bitset<kSide * kSide> occupied;
  double total = 0;
  for (const Dot& dot : dots.list) {
    const auto index = [&](double offset) {
      return std::min(static_cast<std::size_t>(std::max(0.0, offset / dots.box.size() * kSide)),
                      kSide - 1);
    };
    occupied.set(index(dot.at.y - dots.box.low.y) * kSide + index(dot.at.x - dots.box.low.x));
    total += dot.weight;
  }
  if (!(total > 0)) return;
  const double side = kNominalPixels * dots.box.size() / dots.across / kSide;
  const double ground = static_cast<double>(occupied.count()) * side * side;
  const double heaviest = dots.list.front().weight;
  const double mean = total / static_cast<double>(dots.list.size());
  const double few = dots.list.size() <= 30 ? 1.6 : 1;
  const double largest = std::min(6 * few * std::sqrt(heaviest / mean), 26.0);
  dots.unit_radius = std::min(std::sqrt(few * few * kCover * ground / (std::numbers::pi * total)),
                              largest / std::sqrt(heaviest));
}

double unit_radius(const Dots& dots, double scale) {
  const double zoom = scale * dots.across / kNominalPixels;
  return dots.unit_radius * (zoom < 1 ? zoom : std::min(std::sqrt(zoom), 3.0));
}

std::string dot_name(const io::Dataset& market, const Dot& dot) {
  return shown(row_name(market.customers.columns, dot.row));
}

}  // namespace standoff::report::map
