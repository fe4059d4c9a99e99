#include "core/engines/namd/tcl_values.h"

#include "core/engines/namd/tcl_expression.h"
#include "core/io/input/fields.h"
#include "core/io/limits.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::namd {
namespace {

std::string withoutNamespace(std::string_view name) {
    return std::string(name.substr(name.starts_with("::") ? 2 : 0));
}

} // namespace

TclValues::TclValues(const Variables& given, std::function<TclValue(const TclScript&)> follow, const Job& job)
    : follow_(std::move(follow)), job_(job) {
    for (const auto& [name, value] : given)
        variables_[name] = variables_["env(" + name + ")"] = value;
}

void TclScript::fail(const std::string& cause) const {
    throw InputError(source->where(text) + ": " + cause + ".");
}

void TclValues::spend(const TclScript& at, std::size_t letters) {
    constexpr std::size_t mostLetters = 10'000'000;
    job_.throwIfCancelled();
    if ((spent_ += letters + 20) > mostLetters)
        at.fail("the Tcl comes to more than the limit of " + formatBytes(mostLetters) +
                ". Give the log of the run");
}

TclValue TclValues::substituted(const TclScript& word) {
    spend(word, word.text.size());
    std::string result;
    bool isKnown = true;
    for (std::string_view rest = word.text; !rest.empty();) {
        TclValue piece;
        if (rest.front() == '[') {
            const std::size_t length = lengthOfBrackets(rest);
            piece = follow_(word.part(rest.substr(1, length - 2)));
            rest.remove_prefix(length);
        } else if (rest.front() == '$') {
            piece = takeVariable(word, rest);
        } else {
            const std::size_t length = rest.front() == '\\' && rest.size() > 1 ? 2 : 1;
            piece = std::string(1, rest[length - 1] == '\n' ? ' ' : rest[length - 1]);
            rest.remove_prefix(length);
        }
        isKnown = isKnown && piece && result.size() + piece->size() <= limits::macroBytes;
        if (isKnown)
            result += *piece;
    }
    spend(word, result.size());
    return isKnown ? TclValue(std::move(result)) : std::nullopt;
}

TclValue TclValues::takeVariable(const TclScript& word, std::string_view& rest) {
    rest.remove_prefix(1);
    const auto takeUpTo = [&](char closing) {
        const std::string_view inner = io::before(rest, closing).substr(1);
        rest.remove_prefix(std::min(rest.size(), inner.size() + 2));
        return inner;
    };
    std::string name;
    if (rest.starts_with('{')) {
        name = takeUpTo('}');
    } else {
        while (!rest.empty() &&
               (io::isLetter(rest[0]) || io::isDigit(rest[0]) || rest[0] == '_' || rest.starts_with("::"))) {
            const std::size_t length = rest[0] == ':' ? 2 : 1;
            name += rest.substr(0, length);
            rest.remove_prefix(length);
        }
        if (name.empty())
            return "$";
        if (rest.starts_with('(')) {
            const std::string_view index = takeUpTo(')');
            const TclValue key =
                index.find('(') == std::string_view::npos ? substituted(word.part(index)) : std::nullopt;
            if (!key)
                return std::nullopt;
            name += "(" + *key + ")";
        }
    }
    return valueOfVariable(word, name);
}

TclValue TclValues::valueOfVariable(const TclScript& at, std::string_view name) {
    const auto found = variables_.find(withoutNamespace(name));
    if (found == variables_.end())
        return std::nullopt;
    spend(at, found->second.size());
    return found->second;
}

TclValue TclValues::valueOf(const TclScript& at, const TclWord& word) {
    return word.isBraced ? TclValue(word.text) : substituted(at.part(word.text));
}

TclValue TclValues::joinedValueOf(const TclScript& at, TclWords words, bool again) {
    TclValue joined = "";
    for (const TclWord& word : words) {
        const TclValue value = again ? substituted(at.part(word.text)) : valueOf(at, word);
        joined = joined && value && joined->size() <= limits::macroBytes ? TclValue(*joined + " " + *value)
                                                                         : std::nullopt;
        spend(at, joined ? joined->size() : 0);
    }
    return joined ? TclValue(trimmed(*joined)) : std::nullopt;
}

TclValue TclValues::expressionOf(const TclScript& at, TclWords words) {
    const TclValue text = joinedValueOf(at, words, true);
    spend(at, text ? 10 * text->size() : 0);
    return text ? evaluateExpression(*text) : std::nullopt;
}

TclValue TclValues::assign(const TclScript& at, const TclWord& variable, TclValue value) {
    if (const TclValue name = valueOf(at, variable); name && value && at.isCertain)
        variables_[withoutNamespace(*name)] = *value;
    else if (name)
        variables_.erase(withoutNamespace(*name));
    else
        variables_.clear();
    return at.isCertain ? std::move(value) : std::nullopt;
}

void TclValues::forget(std::string_view name) {
    const std::string variable = withoutNamespace(name);
    variables_.erase(variable);
    variables_.erase(variables_.lower_bound(variable + "("), variables_.lower_bound(variable + ")"));
}

} // namespace p3m::engines::namd
