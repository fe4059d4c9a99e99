#include "core/io/formats/pdb_record.h"

#include "core/io/rows/cell_text.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

bool hasDecimalMark(std::string_view field) {
    return field.find_first_of(".,") != std::string_view::npos;
}

/// Three numbers, right-aligned in the columns 31 to 54. Large ones may have fewer decimals.
bool keepsPdbColumns(std::string_view line) {
    if (line.size() < 54 || line[29] != ' ' || line.substr(0, 54).find('\t') != std::string_view::npos)
        return false;
    if (line[34] == '.' && line[42] == '.' && line[50] == '.')
        return true;
    return std::ranges::all_of(std::array{30, 38, 46},
                               [&](std::size_t start) {
                                   const std::string_view field = fixedField(line, start, 8);
                                   return line[start + 7] != ' ' && hasDecimalMark(field) && numberIn(field);
                               }) &&
           (line.size() == 54 || line[54] == ' ');
}

std::string_view elementIfLetters(std::string_view field) {
    return field.size() <= 2 && std::ranges::all_of(field, isLetter) ? field : std::string_view();
}

/// The words after the record's name, into which a long serial may have run.
PdbAtom splitAtomWords(std::string_view line, Fields& words) {
    line = trimmed(line);
    splitWords(line.substr(startsWithWord(line, "atom") ? 4 : 6), words);
    partJoinedNumbers(words);
    return words.size() < 2 ? PdbAtom{} : PdbAtom{words[0], words[1]};
}

} // namespace

PdbRecord pdbRecordOf(std::string_view line) {
    line = trimmed(line);
    const auto isRecord = [&](std::string_view name) {
        return startsWithWord(line, name) && (line.size() == name.size() || !isLetter(line[name.size()]));
    };
    if (isRecord("atom") || startsWithWord(line, "hetatm"))
        return PdbRecord::atom;
    if (startsWithWord(line, "cryst1"))
        return PdbRecord::cell;
    if (isRecord("model"))
        return PdbRecord::model;
    return isRecord("end") || isRecord("endmdl") ? PdbRecord::end : PdbRecord::other;
}

PdbAtom splitPdbAtom(std::string_view line, Fields& scratch) {
    if (keepsPdbColumns(line))
        return {fixedField(line, 6, 5),
                fixedField(line, 12, 4),
                elementIfLetters(fixedField(line, 76, 2)),
                line[16],
                {fixedField(line, 30, 8), fixedField(line, 38, 8), fixedField(line, 46, 8),
                 fixedField(line, 54, 6), fixedField(line, 60, 6)}};
    PdbAtom atom = splitAtomWords(line, scratch);
    std::size_t first = 2;
    while (first < scratch.size() && !(hasDecimalMark(scratch[first]) && !isLetter(scratch[first][0])))
        ++first;
    // Without columns to go by, a whole number among the coordinates would shift them unnoticed.
    for (std::size_t at = first; at < std::min(first + 5, scratch.size()) && hasDecimalMark(scratch[at]);
         ++at)
        atom.numbers[at - first] = scratch[at];
    if (!atom.numbers[3].empty() && decimalsOf(atom.numbers[2]) != decimalsOf(atom.numbers[0]))
        atom.numbers[2] = {};
    return atom;
}

PdbAtom splitPqrAtom(std::string_view line, Fields& scratch) {
    PdbAtom atom = splitAtomWords(line, scratch);
    for (int trailing = 0; trailing < 2 && !scratch.empty() && !numberIn(scratch.back()); ++trailing) {
        if (trailing == 0)
            atom.element = elementIfLetters(scratch.back());
        scratch.pop_back();
    }
    if (scratch.size() < 7)
        return atom;
    const std::size_t first = scratch.size() - 5;
    const bool tooMany = hasDecimalMark(scratch[first - 1]) && numberIn(scratch[first - 1]);
    // A record that lacks a number would offer its residue number as x.
    const bool tooFew = !hasDecimalMark(scratch[first]) && hasDecimalMark(scratch[first + 1]) &&
                        !isDigit(scratch[first - 1].back());
    if (!tooMany && !tooFew)
        std::copy(scratch.end() - 5, scratch.end(), atom.numbers.begin());
    return atom;
}

std::optional<Cell> readPdbCell(const TextReader& text) {
    const std::string_view line = trimmed(text.line());
    Fields fields = wordsOf(line.substr(6));
    fields.resize(std::min<std::size_t>(fields.size(), 6));
    if (countNumbers(fields) < 6 && line.size() >= 54)
        fields = {fixedField(line, 6, 9),  fixedField(line, 15, 9), fixedField(line, 24, 9),
                  fixedField(line, 33, 7), fixedField(line, 40, 7), fixedField(line, 47, 7)};
    if (fields.size() != 3 && fields.size() != 6)
        text.fail("three edges and three angles after CRYST1");
    std::vector<double> numbers;
    for (const std::string_view field : fields)
        numbers.push_back(text.number(field, "three edges and three angles after CRYST1"));
    if (std::count(numbers.begin(), numbers.begin() + 3, 1.0) == 3)
        return std::nullopt;
    return cellFromShape(numbers, text.where());
}

std::string_view pdbSpaceGroupOf(std::string_view line) {
    const std::string_view group = line.size() > 55 && isLetter(line[55]) ? fixedField(line, 55, 11) : "";
    return isOneOf(group, {"P 1", "P1"}) ? "" : group;
}

} // namespace p3m::io
