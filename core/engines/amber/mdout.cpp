#include "core/engines/amber/mdout.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <map>

namespace p3m::engines::amber {
namespace {

/// Without the bar that marks a line which differs between machines, and with single blanks.
std::string plainLine(std::string_view line) {
    line = trimmed(line);
    io::Fields words;
    io::splitWords(line.substr(line.starts_with('|') ? 1 : 0), words);
    std::string plain;
    for (const std::string_view word : words)
        plain.append(plain.empty() ? "" : " ").append(word);
    return plain;
}

/// Seconds by what they were spent on, from sander's tree or pmemd's tables. Those of a parallel run come as
/// averages first.
class TimingTable {
public:
    void add(const std::string& line) {
        if (line.find(" CPU Time") != std::string::npos)
            table_ = line.substr(0, line.find(" CPU Time")) + ": ";
        // "Recip Ewald time 32.19 (24.10% of Ewald)" in sander, and "FFT 4.34 6.98" in pmemd.
        io::Fields words;
        io::splitWords(line, words);
        const auto number =
            std::ranges::find_if(words, [](auto word) { return io::numberIn(word).has_value(); });
        if (number != words.begin() && number != words.end() && seconds_.size() < 1000)
            seconds_.emplace(table_ +
                                 line.substr(0, static_cast<std::size_t>(number->data() - line.data()) - 1),
                             *io::numberIn(*number));
    }

    std::optional<LoggedTimes> shares() const {
        const double step =
            of("Runmd Time") > 0 ? of("Runmd Time") : of("Total time") + of("NonSetup: Total");
        const double pairs = of("List time") + of("Direct Ewald time") + of("PME Nonbond Pairlist: Total") +
                             of("PME Direct Force: Total");
        const double mesh = of("Recip Ewald time") + of("PME Reciprocal Force: Total");
        const double transforms = of("FFT time") + of("Scalar sum") + of("PME Reciprocal Force: FFT") +
                                  of("PME Reciprocal Force: Scalar Sum");
        // They are printed in hundredths of a second.
        if (mesh < 0.2 || pairs <= 0 || pairs + mesh > 1.02 * step)
            return std::nullopt;
        return LoggedTimes{pairs / step, mesh / step,
                           transforms > 0 && transforms <= mesh ? std::optional(transforms / step)
                                                                : std::nullopt};
    }

private:
    double of(const std::string& label) const {
        const auto found = seconds_.find(label);
        return found == seconds_.end() ? 0 : found->second;
    }

    std::string table_;
    std::map<std::string, double> seconds_;
};

class MdoutReader {
public:
    explicit MdoutReader(const io::InputFile& file) : name_(file.name()) {}

    Mdout read(io::TextReader& text) {
        for (std::size_t number = 1; text.nextLine(); ++number) {
            if (part_ == Part::results && text.line().find("TIMINGS") == std::string_view::npos)
                continue;
            const std::string line = plainLine(text.line());
            if (line == "File Assignments:" && part_ != Part::head) // another run's output follows
                break;
            moveOn(line);
            if (part_ == Part::echo && echo_.size() < mostLines)
                echo_.push_back({name_, number, std::string(text.line())});
            else if (part_ == Part::timings && text.lineIsEnded())
                timings_.add(line);
            else if (part_ < Part::results)
                readRemark(line);
            if (part_ == Part::control && !trimmed(text.line()).starts_with('|') &&
                log_.printed.all.size() < mostLines)
                readPairs(line, number);
        }
        if (part_ <= Part::control)
            throw InputError(io::printable(name_) +
                             " ends before Amber has printed all of its settings. Give the mdin file.");
        try {
            log_.echo = parseMdin(name_, echo_);
        } catch (const InputError&) {
            log_.echo.reset(); // the control data will do
        }
        if (!log_.isOnGpu)
            log_.times = timings_.shares();
        return std::move(log_);
    }

private:
    enum class Part { head, echo, resources, control, atoms, results, timings };
    static constexpr std::size_t mostLines = 10'000;

