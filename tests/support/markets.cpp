#include "support/markets.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <numbers>
#include <optional>
#include <random>

namespace standoff::testing {
namespace {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  double uniform() { return std::uniform_real_distribution<>()(engine_); }
  double normal() { return normal_(engine_); }
  int below(int limit) { return static_cast<int>(engine_() % limit); }
  double pareto(double shape) { return std::pow(1 - uniform(), -1 / shape); }

 private:
  std::mt19937_64 engine_;
  std::normal_distribution<> normal_;
};

using Customer = std::array<double, 3>;

Sample generated(std::size_t size, double min_distance,
                 const std::function<Customer(std::size_t)>& customer) {
  Sample sample;
  sample.min_distance = min_distance;
  for (auto* column : {&sample.x, &sample.y, &sample.weights}) column->reserve(size);
  for (std::size_t i = 0; i < size; ++i) {
    const auto [x, y, weight] = customer(i);
    sample.add(x, y, weight);
  }
  return sample;
}

Sample grid(std::size_t side) {
  return generated(side * side, 2 * std::ceil(static_cast<double>(side) / 40), [=](std::size_t i) {
    const std::size_t row = i / side;
    return Customer{static_cast<double>(i % side), static_cast<double>(row), 1};
  });
}

/// Towns of Pareto-distributed sizes and spreads, and customers of Pareto-distributed weights.
Sample clustered(std::size_t size, Dice& dice) {
  std::vector<Customer> towns;
  std::vector<double> cumulative = {0};
  for (int town = 0; town < 200; ++town) {
    towns.push_back({dice.uniform(), dice.uniform(), 0.003 * dice.pareto(1.5)});
    cumulative.push_back(cumulative.back() + dice.pareto(1.2));
  }
  return generated(size, 0.05, [&](std::size_t) {
    const auto next = std::ranges::upper_bound(cumulative, dice.uniform() * cumulative.back());
    const auto [x, y, spread] = towns[next - cumulative.begin() - 1];
    const double reach = spread * dice.pareto(3);
    return Customer{x + reach * dice.normal(), y + reach * dice.normal(),
                    std::floor(10 * dice.pareto(1.5))};
  });
}

/// Residents at a place in the unit square: 300 towns whose sizes follow Zipf's law, on a thinly
/// settled plain. It is tabulated, so that millions of places are quick to look up.
class Country {
 public:
  explicit Country(Dice& dice) : density_((kSide + 1) * (kSide + 1), 1) {
    for (int rank = 1; rank <= 300; ++rank) {
      const double x = kSide * dice.uniform();
      const double y = kSide * dice.uniform();
      const double radius = kSide * 0.02 / std::cbrt(rank);
      const auto near = [&](double at, int way) {
        return std::clamp(static_cast<int>(at + way * 8 * radius), 0, kSide);
      };
      for (int row = near(y, -1); row <= near(y, 1); ++row) {
        for (int column = near(x, -1); column <= near(x, 1); ++column) {
          density_[row * (kSide + 1) + column] +=
              2000 / std::cbrt(rank) * std::exp(-std::hypot(column - x, row - y) / radius);
        }
      }
    }
    for (double& phase : coast_) phase = 2 * std::numbers::pi * dice.uniform();
  }

  [[nodiscard]] double density(double x, double y) const {
    const auto column = static_cast<int>(x * kSide);
    const auto row = static_cast<int>(y * kSide);
    const auto along = [&](int at) {
      const double* const cell = &density_[at * (kSide + 1) + column];
      return std::lerp(cell[0], cell[1], x * kSide - column);
    };
    return std::lerp(along(row), along(row + 1), y * kSide - row);
  }

  /// About half of the square is land.
  [[nodiscard]] bool is_land(double x, double y) const {
    const auto wave = [&](int k, double at) {
      return std::sin((5 + 6 * k) * at + coast_[k]) / (k + 2);
    };
    return std::hypot(x - 0.5, y - 0.5) < 0.4 + 0.12 * (wave(0, x) + wave(1, y) + wave(2, x + y));
  }

