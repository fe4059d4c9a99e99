#include "core/estimate/smooth_sampling.h"

#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace p3m {
namespace {

/// Node `index` of degree + 1 Chebyshev points on [−1, 1]. Doubling the degree keeps them all.
double chebyshevNode(std::size_t index, std::size_t degree) {
    return std::cos(std::numbers::pi * static_cast<double>(index) / static_cast<double>(degree));
}

std::vector<double> chebyshevSeries(const std::vector<double>& values) {
    const std::size_t degree = values.size() - 1;
    const auto endWeight = [&](std::size_t index) { return index == 0 || index == degree ? 0.5 : 1.0; };
    std::vector<double> series(degree + 1);
    for (std::size_t term = 0; term <= degree; ++term)
        for (std::size_t node = 0; node <= degree; ++node)
            series[term] += 2.0 / static_cast<double>(degree) * endWeight(term) * endWeight(node) *
                            values[node] * chebyshevNode(term * node % (2 * degree), degree);
    return series;
}

double clenshaw(const std::vector<double>& series, double x) {
    double next = 0;
    double current = 0;
    for (std::size_t term = series.size() - 1; term > 0; --term)
        next = std::exchange(current, series[term] + 2 * x * current - next);
    return series[0] + x * current - next;
}

struct SmoothSampler {
    const std::function<double(double)>& function;
    std::span<const double> arguments;
    double tolerance;
    bool onThreads;
    std::vector<double> results;

    void forEach(std::size_t count, const std::function<void(std::size_t)>& body) const {
        parallelFor(count, onThreads ? 1 : count, [&](std::size_t begin, std::size_t end) {
            for (std::size_t index = begin; index < end; ++index)
                body(index);
        });
    }

    bool interpolate(std::span<const std::size_t> ascending) {
        const double middle =
            (std::log(arguments[ascending.back()]) + std::log(arguments[ascending.front()])) / 2;
        const double half = std::log(arguments[ascending.back()]) - middle;
        std::vector<double> values;
        for (std::size_t degree = 12; degree <= 48 && 2 * degree <= ascending.size() && half > 1e-6;
             degree *= 2) {
            std::vector<double> finer(degree + 1);
            forEach(degree + 1, [&](std::size_t node) {
                finer[node] = node % 2 == 0 && !values.empty()
                                  ? values[node / 2]
                                  : std::log(function(std::exp(middle + half * chebyshevNode(node, degree))));
            });
            values = std::move(finer);
            if (!std::ranges::all_of(values, [](double value) { return value > -600; })) // near underflow
                return false;
            const std::vector<double> series = chebyshevSeries(values);
            if (std::all_of(series.end() - 4, series.end(),
                            [&](double term) { return std::abs(term) < tolerance; })) {
                for (const std::size_t index : ascending)
                    results[index] = std::exp(clenshaw(series, (std::log(arguments[index]) - middle) / half));
                return true;
            }
        }
        return false;
    }

    void fill(std::span<const std::size_t> ascending) {
        if (ascending.size() <= 48) {
            forEach(ascending.size(), [&](std::size_t place) {
                results[ascending[place]] = function(arguments[ascending[place]]);
            });
        } else if (!interpolate(ascending)) {
            fill(ascending.first(ascending.size() / 2));
            fill(ascending.subspan(ascending.size() / 2));
        }
    }
};

} // namespace

std::vector<double> sampleSmooth(const std::function<double(double)>& function,
                                 std::span<const double> arguments, double tolerance, bool onThreads) {
    std::vector<std::size_t> ascending(arguments.size());
    std::iota(ascending.begin(), ascending.end(), 0);
    std::ranges::sort(ascending, {}, [&](std::size_t index) { return arguments[index]; });
    SmoothSampler sampler{function, arguments, tolerance, onThreads, std::vector<double>(arguments.size())};
    sampler.fill(ascending);
    return std::move(sampler.results);
}

} // namespace p3m
