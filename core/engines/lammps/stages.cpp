#include "core/engines/lammps/stages.h"

#include "core/engines/lammps/atoms.h"
#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/motion.h"
#include "core/engines/lammps/shared_lines.h"
#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <set>
#include <span>

namespace p3m::engines::lammps {
namespace {

std::string wordsJoined(const Command& command) {
    std::string text;
    for (const std::string& word : command.words)
        text += word + " ";
    return text + "\n";
}

/// Before the first stage all of these shape its atoms.
bool buildsAtoms(const std::string& name) {
    return name.starts_with("read_") || name.starts_with("create_") || name.starts_with("delete_") ||
           io::isOneOf(name, {"units", "atom_style", "lattice", "region", "molecule", "group", "set",
                              "replicate", "change_box", "displace_atoms"});
}

/// What a pinned mesh must share with another stage, beside the box and the atoms.
std::string rangeKeyOf(const ScriptState& settings) {
    return formatExact(settings.pair.cutoff) + " " + formatExact(settings.kspace.slab.value_or(0)) + " " +
           formatExact(settings.kspace.choosesSlab ? settings.kspace.relativeAccuracy : 0) + " " +
           formatExact(settings.dielectric);
}

std::string settingsKeyOf(const ScriptState& settings) {
    std::string key = wordsJoined(settings.kspace.style) + wordsJoined(settings.pair.command) +
                      placeOf(settings.pair.command) + std::to_string(settings.tableBits) +
                      (settings.tableCommand ? placeOf(*settings.tableCommand) : "") + rangeKeyOf(settings);
    const KspaceSettings& kspace = settings.kspace;
    key += " " + formatExact(kspace.absoluteAccuracy.value_or(0)) + " " +
           formatExact(kspace.alpha.value_or(0)) + " " + formatMeshSize(kspace.mesh.value_or(MeshSize{})) +
           " " + formatMeshSize(kspace.highestWaves.value_or(MeshSize{})) + " " +
           std::to_string(kspace.order) + std::string(nameOf(kspace.scheme)) +
           std::to_string(kspace.lowestOrder) + (kspace.mayOverlap ? "" : " apart");
    for (const double share : settings.specialBonds.value_or(SpecialBonds()).keptShares)
        key += " " + formatExact(share);
    return key;
}

class StagePlanner {
public:
    StagePlanner(const Transcript& transcript, std::optional<Platform> platform, const Job& job)
        : transcript_(transcript), commands_(transcript.commands), platform_(platform), job_(job),
          stretches_(transcript) {}

    Stages plan() {
        const std::vector<RunStart> starts = transcript_.stageStarts();
        auto next = starts.begin();
        for (index_ = 0; index_ <= commands_.size(); ++index_) {
            if (transcript_.gap && transcript_.gap->command == index_ && !stages_.plans.empty())
                addGap(*transcript_.gap);
            if (next != starts.end() && next->command == index_)
                addStage(*next++);
            if (index_ < commands_.size())
                take(commands_[index_]);
        }
        for (const auto& [family, first] : firstOfFamily_) {
            SharedStages& shared = stages_.shared[first] = std::move(byFamily_[family]);
            shared.kspace = stretches_.linesOf(family);
            shared.boxMayMove = shared.boxMayMove || shared.hasBarostat || shared.followsBarostat ||
                                shared.isDeformed || shared.otherSystem || shared.whyOpenEnded;
            for (const ScriptState& settings : shared.settings)
                shared.sharesPairStyle =
                    shared.sharesPairStyle || familiesOfPairStyle_[placeOf(settings.pair.command)].size() > 1;
        }
        return std::move(stages_);
    }

private:
    /// The same number for the same text after the same number.
    std::size_t extended(std::size_t history, const std::string& text) {
        return histories_.emplace(std::pair(history, text), histories_.size() + 1).first->second;
    }

    void take(const Command& command) {
        const std::string& name = command.name();
        if (name == "clear") {
            sketch_ = sketchOfAtoms();
            system_ = 0;
            copies_ = 1;
            fault_.reset();
            change_ = command.line;
        }
        const std::size_t known = sketch_.changes.size();
        try {
            replay({&command, 1}, sketch_, job_);
        } catch (const InputError& error) {
            fault_ = fault_.value_or(causeOf(error));
        }
        const BoxChange* box = sketch_.changes.size() > known ? &sketch_.changes.back() : nullptr;
        if (box != nullptr && box->copyCount() > 1) {
            copies_ *= static_cast<double>(box->copyCount());
            lastReplicate_ = box->line;
        }
        const bool changesSystem =
            (box != nullptr && (box->resizes() || command.holds("triclinic") || command.holds("ortho"))) ||
            (name == "set" && (command.holds("charge") || command.holds("type")));
        if (sketch_.haveRun ? changesSystem : buildsAtoms(name)) {
            system_ = extended(system_, sketch_.haveRun ? std::to_string(index_)
                                                        : command.folder.string() + wordsJoined(command));
            change_ = box != nullptr ? box->line : command.line;
        }
        if (name.starts_with("kspace_") || name == "pair_style" || name == "pair_modify" ||
            name == "dielectric" || name == "special_bonds" || name == "change_box" || name == "clear")
            settings_.reset();
        if (name == "pair_style")
            pairStyle_ = placeOf(command);
        if (startsRun(name))
            familiesOfPairStyle_[pairStyle_].insert(stretches_.familyAt(index_));
        if (const auto family = stretches_.familyAt(index_);
            family && (name == "kspace_style" || name == "compute" || name == "fix"))
            noteUsers(byFamily_[*family]);
    }