 private:
  static constexpr int kSide = 256;
  std::vector<double> density_;
  std::array<double, 3> coast_{};
};

/// The double that a float is read as: its shortest decimal.
double as_float(double value) { return std::stod(fmt::format("{}", static_cast<float>(value))); }

/// Markets like the files that people have, in metres. Empty for any other shape.
std::optional<Sample> census(std::string_view shape, std::size_t size, Dice& dice) {
  if (!shape.ends_with("_raster") && shape != "addresses") return std::nullopt;
  const Country country(dice);
  const bool is_full = shape == "noisy_raster" || shape == "smooth_raster";
  const int side = static_cast<int>(std::sqrt((is_full ? 1 : 2) * size)) + dice.below(2);
  Sample sample;
  sample.min_distance = 100 * std::round(0.06 * side);
  while (shape == "addresses" && sample.x.size() < size) {
    const double x = dice.uniform();
    const double y = dice.uniform();
    if (!country.is_land(x, y) || country.density(x, y) < 300 * dice.uniform()) continue;
    sample.add(std::round(1e4 * side * x) / 100, std::round(1e4 * side * y) / 100,
               1 + dice.below(6));
  }
  for (int cell = 0; shape != "addresses" && cell < side * side; ++cell) {
    const auto [row, column] = std::div(cell, side);
    const double x = (column + 0.5) / side;
    const double y = (row + 0.5) / side;
    if (!is_full && !country.is_land(x, y)) continue;
    const double smooth = country.density(x, y);
    const auto noisy = [&](double spread) { return smooth * std::exp(spread * dice.normal()); };
    const double east = 4'000'050 + 100.0 * column;
    const double north = 3'000'050 - 100.0 * row;
    if (shape == "noisy_raster") sample.add(east, north, 1 + dice.below(50));
    if (shape == "smooth_raster") sample.add(east, north, std::round(10 * smooth));
    if (shape == "masked_raster") sample.add(east, north, std::ceil(noisy(1)));
    if (shape == "fractional_raster") sample.add(east, north, noisy(1) / 7);
    if (shape == "float_raster") {
      // Cells of degrees, projected to millimetres: their rows curve and their columns converge.
      const double angle = 0.15 * (x - 0.5);
      const double radius = 1e5 * side * (1 / 0.15 + y);
      sample.add(std::round(radius * std::sin(angle)) / 1000,
                 std::round(1e5 * side / 0.15 - radius * std::cos(angle)) / 1000,
                 as_float(noisy(2) / 100));
    }
  }
  return sample;
}

/// Three with any slopes, that pass about `spread` from the origin.
Sample rounded_lines(std::size_t size, double spread, Dice& dice) {
  std::array<std::pair<double, double>, 3> lines;
  for (auto& line : lines) line = {dice.normal(), spread * dice.normal()};
  return generated(size, 0.2, [&](std::size_t) {
    const auto [slope, height] = lines[dice.below(3)];
    const double t = dice.normal();
    return Customer{t, slope * t + height, 1.0 + dice.below(100)};
  });
}

}  // namespace

Sample::Sample(std::initializer_list<std::array<double, 3>> rows, double distance)
    : min_distance(distance) {
  for (const auto& [at_x, at_y, weight] : rows) add(at_x, at_y, weight);
}

void Sample::add(double at_x, double at_y, double weight) {
  x.push_back(at_x);
  y.push_back(at_y);
  weights.push_back(weight);
}

std::string Sample::text() const {
  std::string rows;
  for (std::size_t i = 0; i < x.size() && i < 60; ++i) {
    rows += fmt::format("{{{}, {}, {}}}, ", x[i], y[i], weights[i]);
  }
  return fmt::format("{} customers {{{}}}, R = {}", x.size(), rows, min_distance);
}

Sample degenerate_market(std::uint64_t seed, int most_customers) {
  Dice dice(seed);
  const int side = 2 + dice.below(dice.below(4) == 0 ? 40 : 6);
  const int kind = dice.below(6);
  const int heaviest = dice.below(2) == 0 ? 1 : 5;
  const double divisor = std::array{1.0, 1.0, 10.0, 3.0}[dice.below(4)];
  const double shift = dice.below(6) == 0 ? 1e9 : 0;
  Sample sample;
  const auto add = [&](int x, int y, int weight) {
    sample.add((x + shift) / divisor, (y - shift) / divisor, weight);
  };
  const auto size = 1 + static_cast<std::size_t>(dice.below(most_customers));
  while (sample.x.size() < size) {
    const int a = dice.below(side);
    const int b = dice.below(side);
    const int weight = sample.x.empty() || dice.below(10) > 0 ? 1 + dice.below(heaviest) : 0;
    if (kind == 0) {
      add(3 * a, 4 * a, weight);
    } else if (kind == 1) {
      add(a, b % 2 == 0 ? a : 0, weight);
    } else {
      add(a, b, weight);
      if (kind == 2 && sample.x.size() < size) add(-a, -b, weight);
    }
  }
  sample.min_distance = dice.below(3) == 0 ? 0 : dice.below(2 * side + 1) / (2 * divisor);
  return sample;
}

