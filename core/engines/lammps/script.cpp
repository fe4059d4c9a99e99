// An input script, by the rules on the page "Parsing rules for input scripts" of LAMMPS's manual.
#include "core/engines/lammps/script.h"

#include "core/engines/lammps/box_keywords.h"
#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/script_text.h"
#include "core/engines/lammps/variables.h"
#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::lammps {
namespace {

class ScriptReader {
public:
    ScriptReader(const io::InputFile& file, const std::map<std::string, std::string>& given, const Job& job)
        : transcript_(file), folder_(file.path().parent_path()), job_(job), keywords_(job),
          variables_(
              given, [this](std::string_view name) { return keywords_.valueOf(name, transcript_.commands); },
              [this](const Command& command) { return valuesInFileOf(command); }) {}

    Transcript read(const io::InputFile& file) {
        const ScriptText& text = texts_[file.path()] = readScriptText(file, folder_, job_);
        linesHeld_ = text.lines.size();
        follow(text, 0);
        for (const std::string& name : variables_.unused())
            transcript_.warnings.push_back(transcript_.fileName + " does not use the variable " +
                                           inQuotes(io::printable(name)) + " of --var.");
        return std::move(transcript_);
    }

private:
    struct Place {
        const ScriptText* text = nullptr;
        std::size_t next = 0; ///< the index of a line
    };

    void follow(const ScriptText& text, std::size_t depth) {
        Place place{&text};
        while (!hasEnded_ && place.next < place.text->lines.size()) {
            const Command& source = place.text->lines[place.next++];
            try {
                take(source, source.line.text, place, depth);
            } catch (const InputError& error) {
                if (!transcript_.hasStarted())
                    throw;
                transcript_.addGap(source.line, error.what(),
                                   hasEnded_ || source.line.text.find("jump") != std::string::npos);
            }
            hasJumped_ = false;
        }
        if (const auto& fault = place.text->fault; fault && !hasEnded_) {
            if (!transcript_.hasStarted())
                throw InputError(*fault);
            transcript_.addGap(transcript_.commands.back().line, *fault, true);
        }
    }

    /// Past a limit on the work, nothing more is read.
    [[noreturn]] void stop(const Command& command, const std::string& cause) {
        hasEnded_ = true;
        command.fail(cause);
    }

    void count(const Command& command, std::size_t lines, std::size_t bytes) {
        job_.throwIfCancelled();
        lines_ += lines;
        bytes_ += bytes;
        if (lines_ > limits::scriptLines || bytes_ > 2 * limits::scriptBytes) // read, then filled in
            stop(command, "with its includes, loops and variables, the script passes the limit of " +
                              std::to_string(limits::scriptLines) + " lines or " +
                              formatBytes(limits::scriptBytes));
        if (lines_ > linesHeld_ + limits::repeatedLines)
            stop(command, "the script's loops and includes repeat more lines than the limit of " +
                              std::to_string(limits::repeatedLines));
        if (variables_.areExhausted())
            stop(command, "the script's formulas pass the limit of " +
                              std::to_string(limits::allFormulaSteps) + " values in all");
    }

    /// `text` is the line of `source`, or a command that it holds in quotes.
    void take(const Command& source, std::string_view text, Place& place, std::size_t depth) {
        count(source, 1, source.line.text.size());
        if (const std::string_view start = trimmed(text);
            start.starts_with('#') || start.starts_with("print "))
            return;
        Command command = source;
        if (text.data() != source.line.text.data())
            command.branch = text;
        const std::string filled =
            variables_.substituted(withPlainMarks(withoutComment(text)), command.whyUnknown);
        count(source, 0, filled.size());
        if (filled.size() > limits::lineBytes)
            command.fail("variables make this line longer than the limit of " +
                         formatBytes(limits::lineBytes));
        command.words = splitCommand(filled);
        if (command.words.empty())
            return;
        const std::string name = command.word(0);
        if (name == "variable")
            variables_.define(command);
        if (name == "next")
            next(command);
        else if (name == "include")
            include(command, depth);
        else if (name == "jump")
            jump(command, place);
        else if (name == "if")
            branch(source, command, place, depth);
        else if (name == "quit")
            hasEnded_ = true;
        else if (name != "label" && name != "print")
            add(std::move(command));
    }

