#include "app/gui/jobs/window_words.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>

namespace p3m::gui {
namespace {

struct Control {
    std::string_view flag;
    std::string_view name;
};

/// A flag with a value stands before the same flag alone.
constexpr auto controls = std::to_array<Control>({
    {"--snapshot", "“File ▸ Positions”"},
    {"--topology", "“File ▸ Topology”"},
    {"--type-charges", "the charges by type"},
    {"--columns", "the names of the columns"},
    {"--frame -1", "the last “Frame”"},
    {"--frames", "“Frames to average”"},
    {"--frame", "“Frame”"},
    {"--charges", "“Preset”"},
    {"--box", "“Box”"},
    {"--units", "“Units”"},
    {"--slab 1", "“Slab” with the factor 1"},
    {"--slab auto", "“Slab” with an automatic factor"},
    {"--slab", "“Slab”"},
    {"--mesh", "“Mesh”"},
    {"--order", "“Order”"},
    {"--alpha", "“α”"},
    {"--influence", "“Influence”"},
    {"--prefactor", "“Coulomb prefactor”"},
    {"p3mx validate", "“File ▸ Open”"},
    {"--cutoff", "“Cutoff”"},
    {"--free-cutoff", "the button “fixed”"},
    {"--scheme", "“Scheme”"},
    {"--engine", "“Engine”"},
    {"--target", "“Target”"},
    {"--stage", "“Stage”"},
    {"--platform", "“Platform”"},
    {"--no-lmp", "your choice"},
    {"--temperature", "the temperature in the run's input"},
    {"--var", "a variable command in the script"},
});

bool startsWithWord(std::string_view text, std::string_view word) {
    const char next = text.size() > word.size() ? text[word.size()] : ' ';
    return text.starts_with(word) && next != '-' && std::isalnum(static_cast<unsigned char>(next)) == 0;
}

} // namespace

QString inWindowWords(std::string_view message) {
    std::string text;
    bool isQuoted = false;
    while (!message.empty()) {
        const bool startsWord = !isQuoted && (text.empty() || text.back() == ' ' || text.back() == '(');
        const auto* const named = std::ranges::find_if(controls, [&](const Control& control) {
            return startsWord && startsWithWord(message, control.flag);
        });
        if (named != controls.end()) {
            text += named->name;
            message.remove_prefix(named->flag.size());
        } else {
            isQuoted = isQuoted != (message.front() == '"');
            text += message.front();
            message.remove_prefix(1);
        }
    }
    return QString::fromStdString(text);
}

} // namespace p3m::gui
