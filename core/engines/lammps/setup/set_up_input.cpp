#include "core/engines/lammps/setup/set_up_input.h"

#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/setup/restart_header.h"
#include "core/engines/lammps/setup/vocabulary.h"
#include "core/io/input/text_reader.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <map>
#include <set>

namespace p3m::engines::lammps {
namespace {

class SetUpWriter {
public:
    SetUpWriter(double cutoff, const Job& job) : cutoff_(cutoff), job_(job) {}

    void take(const Command& command) {
        job_.throwIfCancelled();
        const std::string& name = command.name();
        if (name.starts_with("bond_") || name.starts_with("angle_"))
            input_.bondedCommands.push_back(command);
        else if (name == "variable")
            takeVariable(command);
        else if (name == "group" || name == "region" || name == "molecule")
            takeDefinition(command);
        else if (listedCommand(name) != nullptr && !command.isFromRestart && !isNeedless(command))
            pass(command);
    }

    SetUpInput finish() {
        add("pair_style none");
        add("write_data " + std::string(SetUpInput::resultName) + " nocoeff");
        for (const auto& [name, kind] : defined_)
            if (kind == "group" && name != "all") {
                add("write_dump " + name + " custom " + SetUpInput::groupFileName(input_.groups.size()) +
                    " id");
                input_.groups.push_back(name);
            }
        for (const auto& [key, cause] : withheld_)
            if (key.second == "group")
                input_.withheldGroups[key.first] = cause;
        return std::move(input_);
    }

private:
    /// Bonds that are only switched off, or deleted without `special`, exclude the same pairs as before.
    static bool isNeedless(const Command& command) {
        return (command.name() == "delete_bonds" && !command.holds("special")) ||
               (command.name() == "atom_modify" && command.holds("first"));
    }

    void add(const std::string& text, const Command* origin = nullptr) {
        if (origin != nullptr && input_.lines.size() > limits::setUpLines)
            origin->fail("the set-up has more commands than the limit of " +
                         std::to_string(limits::setUpLines));
        input_.lines.push_back({text, origin != nullptr ? std::optional(origin->line) : std::nullopt});
    }

    void takeVariable(const Command& command) {

        if (command.peek(2) == "delete")
            variables_.erase(std::string(command.peek(1)));
        else
            variables_.insert_or_assign(std::string(command.peek(1)), &command);
    }

    /// Defines a variable as the script has it by now, after those that its formula uses.
    void defineVariable(const std::string& name, const Command& user, std::set<std::string>& defined) {
        if (!defined.insert(name).second)
            return;
        const auto found = variables_.find(name);
        const Command* definition = found == variables_.end() ? nullptr : found->second;
        const bool isFormula = definition != nullptr && definition->size() == 4 && isPlainName(name) &&
                               isInList(definition->words[2], "equal atom internal");
        const auto formula = isFormula ? plainFormula(definition->word(3)) : std::nullopt;
        if (!formula || defined.size() > limits::formulaDepth)
            user.fail("the variable " + inQuotes(io::printable(name)) +
                      " is no plain formula of an atom's place and kind");
        for (const std::string& used : formula->variables)
            defineVariable(used, user, defined);
        const bool isInternal = definition->words[2] == "internal"; // which takes a bare number
        add("variable " + name + " delete", definition);
        add("variable " + name + " " + definition->words[2] + " " +
                (isInternal ? formatNumber(definition->number(3), 17) : formula->text),
            definition);
    }

    /// Most groups and regions serve only a fix or a dump. So one that cannot be passed on is no fault, until
    /// a command that is needed uses it.
    void takeDefinition(const Command& command) {
        const std::pair key{std::string(command.peek(1)), command.name()};
        const bool isDeleted = command.peek(2) == "delete";
        if (withheld_.contains(key)) {
            if (isDeleted)
                withheld_.erase(key);
            return;
        }
        const bool wasDefined = defined_.contains(key);
        try {
            define(command, 1, command.name());
            pass(command);
            if (isDeleted)
                defined_.erase(key);
        } catch (const InputError& error) {
            if (wasDefined && command.name() == "group" && key.first != "all")
                add("group " + key.first + " delete", &command);
            defined_.erase(key);
            withheld_[key] = causeOf(error);
        }
    }

