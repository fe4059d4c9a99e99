#include "core/engines/namd/configuration.h"

#include "core/engines/namd/tcl_expression.h"
#include "core/engines/namd/tcl_source.h"
#include "core/engines/namd/tcl_syntax.h"
#include "core/engines/named_files.h"
#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <deque>
#include <set>
#include <span>
#include <utility>

namespace p3m::engines::namd {
namespace {

/// Empty where only running the Tcl would tell.
using TclValue = std::optional<std::string>;

std::string withoutNamespace(std::string_view name) {
    return std::string(name.substr(name.starts_with("::") ? 2 : 0));
}

class ConfigurationReader {
public:
    ConfigurationReader(const RunSource& source, const Job& job) : job_(job), run_(source.path) {
        for (const auto& [name, value] : source.runOptions.variables)
            variables_[name] = variables_["env(" + name + ")"] = value;
    }

    Keywords read(const io::InputFile& file) {
        keywords_.file = io::printable(file.name());
        path_ = file.path();
        followFile(file);
        return std::move(keywords_);
    }

private:
    /// A piece of Tcl. It is certain if it runs exactly once, and otherwise all that it sets is unknown.
    struct Script {
        const TclSource* source = nullptr;
        std::string_view text;
        bool isCertain = true;

        Script part(std::string_view inner, bool runsOnce = true) const {
            return {source, inner, isCertain && runsOnce};
        }
    };
    using Words = std::span<const TclWord>;
    enum class Flow { goesOn, leavesFile, ends };

    [[noreturn]] static void fail(const Script& at, const std::string& cause) {
        throw InputError(at.source->where(at.text) + ": " + cause + ".");
    }

    void spend(const Script& at, std::size_t letters) {
        constexpr std::size_t mostLetters = 10'000'000;
        job_.throwIfCancelled();
        if ((spent_ += letters + 20) > mostLetters)
            fail(at, "the Tcl comes to more than the limit of " + formatBytes(mostLetters) +
                         ". Give the log of the run");
    }

    void followFile(const io::InputFile& file, bool isCertain = true) {
        keywords_.files.push_back(file.path());
        const TclSource& source = sources_.emplace_back(file, nameFrom(run_, file.path()), job_);
        follow({&source, source.text(), isCertain});
        if (flow_ == Flow::leavesFile)
            flow_ = Flow::goesOn;
    }

    /// Returns the value of the last command.
    TclValue follow(const Script& script) {
        spend(script, script.text.size());
        if (++depth_ > limits::includeDepth)
            fail(script, "the Tcl nests deeper than the limit of " + std::to_string(limits::includeDepth));
        TclValue value = "";
        try {
            for (std::string_view rest = script.text; flow_ == Flow::goesOn;) {
                const std::optional<TclCommand> command = takeCommand(rest);
                if (!command)
                    break;
                value = followCommand(script.part(command->text), command->words);
            }
        } catch (const UnclosedTcl& unclosed) {
            if (script.isCertain) // what else stands in braces need not be Tcl
                fail(script.part(unclosed.from), "the " + std::string(1, unclosed.from.front()) +
                                                     " here is never closed, or nests too deeply");
        }
        --depth_;
        return value;
    }

