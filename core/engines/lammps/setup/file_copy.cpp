#include "core/engines/lammps/setup/file_copy.h"

#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/setup/vocabulary.h"
#include "core/io/input/text_reader.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <fstream>

namespace p3m::engines::lammps {
namespace {

bool isSectionName(std::string_view text, const FileCopy& data) {
    return text.ends_with(" Coeffs") || text.ends_with(" Type Labels") ||
           isInList(text, "Masses Atoms Velocities Bonds Angles Dihedrals Impropers Ellipsoids Lines "
                          "Triangles Bodies") ||
           std::ranges::count(data.fixSections, text) > 0;
}

/// Calls visit(reader, section, isRow) for each line after the title. The header is the section without a
/// name.
template <class Visit>
void forEachDataLine(const FileCopy& data, const Job& job, const Visit& visit) {
    const io::InputFile file(data.source, job);
    io::Stream stream(file, job);
    io::TextReader text(stream);
    text.nextLine();
    std::string section;
    bool followsName = false; // LAMMPS skips that line, whatever it holds
    while (text.nextLine()) {
        const std::string_view content = trimmed(io::before(text.line(), '#'));
        const bool isName =
            !followsName && !content.empty() && !io::isDigit(content.front()) && isSectionName(content, data);
        if (isName)
            section = content;
        visit(text, section, !isName && !followsName && !content.empty());
        followsName = isName;
    }
}

bool isDroppedFromData(std::string_view line, const std::string& section, const FileCopy& data) {
    if (section.empty())
        return std::ranges::any_of(data.fixKeywords, [&](const std::string& keyword) {
            return line.find(keyword) != std::string_view::npos;
        });
    return section.ends_with(" Coeffs") || std::ranges::count(data.fixSections, section) > 0;
}

} // namespace

DataNames namesInData(const FileCopy& data, const Job& job) {
    DataNames names;
    forEachDataLine(data, job, [&](const io::TextReader& text, const std::string& section, bool isRow) {
        const bool isLabel = section.ends_with(" Type Labels");
        if (!isRow || (!isLabel && section != "Bond Coeffs" && section != "Angle Coeffs"))
            return;
        Words words = splitCommand(io::before(text.line(), '#'));
        if (isLabel && words.size() > 1)
            names.labels.push_back(words[1]);
        if (isLabel)
            return;
        words.insert(words.begin(), section == "Bond Coeffs" ? "bond_coeff" : "angle_coeff");
        names.coefficients.push_back(
            {{text.stream().file().name(), static_cast<std::size_t>(text.lineStart().line + 1)},
             std::move(words)});
    });
    return names;
}

void copyInto(const std::filesystem::path& folder, const FileCopy& file, const Job& job) {
    std::ofstream copy(folder / file.name, std::ios::binary);
    double written = 0;
    const auto write = [&](std::string_view bytes) {
        written += static_cast<double>(bytes.size());
        if (written > limits::setUpFileBytes)
            throw InputError(io::printable(file.source.filename().string()) +
                             " is larger than the limit of " + formatBytes(limits::setUpFileBytes) + ".");
        copy << bytes;
    };
    const auto writeLine = [&](std::string_view line) {
        write(line);
        write("\n");
    };
    if (file.kind == FileCopy::Kind::data) {
        writeLine("A copy for LAMMPS to read");
        forEachDataLine(file, job,
                        [&](const io::TextReader& text, const std::string& section, bool /*isRow*/) {
                            if (!isDroppedFromData(text.line(), section, file))
                                writeLine(text.line());
                        });
    } else {
        const io::InputFile source(file.source, job);
        io::Stream stream(source, job);
        for (io::TextReader text(stream); file.kind == FileCopy::Kind::text && text.nextLine();)
            writeLine(text.line());
        for (std::string_view bytes = stream.peek(1); !bytes.empty(); bytes = stream.peek(1)) {
            write(bytes);
            stream.advance(bytes.size());
        }
    }
    if (!copy.flush())
        throw InputError("There is no room for a copy of " + io::printable(file.source.filename().string()) +
                         " in the temporary folder.");
}

} // namespace p3m::engines::lammps
