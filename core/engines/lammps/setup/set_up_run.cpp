#include "core/engines/lammps/setup/set_up_run.h"

#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/program.h"
#include "core/io/input/text_reader.h"
#include "core/support/atomic_file.h"
#include "core/support/input_error.h"
#include "core/support/memory.h"
#include "core/support/number_text.h"
#include "core/support/temporary_folder.h"

#include <algorithm>
#include <deque>
#include <mutex>

namespace p3m::engines::lammps {
namespace {

/// The ids are the rows after the line "ITEM: ATOMS id" of a dump.
Selection groupInDump(const std::filesystem::path& dump, const std::vector<std::int64_t>& ids,
                      const Job& job) {
    const io::InputFile file(dump, job);
    io::Stream stream(file, job);
    Selection group;
    bool isRow = false;
    for (io::TextReader text(stream); text.nextFilledLine();
         isRow = isRow || text.line().starts_with("ITEM: ATOMS"))
        if (isRow)
            if (const auto id = text.integer(trimmed(text.line()), "an id");
                std::ranges::binary_search(ids, id))
                group.members.push_back(
                    static_cast<std::uint32_t>(std::ranges::lower_bound(ids, id) - ids.begin()));
    std::ranges::sort(group.members);
    return group;
}

SetUpResult builtInFolder(const std::filesystem::path& program, const SetUpInput& input, const Job& job) {
    job.report(0, "Building the atoms in LAMMPS");
    const TemporaryFolder folder;
    for (const FileCopy& file : input.files)
        copyInto(folder.path(), file, job);
    writeFileAtomically(folder.path() / "in", input.text());
    ProgramCall call = lammpsCallIn(program, folder.path());
    call.arguments.insert(call.arguments.end(), {"-echo", "screen"});
    call.timeLimit = limits::setUpTime;
    call.memoryLimit = std::min(limits::setUpMemoryBytes, availableMemory() / 2);

    Process process(call, job);
    std::size_t echoed = 0;
    std::string complaint;
    while (const auto line = process.nextLine())
        if (line->starts_with("ERROR") && complaint.empty())
            complaint = line->substr(0, std::min<std::size_t>(line->find(" (src/"), 300));
        else if (echoed < input.lines.size() && *line == input.lines[echoed].text)
            ++echoed;
    const ProcessEnd end = process.finish();
    if (!end.succeeded() || !complaint.empty()) {
        // Without a complaint LAMMPS has crashed, and the last lines of its echo are lost.
        const std::optional<InputLine> origin =
            echoed > 0 && !complaint.empty() ? input.lines[echoed - 1].origin : std::nullopt;
        const std::string cause = complaint.empty() ? "LAMMPS ended without giving a cause"
                                                    : "LAMMPS said " + inQuotes(io::printable(complaint));
        const bool mayLackMemory = complaint.empty() || complaint.find("alloc") != std::string::npos;
        throw InputError(
            (origin ? Command{*origin}.located(cause) : cause) +
            (mayLackMemory ? ", with its memory limited to " + formatBytes(*call.memoryLimit) + "." : "."));
    }
    const io::InputFile data(folder.path() / SetUpInput::resultName, job);
    if (io::readLammpsHeader(data, job).atoms == 0)
        throw InputError("The set-up leaves no atoms before the run.");
    SetUpResult result{io::readLammpsData(
        data, {.atomStyle = input.atomStyle, .wantsAngles = true, .wantsDihedrals = true}, job)};
    for (std::size_t group = 0; group < input.groups.size(); ++group)
        result.groups.byName[input.groups[group]] =
            groupInDump(folder.path() / SetUpInput::groupFileName(group), result.data.frame.ids, job);
    return result;
}

/// Equal keys give equal outcomes.
std::string keyOfSetUp(const std::filesystem::path& program, const SetUpInput& input) {
    std::string key = program.string() + "\n" + input.text();
    for (const FileCopy& file : input.files) {
        std::error_code ignored;
        key += std::filesystem::absolute(file.source, ignored).string() + "\n" +
               std::to_string(std::filesystem::file_size(file.source, ignored)) + "\n" +
               std::to_string(static_cast<std::int64_t>(
                   std::filesystem::last_write_time(file.source, ignored).time_since_epoch().count())) +
               "\n";
        for (const Words* words : {&file.fixKeywords, &file.fixSections})
            for (const std::string& word : *words)
                key += word + "\n";
    }
    return key;
}

struct SetUpOutcome {
    std::string key;
    std::shared_ptr<const SetUpResult> atoms = {};
    std::string fault = {};
};

} // namespace

std::shared_ptr<const SetUpResult> runSetUp(const std::filesystem::path& program, const SetUpInput& input,
                                            const Job& job) {
    constexpr std::size_t keptOutcomes = 4;
    static std::timed_mutex oneAtATime; // so that threads which open one run share one LAMMPS
    static std::deque<SetUpOutcome> outcomes;
    std::unique_lock lock(oneAtATime, std::defer_lock);
    while (!lock.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(5)))
        job.throwIfCancelled();

    SetUpOutcome fresh{keyOfSetUp(program, input)};
    auto outcome = std::ranges::find(outcomes, fresh.key, &SetUpOutcome::key);
    if (outcome == outcomes.end()) {
        try {
            fresh.atoms = std::make_shared<const SetUpResult>(builtInFolder(program, input, job));
        } catch (const InputError& error) {
            fresh.fault = error.what();
        }
        outcomes.push_front(std::move(fresh));
        outcomes.resize(std::min(outcomes.size(), keptOutcomes));
        outcome = outcomes.begin();
    }
    if (!outcome->atoms)
        throw InputError(outcome->fault);
    return outcome->atoms;
}

} // namespace p3m::engines::lammps
