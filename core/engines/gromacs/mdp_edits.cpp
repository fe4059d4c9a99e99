#include "core/engines/gromacs/mdp_edits.h"

#include "core/engines/gromacs/parameters.h"
#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

bool haveSameValue(std::string_view line, std::string_view other) {
    const auto valueIn = [](std::string_view text) { return trimmed(io::after(io::before(text, ';'), '=')); };
    if (const std::optional<double> value = parseReal(valueIn(line)))
        return value == parseReal(valueIn(other));
    return plainSpelling(valueIn(line)) == plainSpelling(valueIn(other));
}

} // namespace

std::vector<Edit> editsOf(const std::vector<InputLine>& replaced, std::string_view newLines) {
    const auto keyIn = [](std::string_view line) { return plainSpelling(io::before(line, '=')); };
    std::vector<std::string_view> unplaced = splitAt(newLines, '\n');
    std::erase(unplaced, std::string_view());
    std::vector<Edit> edits;
    for (const InputLine& old : replaced) {
        const auto found = std::ranges::find(unplaced, keyIn(old.text), keyIn);
        if (found == unplaced.end()) {
            edits.push_back({old.file, old.number, 1, {}});
            continue;
        }
        if (!haveSameValue(*found, old.text))
            edits.push_back({old.file, old.number, 1, std::string(*found) + "\n"});
        unplaced.erase(found);
    }
    if (unplaced.empty() || replaced.empty())
        return edits;
    // They go in before a line, since the file's last line may lack its line break.
    if (edits.empty())
        edits.push_back({replaced.front().file, replaced.front().number, 0, {}});
    for (const std::string_view line : unplaced)
        edits.front().insert += std::string(line) + "\n";
    return edits;
}

} // namespace p3m::engines::gromacs
