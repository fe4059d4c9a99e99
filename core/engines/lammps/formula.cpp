// The operators and their precedence are those on the page "variable command" of LAMMPS's manual.
#include "core/engines/lammps/formula.h"

#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/variables.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <charconv>
#include <numbers>
#include <utility>

namespace p3m::engines::lammps {
namespace {

struct Operator {
    std::string_view sign;
    int precedence;
    double (*apply)(double, double);
};

constexpr double truth(bool holds) {
    return holds ? 1 : 0;
}

// A sign comes before the shorter one that it starts with.
constexpr auto operators = std::to_array<Operator>({
    {"||", 1, [](double a, double b) { return truth(a != 0 || b != 0); }},
    {"|^", 1, [](double a, double b) { return truth((a != 0) != (b != 0)); }},
    {"&&", 2, [](double a, double b) { return truth(a != 0 && b != 0); }},
    {"==", 3, [](double a, double b) { return truth(a == b); }},
    {"!=", 3, [](double a, double b) { return truth(a != b); }},
    {"<=", 4, [](double a, double b) { return truth(a <= b); }},
    {">=", 4, [](double a, double b) { return truth(a >= b); }},
    {"<", 4, [](double a, double b) { return truth(a < b); }},
    {">", 4, [](double a, double b) { return truth(a > b); }},
    {"+", 5, [](double a, double b) { return a + b; }},
    {"-", 5, [](double a, double b) { return a - b; }},
    {"*", 6, [](double a, double b) { return a * b; }},
    {"/", 6, [](double a, double b) { return a / b; }},
    {"%", 6, [](double a, double b) { return std::fmod(a, b); }},
    {"^", 7, [](double a, double b) { return std::pow(a, b); }},
});

struct MathFunction {
    std::string_view name;
    double (*apply)(double);
};

constexpr auto mathFunctions = std::to_array<MathFunction>({
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"ln", [](double x) { return std::log(x); }},
    {"log", [](double x) { return std::log10(x); }},
    {"abs", [](double x) { return std::abs(x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"asin", [](double x) { return std::asin(x); }},
    {"acos", [](double x) { return std::acos(x); }},
    {"atan", [](double x) { return std::atan(x); }},
    {"ceil", [](double x) { return std::ceil(x); }},
    {"floor", [](double x) { return std::floor(x); }},
    {"round", [](double x) { return std::round(x); }},
});

class FormulaParser {
public:
    FormulaParser(const FormulaNames& names, std::size_t& steps)
        : names_(names), steps_(steps), lastStep_(steps + limits::formulaSteps) {}

    double whole(std::string_view formula, std::size_t depth) {
        steps_ += formula.size() / 64; // blanks and long names take time too
        const std::string_view outer = std::exchange(rest_, formula);
        const double value = expression(0, depth);
        if (!trimmed(rest_).empty())
            failAtRest();
        if (!std::isfinite(value))
            throw UnknownValue("the formula " + inQuotes(io::printable(formula)) + " has no finite value");
        rest_ = outer;
        return value;
    }

private:
    bool take(std::string_view sign) {
        rest_ = trimmed(rest_);
        if (!rest_.starts_with(sign))
            return false;
        rest_.remove_prefix(sign.size());
        return true;
    }

    /// All operators group from the left, ^ too.
    double expression(int weakerThan, std::size_t depth) {
        for (double value = operand(depth);;) {
            rest_ = trimmed(rest_);
            const auto* next = std::ranges::find_if(
                operators, [&](const Operator& known) { return rest_.starts_with(known.sign); });
            if (next == operators.end() || next->precedence <= weakerThan)
                return value;
            take(next->sign);
            value = next->apply(value, expression(next->precedence, depth));
        }
    }

    /// A leading minus binds tighter than ^, so -2^2 is 4.
    double operand(std::size_t depth) {
        if (depth > limits::formulaDepth || ++steps_ > lastStep_)
            throw UnknownValue("a formula refers to itself, or passes the limit of " +
                               std::to_string(limits::formulaDepth) + " levels or " +
                               std::to_string(limits::formulaSteps) + " values");
        if (take("-"))
            return -operand(depth + 1);
        if (take("!"))
            return truth(operand(depth + 1) == 0);
        if (take("("))
            return bracketed(depth);
        if (!rest_.empty() && io::isLetter(rest_[0]))
            return namedValue(depth);
        double value = 0;
        const auto [end, fault] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        if (fault != std::errc())
            failAtRest();
        rest_.remove_prefix(end - rest_.data());
        return value;
    }

    double bracketed(std::size_t depth) {
        const double value = expression(0, depth + 1);
        if (!take(")"))
            failAtRest();
        return value;
    }

    double namedValue(std::size_t depth) {
        const auto isInName = [](char letter) {
            return io::isLetter(letter) || io::isDigit(letter) || letter == '_';
        };
        const std::string_view name(rest_.begin(), std::ranges::find_if_not(rest_, isInName));
        rest_.remove_prefix(name.size());
        if (name.starts_with("v_"))
            return whole(names_.variable(name.substr(2)), depth + 1);
        if (name == "PI")
            return std::numbers::pi;
        if (const auto value = names_.keyword(name))
            return *value;
        const auto* function = std::ranges::find(mathFunctions, name, &MathFunction::name);
        if (function == mathFunctions.end() || !take("("))
            throw UnknownValue("a formula uses " + inQuotes(name) + ", which only LAMMPS can compute");
        return function->apply(bracketed(depth));
    }

    [[noreturn]] void failAtRest() const {
        throw UnknownValue(rest_.empty() ? "a formula ends too soon"
                                         : "a formula cannot be read at " + inQuotes(io::printable(rest_)));
    }

    const FormulaNames& names_;
    std::string_view rest_;
    std::size_t& steps_;
    std::size_t lastStep_;
};

} // namespace

double evaluateFormula(std::string_view formula, const FormulaNames& names, std::size_t& steps) {
    return FormulaParser(names, steps).whole(formula, 0);
}

} // namespace p3m::engines::lammps
