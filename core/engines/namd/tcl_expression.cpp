#include "core/engines/namd/tcl_expression.h"

#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace p3m::engines::namd {
namespace {

struct NotEvaluated {};

/// In Tcl every value is a text. One without a point or an exponent is an integer.
double numberOf(const std::string& text) {
    const std::optional<double> number = parseReal(text);
    const bool isOctal = text.size() > 1 && text[0] == '0' && parseInteger(text); // in Tcl 8, but not in 9
    if (!number || isOctal)
        throw NotEvaluated();
    return *number;
}

std::string textOf(double value, bool isInteger) {
    if (!std::isfinite(value) || (isInteger && std::abs(value) > 0x1p53))
        throw NotEvaluated();
    if (isInteger)
        return std::to_string(static_cast<std::int64_t>(value));
    const std::string text = formatExact(value);
    return parseInteger(text) ? text + ".0" : text;
}

bool isTrue(const std::string& text) {
    if (const std::optional<bool> truth = truthOf(text))
        return *truth;
    throw NotEvaluated();
}

std::string applyOperator(std::string_view symbol, const std::string& left, const std::string& right) {
    const auto answer = [](bool truth) { return std::string(truth ? "1" : "0"); };
    if (symbol == "||" || symbol == "&&")
        return answer(symbol == "||" ? isTrue(left) || isTrue(right) : isTrue(left) && isTrue(right));
    if (symbol == "eq" || symbol == "ne" ||
        ((symbol == "==" || symbol == "!=") && !(parseReal(left) && parseReal(right))))
        return answer((left == right) == (symbol == "eq" || symbol == "=="));
    const double a = numberOf(left);
    const double b = numberOf(right);
    const bool areIntegers = parseInteger(left) && parseInteger(right);
    if (symbol == "**")
        return textOf(std::pow(a, b), areIntegers);
    switch (symbol.front()) {
    case '+':
        return textOf(a + b, areIntegers);
    case '-':
        return textOf(a - b, areIntegers);
    case '*':
        return textOf(a * b, areIntegers);
    case '/':
        return textOf(areIntegers ? std::floor(a / b) : a / b, areIntegers);
    case '%':
        return textOf(areIntegers ? a - b * std::floor(a / b) : NAN, true);
    case '<':
        return answer(symbol == "<" ? a < b : a <= b);
    case '>':
        return answer(symbol == ">" ? a > b : a >= b);
    default:
        return answer((a == b) == (symbol == "=="));
    }
}

std::string applyFunction(const std::string& name, const std::vector<std::string>& arguments) {
    if (name == "min" || name == "max")
        return name == "min" ? std::ranges::min(arguments, {}, numberOf)
                             : std::ranges::max(arguments, {}, numberOf);
    const double x = numberOf(arguments.front());
    if (name == "pow" && arguments.size() == 2)
        return textOf(std::pow(x, numberOf(arguments[1])), false);
    const double value = arguments.size() > 1 ? NAN
                         : name == "int"      ? std::trunc(x)
                         : name == "round"    ? std::round(x)
                         : name == "double"   ? x
                         : name == "floor"    ? std::floor(x)
                         : name == "ceil"     ? std::ceil(x)
                         : name == "abs"      ? std::abs(x)
                         : name == "sqrt"     ? std::sqrt(x)
                         : name == "sin"      ? std::sin(x)
                         : name == "cos"      ? std::cos(x)
                         : name == "acos"     ? std::acos(x)
                                              : NAN;
    return textOf(value,
                  name == "int" || name == "round" || (name == "abs" && parseInteger(arguments.front())));
}

class ExpressionParser {
public:
    explicit ExpressionParser(std::string_view text) : rest_(text) {}