Sample large_degenerate_market(std::uint64_t seed) {
  Dice dice(seed);
  const int width = 40 + dice.below(dice.below(2) == 0 ? 200 : 100'000);
  const int height = dice.below(4) == 0 ? 2 + dice.below(40) : width;
  const int shear = dice.below(3);
  const int lines = dice.below(3) == 0 ? 1 + dice.below(4) : 0;
  const bool is_mirrored = dice.below(4) == 0;
  const int heaviest = std::array{1, 3, 1000}[dice.below(3)];
  const double divisor = std::array{1.0, 10.0, 3.0}[dice.below(3)];
  const std::size_t size = 2'000 + static_cast<std::size_t>(dice.below(28'000));
  const int heavy = dice.below(4) == 0 ? heaviest * dice.below(static_cast<int>(size) / 2) : 1;
  Sample sample;
  while (sample.x.size() < size) {
    const int x = dice.below(width);
    const int line = lines > 0 ? dice.below(lines) : 0;
    const int y = shear * x + (lines > 0 ? line % 2 * x - line * height / 4 : dice.below(height));
    const int weight = sample.x.size() == 100 ? heavy : dice.below(heaviest + 1);
    sample.add(x / divisor, y / divisor, weight);
    if (is_mirrored) sample.add(-x / divisor, -y / divisor, weight);
  }
  sample.min_distance =
      dice.below(3) == 0 ? 0 : dice.below(1 + width / (1 + dice.below(30))) / divisor;
  return sample;
}

