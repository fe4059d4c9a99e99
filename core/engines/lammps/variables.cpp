#include "core/engines/lammps/variables.h"

#include "core/engines/lammps/formula.h"
#include "core/engines/lammps/limits.h"
#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// The length of $x, ${name} or $(formula) at the front of the text.
std::size_t referenceLength(std::string_view text) {
    if (text.starts_with("${"))
        return std::min(text.find('}'), text.size() - 1) + 1;
    if (!text.starts_with("$("))
        return std::min<std::size_t>(2, text.size());
    int depth = 0;
    for (std::size_t at = 1; at < text.size(); ++at) {
        depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
        if (depth == 0)
            return at + 1;
    }
    return text.size();
}

/// A whole number has no exponent, since it may be a count.
std::string computedText(double value, int significantDigits) {
    return value == std::floor(value) && std::abs(value) < 1e15
               ? std::to_string(static_cast<std::int64_t>(value))
               : formatNumber(value, significantDigits);
}

/// $(formula:%.3f) prints with a format of C.
std::string formattedText(double value, std::string_view format) {
    const auto digits =
        format.starts_with("%.") ? parseInteger(format.substr(2, format.size() - 3)) : std::nullopt;
    if (!digits || *digits < 0 || *digits > 17 ||
        !io::isOneOf(format.substr(format.size() - 1), {"f", "g", "e"}))
        throw UnknownValue("the format " + inQuotes(io::printable(format)) + " is not read");
    const int count = static_cast<int>(*digits);
    if (format.ends_with('f'))
        return computedText(std::nearbyint(value * std::pow(10.0, count)) / std::pow(10.0, count), 15);
    return computedText(rounded(value, std::clamp(format.ends_with('e') ? count + 1 : count, 1, 17)), 15);
}

} // namespace

Variables::Variables(const std::map<std::string, std::string>& given, KeywordLookup keywords,
                     FileReader readFile)
    : given_(given), keywords_(std::move(keywords)), readFile_(std::move(readFile)) {
    for (const auto& [name, value] : given) {
        variables_[name] = {Variable::Kind::text, value};
        unused_.insert(name);
    }
}

Variables::Variable Variables::listOf(Words values, bool isWhole) {
    if (values.empty())
        return {Variable::Kind::unknown, "the file of a variable gives no value"};
    return {Variable::Kind::text, values.front(), {values.rbegin(), values.rend() - 1}, !isWhole};
}

/// loop N, or loop FIRST LAST, each with an optional "pad".
Variables::Variable Variables::loopOf(const Command& command) {
    constexpr std::int64_t largest = std::numeric_limits<int>::max();
    const bool isPadded = command.holds("pad");
    const std::size_t last = command.size() - (isPadded ? 2 : 1);
    Variable loop{Variable::Kind::text, std::to_string(last > 3 ? command.integer(3, -largest, largest) : 1)};
    loop.loopEnd = command.integer(last, -largest, largest);
    loop.width = isPadded ? command.words[last].size() : 0;
    loop.content.insert(0, loop.width - std::min(loop.width, loop.content.size()), '0');
    return loop;
}

void Variables::define(const Command& command) {
    if (command.size() < 3)
        command.failExpecting("a name and a style", command.size());
    const std::string& name = command.words[1];
    const std::string& style = command.words[2];
    if (style == "delete") {
        variables_.erase(name);
        return;
    }
    // A variable that holds a list keeps its first definition.
    const bool isList = io::isOneOf(style, {"index", "loop", "world", "universe", "uloop", "file"});
    if (isList && variables_.contains(name))
        return;
    if (command.size() < 4)
        command.failExpecting("a value", 3);
    const std::string quotedName = inQuotes(io::printable(name));
    if (style == "getenv") {
        const auto given = given_.find(given_.contains(name) ? name : command.words[3]);
        if (given == given_.end())
            return forget(name, "the variable " + quotedName +
                                    " comes from the environment: give its value with --var");
        unused_.erase(given->first);
        variables_[name] = {Variable::Kind::text, given->second};
    } else if (!isList && given_.contains(name) && variables_.contains(name) &&
               variables_[name].content == given_[name]) {
        command.fail("LAMMPS stops here if its command line sets " + quotedName +
                     " too. Leave that out of --var, or give the variable the style index");
    } else if (!command.whyUnknown.empty()) {
        forget(name, command.whyUnknown);
    } else if (style == "string" || style == "world") {
        variables_[name] = {Variable::Kind::text, command.words[3]};
    } else if (style == "index" || style == "universe") {
        variables_[name] = listOf({command.words.begin() + 3, command.words.end()}, true);
    } else if (style == "file") {
        auto [values, isWhole] = readFile_(command);
        variables_[name] = listOf(std::move(values), isWhole);
    } else if (style == "loop" || style == "uloop") {
        variables_[name] = loopOf(command);
    } else if (style == "equal" || style == "internal") {
        variables_[name] = {Variable::Kind::formula, command.words[3]};
    } else {
        forget(name, "the variable " + quotedName + " has the style " + inQuotes(io::printable(style)));
    }
}