    void add(Command command) {
        const std::string& name = command.name();
        const bool isPlain =
            std::ranges::all_of(name, [](char letter) { return letter > ' ' && letter <= '~'; });
        if (!isCommandName(name) && (!isPlain || isCommandName(lowerCase(name))))
            command.fail("LAMMPS has no command " + inQuotes(io::printable(name)) +
                         (isPlain ? ": write it in lower case"
                                  : ": type it anew, since it holds a character that is not ASCII"));
        const bool runsInPieces = name == "run" && command.holds("every");
        const bool runsOtherCode = name == "python" && command.holds("invoke");
        transcript_.add(std::move(command));
        if (const Command& added = transcript_.commands.back();
            transcript_.hasStarted() && (runsInPieces || runsOtherCode))
            transcript_.addGap(added.line,
                               added.located(runsInPieces ? "the pieces of a run with every are not followed."
                                                          : "what Python does is not followed."),
                               false);
    }

    static void requireShallow(const Command& command, std::size_t depth) {
        if (depth >= limits::includeDepth)
            command.fail("files or conditions are nested deeper than the limit of " +
                         std::to_string(limits::includeDepth) + ", as when a script includes itself");
    }

    /// Reads the file that a word names, with the command's line in any message.
    template <class Read>
    auto readFileOf(const Command& command, const std::filesystem::path& path, const Read& read) {
        if (++files_ > limits::includedFiles)
            stop(command,
                 "more files are included than the limit of " + std::to_string(limits::includedFiles));
        try {
            auto content = read(io::InputFile(path, job_));
            if (std::ranges::count(transcript_.files, path) == 0)
                transcript_.files.push_back(path);
            return content;
        } catch (const InputError& error) {
            throw InputError(command.located("its file cannot be read. ") + io::printable(error.what()));
        }
    }

    const ScriptText& textNamedBy(const Command& command) {
        const std::filesystem::path path = transcript_.folder() / command.word(1);
        if (!texts_.contains(path)) {
            ScriptText text = readFileOf(command, path, [&](const io::InputFile& file) {
                return readScriptText(file, folder_, job_);
            });
            if ((linesHeld_ += text.lines.size()) > limits::scriptLines)
                count(command, linesHeld_, 0);
            texts_[path] = std::move(text);
        }
        return texts_[path];
    }

    std::pair<Words, bool> valuesInFileOf(const Command& command) {
        if (std::error_code fault; !std::filesystem::exists(transcript_.folder() / command.word(3), fault))
            return {};
        auto values = readFileOf(command, transcript_.folder() / command.word(3),
                                 [&](const io::InputFile& file) { return readVariableFile(file, job_); });
        count(command, values.first.size(), values.second ? 0 : limits::lineBytes);
        return values;
    }

    void include(const Command& command, std::size_t depth) {
        requireShallow(command, depth);
        follow(textNamedBy(command), depth + 1);
    }

    void next(const Command& command) {
        for (std::size_t at = 1; at < command.size(); ++at)
            try {
                skipsJump_ = !variables_.advance(command.words[at]) || skipsJump_;
            } catch (const UnknownValue& unknown) {
                variables_.forget(command.words[at], unknown.what());
                whyLoopUnknown_ = unknown.what();
            }
    }

    void jump(const Command& command, Place& place) {
        const auto whyUnknown = std::exchange(whyLoopUnknown_, {});
        if (std::exchange(skipsJump_, false))
            return;
        if (whyUnknown)
            command.askForLog("it is not known when this loop ends, since " + *whyUnknown);
        Place target{command.word(1) == "SELF" ? place.text : &textNamedBy(command)};
        if (command.size() > 2) {
            const auto label = target.text->labels.find(command.word(2));
            if (label == target.text->labels.end())
                command.fail("there is no label " + inQuotes(io::printable(command.word(2))) + " to jump to");
            target.next = label->second;
        }
        const bool isRepeated = !targets_.insert({target.text, target.next}).second ||
                                (target.text == place.text && target.next < place.next);
        if (isRepeated && transcript_.gap)
            return transcript_.addGap(command.line, {}, true);
        if (isRepeated && transcript_.hasStarted() && transcript_.runs.size() >= limits::stages)
            command.fail("loops are followed for no more than " + std::to_string(limits::stages) + " runs");
        if (++jumps_ > limits::jumps)
            command.fail("this jump makes a loop of more rounds than the limit of " +
                         std::to_string(limits::jumps));
        place = target;
        hasJumped_ = true;
    }

