#include <standoff/chain.h>
#include <standoff/planning.h>
#include <standoff/standoff.h>

#include <cstdio>
#include <vector>

int main() {
  const std::vector<double> x = {0, 4, 0};
  const std::vector<double> y = {0, 0, 3};
  const standoff::Customers customers = {x, y};
  const standoff::Result result = standoff::solve(customers, {.min_distance = 1});
  std::printf("The rival takes %s. The yolk's radius is %.6g.\n",
              result.follower.weight.text().c_str(), standoff::yolk(customers).radius);
  return standoff::verify(customers, result).accepted ? 0 : 1;
}