bool Variables::advance(const std::string& name) {
    const std::int64_t count = parseInteger(named(name).content).value_or(0);
    Variable& variable = variables_[name];
    if (variable.loopEnd && count < *variable.loopEnd) {
        variable.content = std::to_string(count + 1);
        variable.content.insert(0, variable.width - std::min(variable.width, variable.content.size()), '0');
    } else if (!variable.later.empty()) {
        variable.content = std::move(variable.later.back());
        variable.later.pop_back();
    } else if (variable.hasUnreadValues) {
        throw UnknownValue("the file of a variable has more values than are read");
    } else {
        variables_.erase(name);
        return false;
    }
    return true;
}

bool Variables::areExhausted() const {
    return steps_ > limits::allFormulaSteps;
}

void Variables::forget(const std::string& name, const std::string& why) {
    variables_[name] = {Variable::Kind::unknown, why};
}

const Variables::Variable& Variables::named(std::string_view name) const {
    const auto found = variables_.find(name);
    if (found == variables_.end())
        throw UnknownValue("the variable " + inQuotes(io::printable(name)) +
                           " is not defined in the script, nor given with --var");
    if (const auto given = unused_.find(name); given != unused_.end())
        unused_.erase(given);
    if (found->second.kind == Variable::Kind::unknown)
        throw UnknownValue(found->second.content);
    return found->second;
}

double Variables::evaluate(std::string_view formula) const {
    if (areExhausted())
        throw UnknownValue("the formulas pass their limit");
    return evaluateFormula(
        formula,
        {[this](std::string_view name) -> std::string_view { return named(name).content; }, keywords_},
        steps_);
}

std::string Variables::textOf(std::string_view reference) const {
    if (reference.starts_with("$(") && reference.ends_with(')')) {
        const std::string_view inner = reference.substr(2, reference.size() - 3);
        const double value = evaluate(io::before(inner, ':'));
        const std::string_view format = io::after(inner, ':');
        return format.empty() ? computedText(value, 17) : formattedText(value, format);
    }
    const bool isBraced = reference.starts_with("${") && reference.ends_with('}');
    const Variable& variable =
        named(isBraced ? reference.substr(2, reference.size() - 3) : reference.substr(1));
    return variable.kind == Variable::Kind::text ? variable.content
                                                 : computedText(evaluate(variable.content), 15);
}

std::string Variables::substituted(std::string_view line, std::string& whyUnknown) const {
    std::string result;
    QuoteTracker quotes;
    while (!line.empty() && result.size() <= limits::lineBytes && !areExhausted()) {
        const bool isReference = line[0] == '$' && !quotes.isOpen();
        const std::string_view piece =
            line.substr(0, isReference ? referenceLength(line) : std::max<std::size_t>(quotes.take(line), 1));
        line.remove_prefix(piece.size());
        try {
            result += isReference ? textOf(piece) : std::string(piece);
        } catch (const UnknownValue& unknown) {
            steps_ += 50; // that takes as long
            result += unknownValue;
            if (whyUnknown.empty())
                whyUnknown = unknown.what();
        }
    }
    return result;
}

bool Variables::isTrue(std::string_view condition) const {
    std::string whyUnknown;
    const std::string text = substituted(condition, whyUnknown);
    if (!whyUnknown.empty())
        throw UnknownValue(whyUnknown);
    // Two words are compared as text.
    for (const std::string_view sign : {"==", "!="}) {
        const std::size_t at = text.find(sign);
        const Words left = splitCommand(text.substr(0, at));
        const Words right = at == std::string::npos ? Words() : splitCommand(text.substr(at + 2));
        if (left.size() == 1 && right.size() == 1 && io::isLabel(left[0]) && io::isLabel(right[0]) &&
            text.find_first_of("&|(") == std::string::npos)
            return (left == right) == (sign == "==");
    }
    return evaluate(text) != 0;
}

} // namespace p3m::engines::lammps