    /// LAMMPS checks a compute at every chance, such as at write_data, and not only in a run.
    void noteUsers(SharedStages& shared) const {
        const Command& command = commands_[index_];
        const auto note = [&](const Command& user) {
            const std::string_view style = styleOf(user);
            shared.hasGroupGroup =
                shared.hasGroupGroup || (style == "group/group" && user.switchOf("kspace").value_or(false));
            shared.needsEnergy = shared.needsEnergy || style.starts_with("fep") ||
                                 style.starts_with("adapt") ||
                                 io::isOneOf(style, {"ti", "gcmc", "gemc", "widom", "atom/swap", "mol/swap",
                                                     "sgcmc", "hmc", "charge/regulation", "alchemy"});
        };
        if (command.name() != "kspace_style")
            return note(command);
        for (const auto* users : {&sketch_.course.computes, &sketch_.course.fixes})
            for (const auto& [id, user] : *users)
                note(user);
    }

    StagePlan& addPlan(const InputLine& line, std::optional<std::size_t> family) {
        const std::size_t number = stages_.plans.size();
        const std::size_t firstOfLines =
            family ? firstOfFamily_.emplace(*family, number).first->second : number;
        return stages_.plans.emplace_back(StagePlan{
            {.line = line, .firstOfLines = firstOfLines, .firstAlike = number, .firstOfSystem = number}});
    }

    void addUnknown(const InputLine& line, std::optional<std::size_t> family, const std::string& why) {
        // One such stage is enough to keep a family's mesh from being pinned.
        if (stages_.plans.size() < limits::stages ||
            (family && firstOfFamily_.contains(*family) && !byFamily_[*family].whyOpenEnded))
            addPlan(line, family).stage.whyUnknown = why;
        if (family && !byFamily_[*family].whyOpenEnded)
            byFamily_[*family].whyOpenEnded = why;
    }

    void addGap(const Gap& gap) {
        const auto present = stretches_.familyAt(gap.command - 1);
        const std::size_t before = stages_.plans.size();
        addUnknown(gap.line, present, gap.why);
        for (const auto& [family, first] : std::map(firstOfFamily_))
            if (gap.mayRepeat && family != present)
                addUnknown(gap.line, family, gap.why);
        for (StagePlan& plan : std::span(stages_.plans).subspan(before))
            plan.stage.isRun = false;
    }

    std::optional<std::string> whyUnknown(const RunStart& start, const Command& run) {
        if (transcript_.gap && transcript_.gap->command <= index_)
            return transcript_.gap->why;
        if (stages_.plans.size() >= limits::stages)
            return run.located("no more than " + std::to_string(limits::stages) + " runs are followed.");
        for (const auto* why : {&sketch_.whyUnlisted, &sketch_.whyMoved, &sketch_.whyRecharged, &fault_})
            if (*why)
                return **why + ".";
        if (run.name() == "rerun")
            return run.located("rerun takes the atoms from a dump.");
        try {
            if (!settings_)
                settings_ = readSettings(transcript_.upTo(start), transcript_.fileName, platform_);
        } catch (const InputError& error) {
            return error.what();
        }
        return std::nullopt;
    }

    void addStage(const RunStart& start) {
        const bool isFirst = stages_.plans.empty();
        if (isFirst) {
            settings_ = readSettings(transcript_.upTo(start), transcript_.fileName, platform_);
            firstSetUp_ = system_;
            firstSettings_ = *settings_;
        }
        if (!sketch_.haveRun)
            startBase(start);
        const Command run = runCommandOf(transcript_, start);
        const auto family = stretches_.familyAt(index_);
        const auto why = isFirst ? std::nullopt : whyUnknown(start, run);
        if (why || !settings_ || !family)
            return addUnknown(run.line, family, why.value_or(""));
        // With "pre no", LAMMPS keeps the mesh of the run before.
        if (run.switchOf("pre").value_or(true) || stretches_.familyAt(meshCommand_) != family)
            meshCommand_ = index_;
        StagePlan& plan = addPlan(run.line, family);
        plan = {plan.stage, start, base_, meshCommand_, hasFirstAtoms_, copies_, lastReplicate_};
        describe(plan, run, *settings_, byFamily_[*family]);
    }

