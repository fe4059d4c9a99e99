#include "core/io/topology/gromacs_preprocessor.h"

#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cstdlib>

namespace p3m::io {
namespace {

/// Beside the including file, then where the run says, then where GROMACS keeps its force fields.
std::vector<std::filesystem::path> includeFolders(const std::filesystem::path& includer,
                                                  const std::vector<std::filesystem::path>& given) {
    std::vector<std::filesystem::path> folders{includer.parent_path()};
    folders.insert(folders.end(), given.begin(), given.end());
    if (const char* library = std::getenv("GMXLIB"))
        for (const std::string_view folder : splitAt(library, ':'))
            folders.emplace_back(folder);
    if (const char* data = std::getenv("GMXDATA"))
        folders.push_back(std::filesystem::path(data) / "top");
    folders.insert(folders.end(), {"/usr/share/gromacs/top", "/usr/local/gromacs/share/gromacs/top",
                                   "/usr/local/share/gromacs/top"});
    return folders;
}

std::string_view firstWordOf(std::string_view text) {
    return text.substr(0, text.find_first_of(" \t\"<"));
}

} // namespace

void GromacsPreprocessor::run(Stream& stream, std::size_t depth) {
    TextReader text(stream);
    std::size_t open = 0;      // conditions
    std::size_t falseFrom = 0; // the outermost false one, counted from 1
    while (text.nextFilledLine()) {
        const std::string line(trimmed(before(text.continuedLine(" "), ';')));
        if (!line.starts_with('#')) {
            if (falseFrom == 0 && !line.empty())
                visit_(text, line);
            continue;
        }
        const std::string_view directive = trimmed(std::string_view(line).substr(1));
        const std::string command = lowerCase(firstWordOf(directive));
        const std::string_view argument = trimmed(directive.substr(command.size()));
        if (command == "ifdef" || command == "ifndef") {
            ++open;
            if (falseFrom == 0 && macros_.contains(firstWordOf(argument)) != (command == "ifdef"))
                falseFrom = open;
        } else if (command == "else" || command == "endif") {
            if (open == 0)
                text.fail("#ifdef or #ifndef before this");
            if (falseFrom == open)
                falseFrom = 0;
            else if (falseFrom == 0 && command == "else")
                falseFrom = open;
            open -= command == "endif" ? 1 : 0;
        } else if (command == "if" || command == "elif") {
            text.fail("#ifdef or #ifndef, the only conditions that GROMACS knows");
        } else if (falseFrom == 0) {
            obey(text, command, argument, depth);
        }
    }
    if (open > 0)
        text.failAtEnd("#endif");
}

void GromacsPreprocessor::obey(const TextReader& text, std::string_view command, std::string_view argument,
                               std::size_t depth) {
    const std::string name(firstWordOf(argument));
    if (command == "include")
        include(text, argument, depth);
    else if (command == "define")
        macros_[name] = expanded(text, trimmed(argument.substr(name.size())));
    else if (command == "undef")
        macros_.erase(name);
    else if (command == "error")
        text.fail("a topology that needs no further -D option");
}

void GromacsPreprocessor::include(const TextReader& text, std::string_view argument, std::size_t depth) {
    const std::size_t end = argument.find_first_of("\">", 1);
    if (end == std::string_view::npos || (argument[0] != '"' && argument[0] != '<'))
        text.fail("a file's name in quotes");
    if (depth == limits::includeDepth)
        text.fail("includes nested no deeper than the limit of " + std::to_string(limits::includeDepth));
    if (++includeCount_ > limits::includedFiles)
        text.fail("no more includes than the limit of " + std::to_string(limits::includedFiles));
    const std::string_view name = argument.substr(1, end - 1);
    for (const auto& folder : includeFolders(text.stream().file().path(), givenFolders_)) {
        for (const char* suffix : {"", ".gz", ".bz2", ".xz", ".zst"}) {
            std::error_code error;
            const auto path = std::filesystem::canonical(folder / (std::string(name) + suffix), error);
            if (error)
                continue;
            const InputFile file(folder / (std::string(name) + suffix), text.stream().job());
            Stream stream(file, text.stream().job());
            const bool repeated = !included_.insert(path).second;
            if (!repeated)
                includes_.push_back(file.path());
            run(stream, depth + 1);
            file.requireWhole(stream.job());
            repeatedBytes_ += repeated ? stream.place().offset : 0;
            if (repeatedBytes_ > limits::includedBytes)
                text.fail("repeated includes within the limit of " + formatBytes(limits::includedBytes));
            return;
        }
    }
    throw InputError(text.where() + ": expected the included file " + inQuotes(printable(name)) +
                     ", found none. Put it beside this file, or set GMXLIB to the folder that holds it.");
}

std::string GromacsPreprocessor::expanded(const TextReader& text, std::string_view line) const {
    std::string result;
    for (const std::string_view word : wordsOf(line)) {
        const std::size_t sign = word[0] == '-' || word[0] == '+' ? 1 : 0;
        const auto macro = macros_.find(word.substr(sign));
        result += result.empty() ? "" : " ";
        if (macro == macros_.end() || macro->second.empty())
            result += word;
        else
            result.append(word.substr(0, sign)).append(macro->second);
        if (result.size() > limits::macroBytes + line.size())
            text.fail("macros that add at most " + formatBytes(limits::macroBytes) +
                      " to a line, which is the limit");
    }
    return result;
}

} // namespace p3m::io