    std::string whole() {
        std::string value = fromLevel(0);
        if (!trimmed(rest_).empty())
            throw NotEvaluated();
        return value;
    }

private:
    struct Operator {
        std::string_view symbol;
        int level; ///< a higher one binds more tightly
    };
    /// Each stands before any that it starts with.
    static constexpr auto operators = std::to_array<Operator>({{"**", 8},
                                                               {"*", 7},
                                                               {"/", 7},
                                                               {"%", 7},
                                                               {"+", 6},
                                                               {"-", 6},
                                                               {"<=", 5},
                                                               {">=", 5},
                                                               {"<", 5},
                                                               {">", 5},
                                                               {"==", 4},
                                                               {"!=", 4},
                                                               {"eq", 3},
                                                               {"ne", 3},
                                                               {"&&", 2},
                                                               {"||", 1}});
    static constexpr int unaryLevel = 9;

    bool takes(std::string_view symbol) {
        rest_ = trimmed(rest_);
        const bool isNext = rest_.starts_with(symbol);
        rest_.remove_prefix(isNext ? symbol.size() : 0);
        return isNext;
    }
    void require(std::string_view symbol) {
        if (!takes(symbol))
            throw NotEvaluated();
    }

    std::string fromLevel(int level) {
        if (++depth_ > 100)
            throw NotEvaluated();
        std::string value = operand();
        while (true) {
            rest_ = trimmed(rest_);
            const auto* const next = std::ranges::find_if(
                operators, [&](const Operator& one) { return rest_.starts_with(one.symbol); });
            if (next == operators.end() || next->level < level)
                break;
            rest_.remove_prefix(next->symbol.size());
            value =
                applyOperator(next->symbol, value, fromLevel(next->level + (next->symbol == "**" ? 0 : 1)));
        }
        if (level == 0 && takes("?")) {
            const std::string first = fromLevel(0);
            require(":");
            const std::string second = fromLevel(0);
            value = isTrue(value) ? first : second;
        }
        --depth_;
        return value;
    }

    std::string operand() {
        for (const char* const sign : {"-", "+"})
            if (takes(sign))
                return applyOperator(sign, "0", fromLevel(unaryLevel));
        if (takes("!"))
            return isTrue(fromLevel(unaryLevel)) ? "0" : "1";
        if (takes("(")) {
            std::string value = fromLevel(0);
            require(")");
            return value;
        }
        if (takes("\"")) {
            std::string value(io::before(rest_, '"'));
            rest_.remove_prefix(value.size());
            require("\"");
            return value;
        }
        std::string word = nextWord();
        if (!takes("("))
            return word;
        std::vector<std::string> arguments{fromLevel(0)};
        while (takes(","))
            arguments.push_back(fromLevel(0));
        require(")");
        return applyFunction(word, arguments);
    }

    std::string nextWord() {
        const bool isNumber = !rest_.empty() && !io::isLetter(rest_.front());
        const auto belongs = [&](std::size_t at) {
            const char letter = rest_[at];
            return io::isLetter(letter) || io::isDigit(letter) || letter == '.' || letter == '_' ||
                   (isNumber && at > 0 && (letter == '-' || letter == '+') && (rest_[at - 1] | ' ') == 'e');
        };
        std::size_t length = 0;
        while (length < rest_.size() && belongs(length))
            ++length;
        if (length == 0)
            throw NotEvaluated();
        std::string word(rest_.substr(0, length));
        rest_.remove_prefix(length);
        return word;
    }

    std::string_view rest_;
    int depth_ = 0;
};

} // namespace

std::optional<std::string> evaluateExpression(std::string_view text) {
    try {
        return ExpressionParser(text).whole();
    } catch (const NotEvaluated&) {
        return std::nullopt;
    }
}

std::optional<bool> truthOf(std::string_view text) {
    if (io::isOneOf(text, {"on", "yes", "true"}))
        return true;
    if (io::isOneOf(text, {"off", "no", "false"}))
        return false;
    const std::optional<double> number = parseReal(text);
    return number ? std::optional(*number != 0) : std::nullopt;
}

} // namespace p3m::engines::namd
