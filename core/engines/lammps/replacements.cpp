#include "core/engines/lammps/replacements.h"

#include "core/engines/lammps/shared_lines.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace p3m::engines::lammps {
namespace {

std::string textOfLines(const Words& lines) {
    std::string text;
    for (const std::string& line : lines)
        text += line + "\n";
    return text;
}

/// The text of an `if`, with these commands wherever it quotes the old one.
std::string withBranchReplaced(std::string text, const Command& old, const Words& lines) {
    bool isFound = false;
    for (const std::string mark : {R"(""")", "\"", "'"}) {
        const std::string quoted = std::string(mark).append(old.branch).append(mark);
        std::string commands;
        for (const std::string& line : lines)
            commands.append(commands.empty() ? "" : " ").append(mark).append(line).append(mark);
        for (std::size_t at = text.find(quoted); at != std::string::npos;
             at = text.find(quoted, at + commands.size())) {
            text.replace(at, quoted.size(), commands);
            isFound = true;
        }
    }
    std::ranges::replace(text, '\t', ' ');
    if (!isFound || io::printable(text) != text)
        old.fail("this condition cannot be written anew");
    return text;
}

} // namespace

std::string commandLine(const Words& words, const Command& source) {
    const auto isPlain = [](char letter) {
        return io::isLetter(letter) || io::isDigit(letter) ||
               std::string_view("_./+-*").find(letter) != std::string_view::npos;
    };
    std::string text;
    for (const std::string& word : words) {
        if (word.find(unknownValue) != std::string::npos)
            source.askForLog("new lines must repeat a value here that only a run would give");
        if (word.empty() || !std::ranges::all_of(word, isPlain))
            source.fail("the word " + inQuotes(io::printable(word)) + " cannot be repeated in new lines");
        text += (text.empty() ? "" : " ") + word;
    }
    return text;
}

std::vector<Replacements::Replacement> Replacements::byLine() const {
    std::map<std::string, const Words*> linesOfPlace;
    std::map<std::pair<std::string, std::size_t>, std::size_t> indexOfLine;
    std::vector<Replacement> merged;
    for (const auto& [old, lines] : all_) {
        if (const auto [known, isNew] = linesOfPlace.emplace(placeOf(old), &lines); !isNew) {
            if (*known->second != lines)
                old.fail("this line gives other settings each time that LAMMPS comes to it");
            continue;
        }
        const auto [index, isNew] =
            indexOfLine.emplace(std::pair(old.relativeFile, old.line.number), merged.size());
        if (isNew)
            merged.push_back({old, old.branch.empty() ? lines : Words{withPlainMarks(old.line.text)}});
        if (Replacement& whole = merged[index->second]; !old.branch.empty()) {
            whole.old.words = {"if"};
            whole.lines[0] = withBranchReplaced(whole.lines[0], old, lines);
        }
    }
    return merged;
}

EngineInput Replacements::inScript(const std::string& comment) const {
    std::vector<Replacement> merged;
    try {
        merged = byLine();
    } catch (const InputError& error) {
        return {.warnings = {causeOf(error) + ", so no new lines are given."}};
    }
    EngineInput input{comment};
    // A comment names the command whose place some lines take, so no name may come twice.
    std::set<std::string> names;
    bool isPlain = true;
    for (const auto& [old, lines] : merged) {
        input.edits.push_back({old.relativeFile, old.line.number, std::max<std::size_t>(old.pieces.size(), 1),
                               textOfLines(lines)});
        if (old.pieces.empty())
            input.replaces.push_back(old.line);
        for (std::size_t piece = 0; piece < old.pieces.size(); ++piece)
            input.replaces.push_back({old.line.file, old.line.number + piece, old.pieces[piece]});
        if (lines.empty())
            continue;
        input.lines += "# In place of " + old.name() + ":\n" + textOfLines(lines);
        isPlain = isPlain && names.insert(old.name()).second && old.name() != "kspace_modify" &&
                  old.name() != "package" && (old.name() != "if" || merged.size() == 1);
    }
    std::ranges::sort(input.edits, {}, [](const Edit& edit) { return std::tie(edit.file, edit.line); });
    return isPlain ? input : EngineInput{.edits = std::move(input.edits)};
}

EngineInput Replacements::inLog(const std::string& comment) const {
    EngineInput input{
        comment, {"The lines to replace are quoted from the log. Change them in the script that wrote it."}};
    std::set<std::string> places;
    for (const auto& [old, lines] : all_) {
        if (!places.insert(placeOf(old)).second)
            continue;
        input.replaces.push_back(old.line);
        if (!lines.empty())
            input.lines += "# In place of " + old.name() + ":\n" + textOfLines(lines);
    }
    return input;
}

} // namespace p3m::engines::lammps