    void define(const Command& command, std::size_t at, const std::string& kind) {
        if (!isPlainName(command.word(at)))
            command.fail("the name " + inQuotes(io::printable(command.word(at))) +
                         " holds signs that are not passed on to LAMMPS");
        defined_.insert({command.word(at), kind});
    }

    void defineAll(const Words& names, const std::string& kind) {
        for (const std::string& name : names)
            if (isPlainName(name))
                defined_.insert({name, kind});
    }

    /// The word itself, if LAMMPS may have it.
    const std::string& checked(const Command& command, std::size_t at) {
        const ListedCommand& listed = *listedCommand(command.name());
        const std::string& word = command.word(at);
        const std::string& before = command.words[at - 1];
        const bool isStyle = command.name() == "create_atoms" && at == 2; // where `mesh` would open a file
        const bool mayBeName = listed.takesNames && !isStyle;
        const bool isVariable =
            before == "variable" || before == "var" ||
            (command.name() == "create_atoms" && at > 2 && command.words[at - 2] == "set");
        if (mayBeName && (isVariable || word.starts_with("v_"))) {
            std::set<std::string> defined;
            defineVariable(isVariable ? word : word.substr(2), command, defined);
            return word;
        }
        const auto definition = defined_.lower_bound({word, {}});
        if (isNumeric(word) || listed.hasKeyword(word) ||
            (mayBeName && definition != defined_.end() && definition->first == word))
            return word;
        if (const auto cause = withheld_.lower_bound({word, {}});
            cause != withheld_.end() && cause->first.first == word)
            throw InputError(cause->second + ".");
        command.fail(inQuotes(io::printable(word)) + " is not among the words of " + command.name() +
                     " that are passed on to LAMMPS");
    }

    std::string checkedFrom(const Command& command, std::size_t first) {
        std::string text;
        for (std::size_t at = first; at < command.size(); ++at)
            text += " " + checked(command, at);
        return text;
    }

    /// Our name for a file, of which LAMMPS tells the kind by its extension.
    FileCopy& copyOf(const Command& command, const std::filesystem::path& path, FileCopy::Kind kind) {
        std::string name = "file" + std::to_string(input_.files.size());
        try {
            const std::string extension = io::InputFile(path, job_).extension();
            if (extension == ".json" && command.name() == "molecule")
                name += extension;
            if (extension == ".bin" && command.name() == "read_dump") {
                name += extension;
                kind = FileCopy::Kind::binary;
            }
        } catch (const InputError& error) {
            command.fail((kind == FileCopy::Kind::data ? "its data file cannot be read. "
                                                       : "its file cannot be read. ") +
                         causeOf(error));
        }
        return input_.files.emplace_back(FileCopy{path, name, kind});
    }

    void pass(const Command& command) {
        const std::string& name = command.name();
        if (name == "read_restart")
            return passRestart(command);
        if (name == "labelmap")
            for (std::size_t at = 3; at < command.size(); at += 2)
                define(command, at, "label");
        if ((name == "read_data" || name == "create_atoms") && command.holds("group"))
            define(command, command.after("group"), "group");
        const std::string arguments =
            name == "read_data"    ? argumentsOfData(command)
            : name == "molecule"   ? argumentsOfMolecule(command)
            : name == "set"        ? argumentsOfSet(command)
            : name == "atom_style" ? argumentsOfAtomStyle(command)
            : name == "read_dump"
                ? " " + copyOf(command, command.folder / command.word(1), FileCopy::Kind::text).name +
                      checkedFrom(command, 2)
                : checkedFrom(command, 1);
        if (name == "set" && arguments.empty())
            return;
        if (listedCommand(name)->needsCutoff)
            reachFor(command);
        add(name + arguments, &command);
    }

    /// The cutoff covers the command's own distance. Half the run's is enough to find an atom's bonded
    /// partners.
    void reachFor(const Command& command) {
        const double own = command.peek(1) == "overlap" ? command.number(2)
                           : command.peek(1) == "many"  ? command.number(6)
                                                        : 0;
        if (const double reach = std::max(own, cutoff_ / 2); reach > reach_) {
            reach_ = reach;
            add("pair_style zero " + formatNumber(reach, 15), &command);
            add("pair_coeff * *", &command);
        }
    }

