#include "core/engines/namd/configuration.h"

#include "core/engines/namd/tcl_expression.h"
#include "core/engines/namd/tcl_values.h"
#include "core/engines/named_files.h"
#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

namespace p3m::engines::namd {
namespace {

class ConfigurationReader {
public:
    ConfigurationReader(const RunSource& source, const Job& job)
        : job_(job), run_(source.path),
          values_(
              source.runOptions.variables, [this](const TclScript& script) { return follow(script); }, job) {}

    Keywords read(const io::InputFile& file) {
        keywords_.file = io::printable(file.name());
        path_ = file.path();
        followFile(file);
        return std::move(keywords_);
    }

private:
    enum class Flow { goesOn, leavesFile, ends };

    void followFile(const io::InputFile& file, bool isCertain = true) {
        keywords_.files.push_back(file.path());
        const TclSource& source = sources_.emplace_back(file, nameFrom(run_, file.path()), job_);
        follow({&source, source.text(), isCertain});
        if (flow_ == Flow::leavesFile)
            flow_ = Flow::goesOn;
    }

    /// Returns the value of the last command.
    TclValue follow(const TclScript& script) {
        values_.spend(script, script.text.size());
        if (++depth_ > limits::includeDepth)
            script.fail("the Tcl nests deeper than the limit of " + std::to_string(limits::includeDepth));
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
                script.part(unclosed.from)
                    .fail("the " + std::string(1, unclosed.from.front()) +
                          " here is never closed, or nests too deeply");
        }
        --depth_;
        return value;
    }

    TclValue followCommand(const TclScript& at, TclWords words) {
        const std::string name = values_.valueOf(at, words.front()).value_or("");
        const TclWords arguments = words.subspan(1);
        if (name == "set" && arguments.size() == 1)
            return values_.valueOfVariable(at, values_.valueOf(at, arguments[0]).value_or(""));
        if (name == "set" && arguments.size() == 2)
            return values_.assign(at, arguments[0], values_.valueOf(at, arguments[1]));
        if (name == "expr")
            return values_.expressionOf(at, arguments);
        if (name == "info" && arguments.size() == 2 && arguments[0].text == "exists" &&
            values_.valueOfVariable(at, arguments[1].text))
            return "1"; // one that is not known may exist too
        if (name == "if")
            followIf(at, arguments);
        else if (name == "source" && arguments.size() == 1)
            followSource(at, values_.valueOf(at, arguments[0]));
        else if (name == "proc" && arguments.size() == 3)
            procedures_[std::string(arguments[0].text)] = at.part(arguments[2].text, false);
        else if (name == "return" || name == "exit")
            flow_ = !at.isCertain ? flow_ : name == "exit" ? Flow::ends : Flow::leavesFile;
        else if (name == "cd" && !hasStarted_)
            at.fail("cd changes which files are read, and is not followed here. Give the log of the run");
        else if (procedures_.contains(name))
            followProcedure(name);
        else if (!addKeyword(at, name, arguments))
            followOther(at, name, arguments);
        return std::nullopt;
    }

    void followIf(const TclScript& at, TclWords words) {
        bool isDecided = true;
        for (std::size_t next = 0; next < words.size();) {
            const bool isElse = words[next].text == "else" || (next > 0 && words[next].text != "elseif");
            next += words[next].text == "else" || words[next].text == "elseif" ? 1 : 0;
            std::optional<bool> holds = true;
            if (!isElse && next < words.size()) {
                holds = truthOf(values_.expressionOf(at, words.subspan(next++, 1)).value_or(""));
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

    void followSource(const TclScript& at, const TclValue& name) {
        constexpr std::size_t costOfOpening = 20'000;
        values_.spend(at, costOfOpening);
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
        const TclScript body = procedure.mapped();
        const bool reachesOut =
            std::ranges::any_of(std::array{"global", "upvar", "uplevel", "set ::"}, [&](const char* word) {
                return body.text.find(word) != std::string_view::npos;
            });
        TclValues::Variables outer;
        if (!reachesOut)
            values_.swapVariables(outer);
        follow(body);
        if (!reachesOut)
            values_.swapVariables(outer);
        procedures_.insert(std::move(procedure));
    }

    /// A loop, or any other command. It may run what it has in braces, and set the variables that it names.
    void followOther(const TclScript& at, const std::string& name, TclWords words) {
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
                    values_.forget(variable);
            if (!word.isBraced)
                values_.valueOf(at, word); // for the commands in its brackets
            else if (runsScripts || !at.isCertain)
                follow(at.part(word.text, false));
        }
    }

    /// NAMD joins the words, drops a comment, and takes blanks or an equals sign after the name.
    bool addKeyword(const TclScript& at, const std::string& firstWord, TclWords words) {
        const std::string name = lowerCase(firstWord.substr(0, firstWord.find_first_of("= \t")));
        if (!isUsedKeyword(name)) {
            if (at.isCertain && std::ranges::any_of(firstWord, [](unsigned char letter) {
                    return letter > '~' || letter < ' ';
                }))
                at.fail("expected a keyword of plain letters, found " + inQuotes(firstWord) +
                        ". Type this line again");
            if (isUnknownPmeKeyword(name) && keywords_.warnings.size() < 5)
                keywords_.warnings.push_back(
                    at.source->where(at.text) + ": " + inQuotes(firstWord) +
                    " is not known as a keyword of NAMD, and is not used. Check its spelling.");
            return false;
        }
        Keyword keyword = at.source->keywordAt(at.text);
        for (const InputLine& line : keyword.lines)
            values_.spend(at, line.text.size() + line.file.size() + 1000);
        keyword.name = name;
        keyword.followsStart = hasStarted_;
        const auto comment =
            std::ranges::find_if(words, [](const TclWord& word) { return word.text.starts_with('#'); });
        if (const TclValue joined = values_.joinedValueOf(at, {words.begin(), comment});
            joined && at.isCertain) {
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
    TclValues values_;
    Keywords keywords_;
    std::deque<TclSource> sources_;
    std::map<std::string, TclScript> procedures_;
    Flow flow_ = Flow::goesOn;
    bool hasStarted_ = false;
    std::size_t depth_ = 0;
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