Sample thin_market(std::uint64_t seed, std::size_t size) {
  Dice dice(seed);
  const double width = std::pow(10, -1 - 13 * dice.uniform());
  const double slope = dice.below(4) == 0 ? 0 : dice.normal();
  const double shift = dice.below(3) == 0 ? 1000 * dice.normal() : 0;
  const int lines = dice.below(2) == 0 ? 0 : 2 + dice.below(6);
  const bool has_steps = dice.below(3) == 0;
  const int heaviest = dice.below(2) == 0 ? 1 : 100;
  const double distance = dice.below(5) == 0 ? 0 : width * std::pow(10, 5 * dice.uniform() - 3);
  return generated(size, distance, [&](std::size_t) {
    const double along = has_steps ? dice.below(2'000) / 1024.0 : dice.normal();
    const double across = lines > 0 ? dice.below(lines) : dice.normal();
    return Customer{along + shift, slope * along + width * across - shift,
                    1.0 + dice.below(heaviest)};
  });
}

Sample street_market(std::uint64_t seed, std::size_t size) {
  Dice dice(seed);
  const bool is_rounded = dice.below(3) == 0;
  const bool is_mirrored = dice.below(2) == 0;
  const double run = std::array{1.0, 3.0, 10.0}[dice.below(3)];
  const double rise = dice.below(15) - 7;
  const double grain = std::array{0x1p-5, 0x1p-10, 0x1p-40}[dice.below(3)];
  const double width = std::array{1.0, 1.0, 1e-2, 1e-6}[dice.below(4)];
  const double part = 0.02 + 0.7 * std::pow(dice.uniform(), 2);
  const double aside = dice.below(2) * part * width * dice.normal();
  const double shift = std::array{0.0, 0.0, 5.0, 4096.0}[dice.below(4)];
  const int heaviest = std::array{1, 2, 100}[dice.below(3)];
  const int heavy = dice.below(4) == 0 ? heaviest * dice.below(static_cast<int>(size) / 8) : 1;
  return generated(size, 0, [&](std::size_t i) {
    const double t = is_rounded ? dice.normal() : grain * std::round(dice.normal() / grain);
    Customer customer = {run * t, rise * t + shift,
                         i == 0 ? heavy : dice.below(heaviest + 1) + 0.0};
    if (is_rounded) {
      customer = {t, rise / run * t + shift, customer[2]};
    } else if (i > 0 && dice.uniform() > part) {
      customer[1] += width * grain * std::round(dice.normal() / grain) + aside;
    }
    if (is_mirrored) std::swap(customer[0], customer[1]);
    return customer;
  });
}

Sample shaped_market(std::string_view shape, std::size_t size, std::uint64_t seed) {
  Dice dice(seed);
  const auto count = static_cast<double>(size);
  const auto side = static_cast<std::size_t>(std::round(std::sqrt(count)));
  if (std::optional<Sample> sample = census(shape, size, dice)) return std::move(*sample);
  if (shape == "grid") return grid(side);
  if (shape == "odd_grid") return grid(side | 1);
  if (shape == "even_grid") return grid(side & ~std::size_t{1});
  if (shape == "clustered") return clustered(size, dice);
  if (shape == "few_rounded_lines") return rounded_lines(size, 0.3, dice);
  if (shape == "rounded_lines_that_meet") return rounded_lines(size, 0, dice);
  if (shape == "sliver_as_wide_as_r") {
    Sample sliver = shaped_market("tilted_sliver", size, seed);
    sliver.min_distance = 1e-6;
    return sliver;
  }

  const auto weight = [&] { return 1.0 + dice.below(100); };
  const auto gaussian = [&](std::size_t) {
    return Customer{dice.normal(), dice.normal(), weight()};
  };
  const auto in_order = [&](double rank) {
    return Customer{4 * (rank + dice.uniform()) / count, dice.normal(), weight()};
  };
  const auto on_line = [&](int line) {
    const double t = (dice.below(2'000'001) - 1'000'000) / 1e6;
    return std::array{Customer{t, t, weight()}, Customer{t, 0.25, weight()},
                      Customer{-0.125, t, weight()}}[line];
  };
  const std::map<std::string_view, std::function<Customer(std::size_t)>> shapes = {
      {"gaussian", gaussian},
      {"uniform",
       [&](std::size_t) {
         return Customer{4 * dice.uniform(), 4 * dice.uniform(), weight()};
       }},
      {"line", [&](std::size_t) { return on_line(0); }},
      {"few_lines", [&](std::size_t) { return on_line(dice.below(3)); }},
      {"circle",
       [&](std::size_t i) {
         const double angle = 2 * std::numbers::pi * static_cast<double>(i) / count;
         return Customer{std::cos(angle), std::sin(angle), 1};
       }},
      {"parabola",
       [&](std::size_t i) {
         const double t = 2 * static_cast<double>(i) / count - 1;
         return Customer{t, t * t, 1};
       }},
      {"repeats",
       [&](std::size_t) {
         const int place = dice.below(7);
         return Customer{place * 0.5, place * place % 7 * 0.5, weight()};
       }},
      {"one_heavy",
       [&](std::size_t i) {
         return Customer{dice.normal(), dice.normal(), i == size / 3 ? count - 1 : 1};
       }},
      {"wide_weights",
       [&](std::size_t) {
         return Customer{dice.normal(), dice.normal(), std::pow(1e15, dice.uniform())};
       }},
      {"sorted", [&](std::size_t i) { return in_order(static_cast<double>(i)); }},
      {"reversed", [&](std::size_t i) { return in_order(static_cast<double>(size - i)); }},
      {"far_outlier",
       [&](std::size_t i) {
         return i == 0 ? Customer{1e15, -1e14, 1} : gaussian(i);
       }},
      {"sliver",
       [&](std::size_t) {
         return Customer{dice.normal(), 1e-9 * dice.normal(), weight()};
       }},
      {"tilted_sliver",
       [&](std::size_t) {
         const double t = dice.normal();
         return Customer{t, 0.7 * t + 1e-6 * dice.normal(), weight()};
       }},
      {"street",
       [&](std::size_t) {
         return Customer{dice.normal(), dice.below(4) == 0 ? 0.05 : dice.normal(), weight()};
       }},
      {"rounded_line_through_0",
       [&](std::size_t) {
         const double t = dice.normal();
         return Customer{t, 0.7 * t, weight()};
       }},
      {"parallel_rounded_lines",
       [&](std::size_t) {
         const double t = dice.normal();
         return Customer{t, 0.511 * t + dice.below(3), weight()};
       }},
      {"rounded_line",
       [&](std::size_t) {
         const double t = dice.normal();
         return Customer{t, 0.3 * t + 1, weight()};
       }},
  };
  return generated(size, 0.2, shapes.at(shape));
}

}  // namespace standoff::testing