    std::string argumentsOfAtomStyle(Command command) {
        for (std::string& word : command.words)
            word = std::string(withoutAccelerator(word));
        std::string arguments = checkedFrom(command, 1);
        input_.atomStyle = trimmed(arguments);
        return arguments;
    }

    /// Empty if the command sets nothing that matters here.
    std::string argumentsOfSet(const Command& command) {
        std::string kept;
        bool isKept = true;
        for (std::size_t at = 3; at < command.size(); ++at) {
            const std::string& word = command.words[at];
            isKept = !isIdleSetKeyword(word) && (isKept || listedCommand("set")->hasKeyword(word));
            if (isKept)
                kept += " " + checked(command, at);
        }
        return kept.empty() ? kept : " " + checked(command, 1) + " " + checked(command, 2) + kept;
    }

    std::string argumentsOfMolecule(const Command& command) {
        std::string text = " " + command.word(1);
        for (std::size_t at = 2; at < command.size(); ++at) {
            const std::string& word = command.word(at);
            const bool isFile = at == 2 || !(isNumeric(word) || listedCommand("molecule")->hasKeyword(word));
            text += " " + (isFile ? copyOf(command, command.folder / word, FileCopy::Kind::text).name : word);
        }
        return text;
    }

    std::string argumentsOfData(const Command& command) {
        FileCopy& data = copyOf(command, command.folder / command.word(1), FileCopy::Kind::data);
        std::string text = " " + data.name;
        for (std::size_t at = 2; at < command.size(); ++at) {
            if (command.words[at] != "fix") {
                text += " " + checked(command, at);
                continue;
            }
            // fix ID KEYWORD SECTION, where NULL stands for no keyword, or for a section named by the ID.
            if (command.word(at + 2) != "NULL")
                data.fixKeywords.push_back(command.word(at + 2));
            data.fixSections.push_back(command.word(command.word(at + 3) == "NULL" ? at + 1 : at + 3));
            at += 3;
        }
        DataNames names = namesInData(data, job_);
        defineAll(names.labels, "label");
        if (command.holds("nocoeff"))
            return text;
        for (Command& row : names.coefficients) {
            // The offsets are those of the atom, bond and angle types, in that order.
            const std::size_t offset = command.after("offset") + (row.name() == "bond_coeff" ? 1 : 2);
            if (const auto type = parseInteger(row.peek(1));
                type && *type < 1'000'000 && command.holds("offset"))
                row.words[1] = std::to_string(*type + command.integer(offset, 0, 1'000'000));
            input_.bondedCommands.push_back(std::move(row));
        }
        return text;
    }

    /// The styles that the file brings back would ask for a mesh, or for coefficients that it does not hold.
    void passRestart(const Command& command) {
        const RestartHeader header = readRestartHeader(command, job_);
        add("read_restart " + copyOf(command, header.path, FileCopy::Kind::binary).name +
                checkedFrom(command, 2),
            &command);
        defineAll(header.groups, "group");
        input_.atomStyle.clear();
        for (const std::string& word : header.atomStyle)
            input_.atomStyle += std::string(withoutAccelerator(word)) + " ";
        const auto hasStyle = [&](std::string_view styles) {
            return std::ranges::any_of(header.atomStyle, [&](const std::string& word) {
                return isInList(withoutAccelerator(word), styles);
            });
        };
        add("pair_style none");
        if (hasStyle("bond angle molecular full template"))
            add("bond_style none");
        if (hasStyle("angle molecular full"))
            add("angle_style none");
        if (hasStyle("molecular full")) {
            add("dihedral_style none");
            add("improper_style none");
        }
    }

    using NameAndKind = std::pair<std::string, std::string>;

    double cutoff_;
    const Job& job_;
    SetUpInput input_;
    double reach_ = 0; ///< of the pair style so far
    std::set<NameAndKind> defined_{{"all", "group"}};
    std::map<NameAndKind, std::string> withheld_; ///< with the cause
    std::map<std::string, const Command*> variables_;
};

} // namespace

std::string SetUpInput::text() const {
    std::string text;
    for (const Line& line : lines)
        text += line.text + "\n";
    return text;
}

SetUpInput setUpInputOf(Commands commands, double cutoff, const Job& job) {
    SetUpWriter writer(cutoff, job);
    for (const Command& command : commands)
        writer.take(command);
    return writer.finish();
}

} // namespace p3m::engines::lammps