    void startBase(const RunStart& start) {
        base_ = start;
        meshCommand_ = index_;
        sketch_.haveRun = true;
        hasFirstAtoms_ = system_ == firstSetUp_;
        if (!hasFirstAtoms_)
            return;
        // Whatever hides those atoms is for the reader to mend, as with a snapshot.
        sketch_.whyUnlisted = sketch_.whyMoved = sketch_.whyRecharged = sketch_.course.whyAtomsDiffer =
            fault_ = std::nullopt;
        change_.reset();
    }

    void describe(StagePlan& plan, const Command& run, const ScriptState& settings, SharedStages& shared) {
        Stage& stage = plan.stage;
        const std::size_t number = stage.firstAlike;
        const Course& course = sketch_.course;
        const bool isDeformed = course.deformationIn(run).has_value();
        const std::size_t system = extended(system_, rangeKeyOf(settings));
        stage.followsBarostat = course.followsBarostat;
        stage.firstOfSystem = firstOfSystem_.emplace(system, number).first->second;
        if (stage.firstOfSystem != 0)
            stage.changedBy = change_ ? *change_ : rangeLineOf(settings, plan.start);

        const std::string settingsKey = settingsKeyOf(settings);
        std::string key = settingsKey + motionKeyOf(course, run) +
                          (stage.followsBarostat ? " after a barostat " : " ") +
                          std::to_string(stage.firstOfLines) + " " + std::to_string(isDeformed ? number : 0);
        if (meshCommand_ == index_)
            meshSystem_ = system;
        key += " with the mesh for " + std::to_string(meshSystem_);
        if (const auto& choice = plan.start.logged.choice)
            key += " " + formatExact(choice->alpha) + formatMeshSize(choice->mesh);
        stage.firstAlike = firstAlike_.emplace(std::pair(system, key), number).first->second;

        if (knownSettings_.emplace(stage.firstOfLines, settingsKey).second)
            shared.settings.push_back(settings);
        if (!shared.otherSystem &&
            stage.firstOfSystem != stages_.plans[stage.firstOfLines].stage.firstOfSystem)
            shared.otherSystem = stage.changedBy.value_or(stage.line);
        shared.hasBarostat = shared.hasBarostat || course.hasBarostatIn(run);
        shared.followsBarostat = shared.followsBarostat || stage.followsBarostat;
        shared.isDeformed = shared.isDeformed || isDeformed;
        shared.boxMayMove =
            (!transcript_.isLog && !runPlaces_.insert(placeOf(run)).second) || shared.boxMayMove;
    }

    InputLine rangeLineOf(const ScriptState& settings, const RunStart& start) const {
        if (settings.pair.cutoff != firstSettings_.pair.cutoff)
            return settings.pair.command.line;
        const Command* last =
            lastCommand(transcript_.upTo(start),
                        settings.dielectric != firstSettings_.dielectric ? "dielectric" : "kspace_modify");
        return (last != nullptr ? *last : settings.kspace.style).line;
    }

    const Transcript& transcript_;
    const std::vector<Command>& commands_;
    std::optional<Platform> platform_;
    const Job& job_;
    KspaceStretches stretches_;
    Stages stages_;

    // The state before the command at index_.
    std::size_t index_ = 0;
    Atoms sketch_ = sketchOfAtoms();
    std::optional<std::string> fault_;
    std::optional<ScriptState> settings_; ///< as long as no command has changed them
    std::size_t system_ = 0;              ///< stands for the history of the box and the atoms
    std::optional<InputLine> change_;     ///< the last in that history
    std::optional<InputLine> lastReplicate_;
    double copies_ = 1;
    RunStart base_;
    std::size_t meshCommand_ = 0;
    std::size_t meshSystem_ = 0;
    bool hasFirstAtoms_ = true;
    std::string pairStyle_;

    std::size_t firstSetUp_ = 0;
    ScriptState firstSettings_;
    std::map<std::pair<std::size_t, std::string>, std::size_t> histories_;
    std::map<std::pair<std::size_t, std::string>, std::size_t> firstAlike_;
    std::set<std::pair<std::size_t, std::string>> knownSettings_;
    std::map<std::size_t, std::size_t> firstOfSystem_;
    std::map<std::size_t, std::size_t> firstOfFamily_;
    std::map<std::size_t, SharedStages> byFamily_;
    std::map<std::string, std::set<std::optional<std::size_t>>> familiesOfPairStyle_;
    std::set<std::string> runPlaces_;
};

} // namespace

bool SharedStages::hasLateModifiers() const {
    return std::ranges::any_of(kspace, [](const KspaceLines& lines) { return !lines.late.empty(); });
}

Command runCommandOf(const Transcript& transcript, const RunStart& start) {
    if (start.command < transcript.commands.size())
        return transcript.commands[start.command];
    return {transcript.commands.back().line, {"run", "0"}};
}

Stages planStages(const Transcript& transcript, std::optional<Platform> platform, const Job& job) {
    return StagePlanner(transcript, platform, job).plan();
}

} // namespace p3m::engines::lammps