    /// if CONDITION then COMMANDS… elif CONDITION COMMANDS… else COMMANDS…
    void branch(const Command& source, const Command& command, Place& place, std::size_t depth) {
        requireShallow(command, depth);
        if (command.size() < 4 || command.words[2] != "then")
            command.failExpecting("a condition, \"then\" and a command", 2);
        std::size_t at = 3;
        try {
            bool isTaken = variables_.isTrue(command.words[1]);
            for (; at < command.size() && !hasJumped_ && !hasEnded_; ++at) {
                const std::string& word = command.words[at];
                if (word != "elif" && word != "else") {
                    if (isTaken)
                        take(source, word, place, depth + 1);
                } else if (isTaken) {
                    return;
                } else {
                    isTaken =
                        word == "else" || (++at < command.size() && variables_.isTrue(command.words[at]));
                }
            }
        } catch (const UnknownValue& unknown) {
            count(command, 0, 0);
            passOverBranches(command, at, command.whyUnknown.empty() ? unknown.what() : command.whyUnknown);
        }
    }

    void passOverBranches(const Command& command, std::size_t first, const std::string& why) {
        bool matters = false;
        for (std::size_t at = first; at < command.size(); ++at) {
            const Words words = splitCommand(command.words[at]);
            if (words.size() > 1 && words[0] == "variable")
                variables_.forget(words[1], why);
            matters = matters || (!words.empty() && Transcript::matters(words[0])) ||
                      std::ranges::count(words, "group/group") > 0;
        }
        if (matters)
            command.askForLog("it is not known which branch is taken, since " + why);
    }

    Transcript transcript_;
    std::filesystem::path folder_; ///< of the main script
    const Job& job_;
    BoxKeywords keywords_;
    Variables variables_;
    std::map<std::filesystem::path, ScriptText> texts_;
    std::set<std::pair<const ScriptText*, std::size_t>> targets_; ///< of the jumps so far
    std::optional<std::string> whyLoopUnknown_;
    bool skipsJump_ = false; ///< a variable of `next` has run out
    bool hasJumped_ = false;
    bool hasEnded_ = false;
    std::size_t lines_ = 0;
    std::size_t linesHeld_ = 0;
    std::size_t bytes_ = 0;
    std::size_t files_ = 0;
    std::size_t jumps_ = 0;
};

} // namespace

bool isScript(const io::InputFile& file) {
    // A snapshot's title may read like a command, but then rows of numbers follow.
    std::size_t commands = 0;
    std::size_t others = 0;
    bool hasTellingCommand = false;
    bool isContinued = false;
    bool isQuoted = false;
    for (const std::string_view line : file.headLines()) {
        const bool startsCommand = !isContinued && !isQuoted;
        isContinued = line.ends_with('&');
        isQuoted = isQuoted != hasOpenTripleQuote(line);
        const Words words = startsCommand ? splitCommand(withPlainMarks(withoutComment(line))) : Words();
        if (words.empty())
            continue;
        const std::string& name = words[0];
        const bool isFamily =
            name.ends_with("_style") || name.ends_with("_coeff") || name.ends_with("_modify");
        const bool isCommand =
            (isFamily || isCommandName(name)) &&
            (words.size() > 1 ? !words[1].starts_with('=') : name == "clear" || name == "quit");
        ++(isCommand ? commands : others);
        hasTellingCommand =
            hasTellingCommand || (isCommand && (isFamily || name.starts_with("read_") || name == "include" ||
                                                name == "jump" || name == "units" || name == "variable"));
        if (others > commands + 20)
            return false;
    }
    return hasTellingCommand && commands > others;
}

Transcript readScript(const io::InputFile& file, const std::map<std::string, std::string>& given,
                      const Job& job) {
    return ScriptReader(file, given, job).read(file);
}

} // namespace p3m::engines::lammps
