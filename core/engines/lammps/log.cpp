// A log: the echo of each command, among what LAMMPS prints. A command with variables is echoed again
// after each one is filled in.
#include "core/engines/lammps/log.h"

#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/log_reports.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <deque>
#include <utility>

namespace p3m::engines::lammps {
namespace {

bool awaitsVariable(std::string_view line) {
    QuoteTracker quotes;
    for (std::size_t at = 0; at < line.size(); at += std::max<std::size_t>(quotes.take(line.substr(at)), 1))
        if (line[at] == '$' && !quotes.isOpen())
            return true;
    return false;
}

/// Some reports start with a command's name: "read_data CPU = …", "set 4 OpenMP thread(s) …".
bool isEcho(const Words& words) {
    return isCommandName(words[0]) && (words.size() < 2 || (words[1] != "CPU" && words[1] != "=")) &&
           (words.size() < 3 || words[2] != "OpenMP");
}

bool startsSteps(std::string_view line) {
    return line.starts_with("Per MPI rank memory") || line.starts_with("Memory usage per processor");
}

class LogReader {
public:
    explicit LogReader(const io::InputFile& file) : log_{Transcript(file)}, transcript_(log_.transcript) {
        transcript_.isLog = true;
        transcript_.loggedPlatform = Platform::cpu;
        transcript_.loggedRelease = releaseOfBanner(file.headLines()[0]);
        isEchoing_ = file.headLines()[0].starts_with("LAMMPS (");
    }

    Log read(io::TextReader& text) {
        try {
            while (text.nextFilledLine())
                take(text);
            if (!hasEnded_ && transcript_.hasStarted())
                transcript_.addGap(transcript_.commands.back().line,
                                   transcript_.fileName +
                                       " ends before its script does, so later commands are not known.",
                                   false);
        } catch (const InputError& error) {
            const bool hasReport = !log_.runs.empty() && (log_.runs.front().choice || log_.runs.size() > 1);
            if (!transcript_.hasStarted() || !hasReport)
                throw;
            transcript_.addGap(transcript_.commands.back().line, error.what(), true);
        }
        if (report_ && !isEchoing_) // it ends as a run starts
            startRun();
        for (LoggedRun& run : log_.runs)
            if (run.times && run.times->mesh == 0)
                run.times.reset();
        for (std::size_t run = 0; run < echoedRuns_.size(); ++run)
            transcript_.runs[run].logged = log_.runs[echoedRuns_[run]];
        if (!transcript_.hasStarted())
            log_.echoesSetUp =
                isEchoing_ && !transcript_.commands.empty() &&
                std::ranges::none_of(log_.runs, [](const LoggedRun& run) { return run.choice.has_value(); });
        return std::move(log_);
    }

private:
    enum class Phase { commands, startingRun, steps, summary };

    void take(io::TextReader& text) {
        const std::string_view line = text.line();
        if (phase_ == Phase::steps && !line.starts_with("Loop time of"))
            return; // thermodynamic output, and whatever a fix prints
        if (line.starts_with("CITE-CITE") || line.starts_with("Info-Info"))
            isInFrame_ = !isInFrame_;
        if (isInFrame_ || isPrinted(line))
            return;
        if (const auto platform = platformPrinting(line))
            transcript_.loggedPlatform = std::max(transcript_.loggedPlatform, platform);
        if (startsSumReport(line)) {
            report_ = readSumReport(text);
            if (phase_ == Phase::startingRun)
                log_.runs.back().choice = report_;
        } else if (startsSteps(line) || line.starts_with("Loop time of")) {
            if (phase_ != Phase::startingRun && phase_ != Phase::steps)
                startUnechoedRun(text);
            if (!log_.runs.back().choice) // as with "pre no"
                log_.runs.back().choice = lastChoice_;
            lastChoice_ = log_.runs.back().choice;
            report_.reset();
            phase_ = startsSteps(line) ? Phase::steps : Phase::summary;
            takeSummaryLine(line, log_.runs.back());

        } else {
            hasEnded_ = hasEnded_ || line.starts_with("Total wall time");
            if (phase_ == Phase::summary)
                takeSummaryLine(line, log_.runs.back());
            takeWords(text);
        }
    }

    void startRun() {
        log_.runs.push_back({std::exchange(report_, {}), atoms_, ranks_});
        phase_ = Phase::startingRun;
    }

    void startUnechoedRun(const io::TextReader& text) {
        if (transcript_.hasStarted()) {
            const Command here{lineOf(text)};
            transcript_.addGap(here.line, here.located("the commands that lead to this run are not echoed."),
                               false);
        }
        startRun();
    }

    /// Whether the line is the next one of a `print` that was just echoed.
    bool isPrinted(std::string_view line) {
        if (printed_.empty())
            return false;
        const std::string start(io::before(printed_.front(), '$'));
        printed_.pop_front();
        if (withPlainMarks(trimmed(line)).starts_with(trimmed(start)))
            return true;
        printed_.clear();
        return false;
    }