    /// Replaces $name, ${name}, $name(index) and [command].
    TclValue substituted(const Script& word) {
        spend(word, word.text.size());
        std::string result;
        bool isKnown = true;
        for (std::string_view rest = word.text; !rest.empty();) {
            TclValue piece;
            if (rest.front() == '[') {
                const std::size_t length = lengthOfBrackets(rest);
                piece = follow(word.part(rest.substr(1, length - 2)));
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

    TclValue takeVariable(const Script& word, std::string_view& rest) {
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
            while (!rest.empty() && (io::isLetter(rest[0]) || io::isDigit(rest[0]) || rest[0] == '_' ||
                                     rest.starts_with("::"))) {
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

    TclValue valueOfVariable(const Script& at, std::string_view name) {
        const auto found = variables_.find(withoutNamespace(name));
        if (found == variables_.end())
            return std::nullopt;
        spend(at, found->second.size());
        return found->second;
    }

    TclValue valueOf(const Script& at, const TclWord& word) {
        return word.isBraced ? TclValue(word.text) : substituted(at.part(word.text));
    }

    /// With `again`, the text in braces is substituted too, as `expr` and `if` do.
    TclValue joinedValueOf(const Script& at, Words words, bool again = false) {
        TclValue joined = "";
        for (const TclWord& word : words) {
            const TclValue value = again ? substituted(at.part(word.text)) : valueOf(at, word);
            joined = joined && value && joined->size() <= limits::macroBytes
                         ? TclValue(*joined + " " + *value)
                         : std::nullopt;
            spend(at, joined ? joined->size() : 0);
        }
        return joined ? TclValue(trimmed(*joined)) : std::nullopt;
    }

    TclValue expressionOf(const Script& at, Words words) {
        const TclValue text = joinedValueOf(at, words, true);
        spend(at, text ? 10 * text->size() : 0);
        return text ? evaluateExpression(*text) : std::nullopt;
    }

    TclValue assign(const Script& at, const TclWord& variable, TclValue value) {
        if (const TclValue name = valueOf(at, variable); name && value && at.isCertain)
            variables_[withoutNamespace(*name)] = *value;
        else if (name)
            variables_.erase(withoutNamespace(*name));
        else
            variables_.clear();
        return at.isCertain ? std::move(value) : std::nullopt;
    }

    TclValue followCommand(const Script& at, Words words) {
        const std::string name = valueOf(at, words.front()).value_or("");
        const Words arguments = words.subspan(1);
        if (name == "set" && arguments.size() == 1)
            return valueOfVariable(at, valueOf(at, arguments[0]).value_or(""));
        if (name == "set" && arguments.size() == 2)
            return assign(at, arguments[0], valueOf(at, arguments[1]));
        if (name == "expr")
            return expressionOf(at, arguments);
        if (name == "info" && arguments.size() == 2 && arguments[0].text == "exists" &&
            valueOfVariable(at, arguments[1].text))
            return "1"; // one that is not known may exist too
        if (name == "if")
            followIf(at, arguments);
        else if (name == "source" && arguments.size() == 1)
            followSource(at, valueOf(at, arguments[0]));
        else if (name == "proc" && arguments.size() == 3)
            procedures_[std::string(arguments[0].text)] = at.part(arguments[2].text, false);
        else if (name == "return" || name == "exit")
            flow_ = !at.isCertain ? flow_ : name == "exit" ? Flow::ends : Flow::leavesFile;
        else if (name == "cd" && !hasStarted_)
            fail(at, "cd changes which files are read, and is not followed here. Give the log of the run");
        else if (procedures_.contains(name))
            followProcedure(name);
        else if (!addKeyword(at, name, arguments))
            followOther(at, name, arguments);
        return std::nullopt;
    }

    void followIf(const Script& at, Words words) {
        bool isDecided = true;
        for (std::size_t next = 0; next < words.size();) {
            const bool isElse = words[next].text == "else" || (next > 0 && words[next].text != "elseif");
            next += words[next].text == "else" || words[next].text == "elseif" ? 1 : 0;
            std::optional<bool> holds = true;
            if (!isElse && next < words.size()) {
                holds = truthOf(expressionOf(at, words.subspan(next++, 1)).value_or(""));
                next += next < words.size() && words[next].text == "then" ? 1 : 0;
            }
            if (next >= words.size())
                return;
            isDecided = isDecided && holds.has_value();
            if (holds != false)
                follow(at.part(words[next].text, isDecided));
            if (holds == true)
                return;
            ++next;
        }
    }

    void followSource(const Script& at, const TclValue& name) {
        constexpr std::size_t costOfOpening = 20'000;
        spend(at, costOfOpening);
        if (const std::filesystem::path path = fileNamedBy(path_, name.value_or("")); !path.empty())
            followFile(io::InputFile(path, job_), at.isCertain);
        else if (!hasStarted_ && keywords_.warnings.size() < 5)
            keywords_.warnings.push_back(
                at.source->where(at.text) + ": " +
                (name ? inQuotes(*name) + " is not there" : "the name of this file is not known") +
                ", so what it sets is not seen. The log of the run has all settings.");
    }

    /// Its variables are its own, unless it says otherwise.
    void followProcedure(const std::string& name) {
        auto procedure = procedures_.extract(name); // so that it does not call itself
        const Script body = procedure.mapped();
        const bool reachesOut =
            std::ranges::any_of(std::array{"global", "upvar", "uplevel", "set ::"}, [&](const char* word) {
                return body.text.find(word) != std::string_view::npos;
            });
        auto outer = reachesOut ? decltype(variables_)() : std::exchange(variables_, {});
        follow(body);
        if (!reachesOut)
            variables_ = std::move(outer);
        procedures_.insert(std::move(procedure));
    }

    /// With its elements, if it is an array.
    void forget(const std::string& variable) {
        variables_.erase(variable);
        variables_.erase(variables_.lower_bound(variable + "("), variables_.lower_bound(variable + ")"));
    }

    /// A loop, or any other command. It may run what it has in braces, and set the variables that it names.
    void followOther(const Script& at, const std::string& name, Words words) {
        const bool runsScripts = io::isOneOf(name, {"for", "foreach", "while", "switch", "catch", "try",
                                                    "eval", "uplevel", "namespace", "time"});
        const bool setsVariables =
            io::isOneOf(name, {"foreach", "catch", "incr", "append", "lappend", "lassign", "lset", "unset",
                               "gets", "scan", "regexp", "regsub", "array", "dict", "upvar"});
        if ((name == "eval" || name == "uplevel") && !words.empty() && !words.front().isBraced)
            follow(at.part(
                at.text.substr(static_cast<std::size_t>(words.front().text.data() - at.text.data())), false));
        for (const TclWord& word : words) {
            if (setsVariables)
                for (const std::string_view variable : io::wordsOf(word.text))
                    forget(withoutNamespace(variable));
            if (!word.isBraced)
                substituted(at.part(word.text)); // for the commands in its brackets
            else if (runsScripts || !at.isCertain)
                follow(at.part(word.text, false));
        }
    }

    /// NAMD joins the words, drops a comment, and takes blanks or an equals sign after the name.
    bool addKeyword(const Script& at, const std::string& firstWord, Words words) {
        const std::string name = lowerCase(firstWord.substr(0, firstWord.find_first_of("= \t")));
        if (!isUsedKeyword(name)) {
            if (at.isCertain && std::ranges::any_of(firstWord, [](unsigned char letter) {
                    return letter > '~' || letter < ' ';
                }))
                fail(at, "expected a keyword of plain letters, found " + inQuotes(firstWord) +
                             ". Type this line again");
            if (isUnknownPmeKeyword(name) && keywords_.warnings.size() < 5)
                keywords_.warnings.push_back(
                    at.source->where(at.text) + ": " + inQuotes(firstWord) +
                    " is not known as a keyword of NAMD, and is not used. Check its spelling.");
            return false;
        }
        Keyword keyword = at.source->keywordAt(at.text);
        for (const InputLine& line : keyword.lines)
            spend(at, line.text.size() + line.file.size() + 1000);
        keyword.name = name;
        keyword.followsStart = hasStarted_;
        const auto comment =
            std::ranges::find_if(words, [](const TclWord& word) { return word.text.starts_with('#'); });
        if (const TclValue joined = joinedValueOf(at, {words.begin(), comment}); joined && at.isCertain) {
            const std::string whole = firstWord.substr(name.size()) + " " + *joined;
            const std::string_view value = trimmed(io::before(whole, '#'));
            keyword.value = trimmed(value.substr(value.starts_with('=') ? 1 : 0));
        }
        hasStarted_ = hasStarted_ || (at.isCertain && (name == "run" || name == "minimize"));
        keywords_.all.push_back(std::move(keyword));
        return true;
    }

    const Job& job_;
    std::filesystem::path run_;  ///< what the user has opened, which may be a log
    std::filesystem::path path_; ///< NAMD works in this file's folder
    Keywords keywords_;
    std::deque<TclSource> sources_;
    std::map<std::string, std::string> variables_; ///< those whose values are known
    std::map<std::string, Script> procedures_;
    Flow flow_ = Flow::goesOn;
    bool hasStarted_ = false;
    std::size_t depth_ = 0;
    std::size_t spent_ = 0;
};

} // namespace

bool isConfiguration(const io::InputFile& file) {
    if (file.extension() == ".namd")
        return !file.headLines().empty();
    std::set<std::string> telling;
    for (std::string_view line : file.headLines()) {
        line = trimmed(line);
        if (const std::string_view word = line.substr(0, line.find_first_of("= \t"));
            word.size() < line.size() &&
            io::isOneOf(word, {"source", "structure", "coordinates", "bincoordinates", "parmfile",
                               "ambercoor", "extendedsystem", "cellbasisvector1", "pme", "pmegridspacing",
                               "pmegridsizex", "outputname", "paratypecharmm", "pairlistdist", "switchdist",
                               "fullelectfrequency", "langevintemp"}))
            telling.insert(lowerCase(word));
    }
    // The first three are also plain words, which may start a line of any title.
    const std::size_t plain =
        telling.count("source") + telling.count("structure") + telling.count("coordinates");
    return telling.size() >= 2 && telling.size() > plain;
}

Keywords readConfiguration(const io::InputFile& file, const RunSource& source, const Job& job) {
    return ConfigurationReader(source, job).read(file);
}

} // namespace p3m::engines::namd
