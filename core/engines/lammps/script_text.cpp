#include "core/engines/lammps/script_text.h"

#include "core/engines/lammps/limits.h"
#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

namespace p3m::engines::lammps {
namespace {

/// Joins lines that end in &, and those within triple quotes. The reader stands on the first.
Command wholeLineOf(io::TextReader& text) {
    Command whole{{text.stream().file().name(), static_cast<std::size_t>(text.lineStart().line + 1),
                   std::string(text.line())}};
    std::string& joined = whole.line.text;
    bool isQuoted = hasOpenTripleQuote(joined);
    while ((isQuoted || joined.ends_with('&')) && text.nextLine()) {
        if (whole.pieces.empty())
            whole.pieces.push_back(joined);
        whole.pieces.emplace_back(text.line());
        if (joined.ends_with('&'))
            joined.pop_back();
        else
            joined += ' ';
        joined += text.line();
        isQuoted = isQuoted != hasOpenTripleQuote(text.line());
        if (joined.size() > limits::lineBytes)
            text.fail("a continued line within the limit of " + formatBytes(limits::lineBytes));
    }
    return whole;
}

} // namespace

ScriptText readScriptText(const io::InputFile& file, const std::filesystem::path& folder, const Job& job) {
    const std::filesystem::path relative =
        folder.empty() ? file.path()
                       : file.path().lexically_normal().lexically_proximate(folder.lexically_normal());
    const std::string relativeFile = relative.lexically_normal().string();
    ScriptText script;
    io::Stream stream(file, job);
    io::TextReader text(stream);
    try {
        for (std::size_t bytes = 0; text.nextFilledLine();) {
            Command whole = wholeLineOf(text);
            bytes += whole.line.text.size();
            if (script.lines.size() >= limits::scriptLines || bytes > limits::scriptBytes)
                whole.fail("the script passes the limit of " + std::to_string(limits::scriptLines) +
                           " lines or " + formatBytes(limits::scriptBytes));
            if (whole.line.text.find("label") != std::string::npos)
                if (const Words words = splitCommand(withPlainMarks(withoutComment(whole.line.text)));
                    words.size() == 2 && words[0] == "label")
                    script.labels.emplace(words[1], script.lines.size());
            whole.relativeFile = relativeFile;
            script.lines.push_back(std::move(whole));
        }
    } catch (const InputError& error) {
        script.fault = error.what();
    }
    return script;
}

std::pair<Words, bool> readVariableFile(const io::InputFile& file, const Job& job) {
    io::Stream stream(file, job);
    io::TextReader text(stream);
    Words values;
    for (std::size_t bytes = 0; text.nextLine(); bytes += text.line().size() + 1) {
        if (values.size() >= limits::jumps || bytes > limits::lineBytes)
            return {std::move(values), false};
        if (const std::string_view value = trimmed(io::before(text.line(), '#')); !value.empty())
            values.emplace_back(value);
    }
    return {std::move(values), true};
}

} // namespace p3m::engines::lammps