    InputLine lineOf(const io::TextReader& text) const {
        return {transcript_.fileName, static_cast<std::size_t>(text.lineStart().line + 1),
                std::string(text.line())};
    }

    void takeWords(io::TextReader& text) {
        Words words = splitCommand(withPlainMarks(withoutComment(text.line())));
        if (words.empty())
            return;
        if (words.size() == 2 && words[1] == "atoms" && parseInteger(words[0]))
            atoms_ = parseInteger(words[0]);
        if (const auto ranks = ranksOfGrid(words))
            ranks_ = ranks;
        // A fix may print as soon as its run starts.
        if (!isEcho(words) || (phase_ == Phase::startingRun && !startsRun(words[0])))
            return;
        if (!asWritten_ || nextEcho_ != lineOf(text).number)
            asWritten_ = lineOf(text);
        std::string whole(text.line());
        for (bool isQuoted = hasOpenTripleQuote(withoutComment(whole)); isQuoted && text.nextLine();) {
            whole.append("\n").append(text.line());
            isQuoted = !hasOpenTripleQuote(text.line());
            if (whole.size() > limits::lineBytes)
                text.fail("a quoted text within the limit of " + formatBytes(limits::lineBytes));
        }
        nextEcho_ = lineOf(text).number + 1;
        whole = withPlainMarks(withoutComment(whole));
        if (awaitsVariable(whole))
            return;
        bytes_ += asWritten_->text.size() + whole.size();
        if (transcript_.commands.size() >= limits::scriptLines || bytes_ > 2 * limits::scriptBytes)
            text.fail("commands within the limit of " + std::to_string(limits::scriptLines) + " lines and " +
                      formatBytes(limits::scriptBytes));
        takeCommand({*std::exchange(asWritten_, {}), splitCommand(whole)});
    }

    void takeCommand(Command command) {
        const std::string name = command.name();
        if (phase_ == Phase::summary)
            phase_ = Phase::commands;
        if (name == "print" && command.switchOf("screen").value_or(true))
            for (const std::string_view line : splitAt(command.peek(1), '\n'))
                if (!line.empty())
                    printed_.emplace_back(line);
        hasEnded_ = name == "quit";
        if (name == "echo" && (command.peek(1) == "none" || command.peek(1) == "screen")) {
            isEchoing_ = false;
            hasHiddenCommands_ = true;
        }
        // A log that the command `log` has opened is whole if it holds the units.
        isEchoing_ = isEchoing_ || (name == "units" && !hasHiddenCommands_);
        if (name == "clear" || name == "create_atoms" || name == "delete_atoms")
            atoms_.reset();
        if (name == "clear" || name == "kspace_style")
            lastChoice_.reset();
        // What an include, a loop or a condition leads to is echoed too.
        if (io::isOneOf(name, {"include", "jump", "if", "next", "label", "print", "quit"}))
            return;
        const bool hadStarted = transcript_.hasStarted();
        transcript_.add(std::move(command));
        if (!hadStarted)
            log_.echoesSetUp = isEchoing_;
        if (startsRun(name)) {
            report_.reset();
            echoedRuns_.push_back(log_.runs.size());
            startRun();
        }
    }

    Log log_;
    Transcript& transcript_;
    Phase phase_ = Phase::commands;
    std::vector<std::size_t> echoedRuns_; ///< for each run of the transcript, its index among the log's
    std::optional<MeshChoice> report_;    ///< since the last run
    std::optional<MeshChoice> lastChoice_;
    std::optional<std::int64_t> atoms_;
    std::optional<int> ranks_;
    std::optional<InputLine> asWritten_; ///< the first echo of the present command
    std::size_t nextEcho_ = 0;           ///< the line on which it would be echoed again
    std::deque<std::string> printed_;    ///< the lines that a `print` is about to give
    std::size_t bytes_ = 0;
    bool isEchoing_ = false;
    bool isInFrame_ = false; ///< within the frame of a citation, or of what `info` prints
    bool hasHiddenCommands_ = false;
    bool hasEnded_ = false;
};

} // namespace

bool isLog(const io::InputFile& file) {
    // "LAMMPS (29 Sep 2021)". A log that the command `log` opened has no such line.
    const auto& lines = file.headLines();
    const bool hasBanner = !lines.empty() && lines[0].starts_with("LAMMPS (") && lines[0].size() > 8 &&
                           io::isDigit(lines[0][8]) && lines[0].ends_with(')');
    const auto isHeaderOfData = [](std::string_view line) { return line.ends_with("xlo xhi"); };
    const auto isOutput = [](std::string_view line) {
        return (startsSumReport(line) && line.ends_with("...")) || startsSteps(line) ||
               line.ends_with(" MPI processor grid");
    };
    return (hasBanner && std::ranges::none_of(lines, isHeaderOfData)) || std::ranges::any_of(lines, isOutput);
}

Log readLog(const io::InputFile& file, const Job& job) {
    io::Stream stream(file, job, {}, "Reading");
    io::TextReader text(stream);
    return LogReader(file).read(text);
}

} // namespace p3m::engines::lammps
