#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "exact/decimal.h"
#include "exact/formula.h"
#include "exact/predicates.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

TEST(Real, ProvesZerosThatItsBallCannot) {
  const Real nested = sqrt(5 + 2 * sqrt(Real(6))) - sqrt(Real(2)) - sqrt(Real(3));
  EXPECT_FALSE(nested.ball().sign());
  EXPECT_EQ(nested.sign(), 0);
  EXPECT_EQ((nested + 1e-200).sign(), 1);
  EXPECT_EQ((nested - 1e-200).sign(), -1);
}

TEST(Real, ItsBallDecidesTiesOnAGrid) {
  EXPECT_EQ((sqrt(Real(3) * 3 + Real(4) * 4) - 5).ball().sign(), 0);
}

TEST(Real, ItsBallHoldsTheExactValue) {
  std::mt19937_64 engine(1);
  const auto any = [&] {
    return Real(std::ldexp(std::uniform_real_distribution(0.1, 1.0)(engine),
                           static_cast<int>(engine() % 80) - 40));
  };
  for (int round = 0; round < 300; ++round) {
    const Real value = (sqrt(any() * any() + any()) - any()) / (any() - any() * any());
    const Ball& ball = value.ball();
    const Surd error = value.exact() - Surd(mpq_class(mpq_class(ball.high) + ball.low));
    EXPECT_LE((error * error - Surd(mpq_class(mpq_class(ball.radius) * ball.radius))).sign(), 0);
    EXPECT_LT(ball.radius, 1e-20 * std::abs(ball.high));
  }
}

TEST(Orientation, AgreesWithRationalsNearALine) {
  for (const double scale : {1.0, 0x1p-600, 0x1p40}) {
    for (int i = 0; i < 32 * 32; ++i) {
      const int row = i / 32;
      const Vec2 a = scale * Vec2{0.5 + i % 32 * 0x1p-53, 0.5 + row * 0x1p-53};
      for (const double far : {0.75, 12.0}) {
        const Vec2 b = scale * Vec2{far, far};
        const RationalVec from = vec_cast<mpq_class>(a);
        EXPECT_EQ(orientation(a, b, 1.25 * b),
                  sgn(cross(vec_cast<mpq_class>(b) - from, vec_cast<mpq_class>(1.25 * b) - from)));
      }
    }
  }
}

TEST(Formula, ReadsBackWhatIsWritten) {
  const Surd value = (1 / Real(3) - sqrt(7 + sqrt(Real(2))) * 5).exact();
  EXPECT_EQ((parse_formula(value.text()) - value).sign(), 0);
  for (const char* text : {"", "1/0", "sqrt(-1)", "2 +", "x"}) {
    EXPECT_THROW((void)parse_formula(text), InputError) << text;
  }
}

TEST(Decimal, FifteenDigitsMeanThemselvesAndLongerNumbersTheirDouble) {
  EXPECT_EQ(typed_value(0.1), mpq_class(1, 10));
  EXPECT_EQ(typed_value(0.1 + 0.2), mpq_class(0.1 + 0.2));
}

}  // namespace
}  // namespace standoff
