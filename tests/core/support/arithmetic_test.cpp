#include "core/support/job.h"
#include "core/support/parallel.h"
#include "core/support/simd_functions.h"
#include "core/support/special_functions.h"
#include "tests/support/suite.h"

#include <algorithm>
#include <numbers>

using namespace p3m;

class ArithmeticTest : public QObject {
    Q_OBJECT
private slots:
    void vectorisableExponentialIsExact() {
        for (int step = 0; step < 5000; ++step)
            P3M_COMPARE_RELATIVE(simd::expNegative(step * 0.1397), std::exp(-step * 0.1397), 1e-15);
        QCOMPARE(simd::expNegative(1e300), 0.0);
    }

    void vectorisableErfcIsExact() {
        for (int step = 0; step < 30'000; ++step) {
            const double x = step * 0.000997;
            P3M_COMPARE_ABSOLUTE(simd::scaledErfc(x) * std::exp(-x * x), std::erfc(x), 1e-14);
        }
    }

    void hurwitzZetaMatchesKnownValues() {
        constexpr double pi = std::numbers::pi;
        P3M_COMPARE_RELATIVE(hurwitzZeta(2), pi * pi / 6, 2e-15);
        P3M_COMPARE_RELATIVE(hurwitzZeta(2, 0.25), pi * pi + 8 * 0.915965594177219015,
                             2e-15); // Catalan's constant
        for (int s = 2; s <= 48; ++s)
            P3M_COMPARE_RELATIVE(hurwitzZeta(s, 0.5), (std::pow(2, s) - 1) * std::riemann_zeta(s), 1e-14);
    }

    void parallelLoopsCoverAllAndPassOnFailures() {
        std::vector<int> visits(1001);
        parallelFor(visits.size(), 7, [&](std::size_t begin, std::size_t end) {
            for (std::size_t index = begin; index < end; ++index)
                ++visits[index];
        });
        QCOMPARE(std::ranges::count(visits, 1), 1001);
        const auto failing = [](std::size_t outer) {
            parallelForEach(9, [&](std::size_t inner) {
                if (outer == 3 && inner == 5)
                    throw Cancelled();
            });
        };
        QVERIFY_THROWS_EXCEPTION(Cancelled, parallelForEach(8, failing));
    }
};

P3M_TEST_SUITE(ArithmeticTest)
#include "arithmetic_test.moc"