    void moveOn(const std::string& line) {
        if (line == "Here is the input file:")
            part_ = std::max(part_, Part::echo);
        else if (line.starts_with("1. RESOURCE USE") || (part_ == Part::echo && line.find("GPU (") == 0))
            part_ = std::max(part_, Part::resources);
        else if (line.starts_with("2. CONTROL DATA"))
            part_ = std::max(part_, Part::control);
        else if (part_ == Part::control && line.starts_with("3. ATOMIC COORDINATES"))
            part_ = Part::atoms;
        else if (part_ == Part::atoms && line == "4. RESULTS")
            part_ = Part::results;
        else if (part_ >= Part::atoms && line == "5. TIMINGS")
            part_ = Part::timings;
    }

    void readRemark(const std::string& line) {
        for (const auto& [label, name] : {std::pair{"MDIN:", &log_.mdin},
                                          {"PARM:", &log_.topology},
                                          {"INPCRD:", &log_.positions},
                                          {"RESTRT:", &log_.restart}})
            if (part_ == Part::head && line.starts_with(label))
                *name = trimmed(io::after(line, ':'));
        const io::Fields words = io::wordsOf(line);
        if (line.starts_with("GPU (") && line.find("Version of PMEMD") != std::string::npos)
            log_.isOnGpu = true;
        else if (line.starts_with("NATOM = ") && !log_.atoms)
            log_.atoms = io::integerIn(words[2]);
        else if (line.starts_with("Running AMBER/MPI version on "))
            log_.ranks =
                static_cast<int>(std::clamp<std::int64_t>(io::integerIn(words[4]).value_or(1), 1, 1'000'000));
    }

    /// "cut = 8.00000, intdiel = 1.00000", or "Box X = 31.398 Box Y = 34.100".
    void readPairs(std::string_view line, std::size_t number) {
        // The first line of this part may be the topology's title.
        hasFlags_ = hasFlags_ || line == "General flags:";
        isInEwald_ = isInEwald_ || line == "Ewald parameters:";
        while (hasFlags_ && line.find('=') != std::string_view::npos) {
            std::string name = lowerCase(trimmed(io::before(line, '=')));
            std::ranges::replace(name, ' ', '_');
            line = trimmed(io::after(line, '='));
            const std::string_view value = line.substr(0, line.find_first_of(" ,"));
            line.remove_prefix(std::min(value.size() + 1, line.size()));
            if (name == "tol" && isInEwald_) // and not SHAKE's
                name = "dsum_tol";
            if (log_.printed.find(name) == nullptr)
                log_.printed.all.push_back({name, {std::string(value)}, {name_, number, name}});
            if (log_.printed.all.size() >= mostLines)
                return;
        }
    }

    std::string name_;
    Mdout log_;
    Part part_ = Part::head;
    bool hasFlags_ = false;
    bool isInEwald_ = false;
    std::vector<InputLine> echo_;
    TimingTable timings_;
};

} // namespace

bool isMdout(const io::InputFile& file) {
    const auto& lines = file.headLines();
    const auto head = std::span(lines).first(std::min<std::size_t>(lines.size(), 200));
    const auto namesProgram = [](std::string_view line) {
        return line.find("SANDER") != std::string_view::npos || line.find("PMEMD") != std::string_view::npos;
    };
    return std::ranges::any_of(head, namesProgram) && std::ranges::any_of(head, [](std::string_view line) {
               const std::string plain = plainLine(line);
               return plain == "File Assignments:" || plain == "Here is the input file:";
           });
}

Mdout readMdout(const io::InputFile& file, const Job& job) {
    io::Stream stream(file, job, {}, "Reading");
    io::TextReader text(stream);
    return MdoutReader(file).read(text);
}

} // namespace p3m::engines::amber
