#include "core/engines/lammps/selection.h"

#include "core/engines/lammps/limits.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numeric>

namespace p3m::engines::lammps {
namespace {

constexpr std::int64_t largestId = std::numeric_limits<std::int64_t>::max() - 1;

Selection unknownSelection(const Command& command, const std::string& cause) {
    return {{}, command.located(cause)};
}

Selection combined(std::string_view operation, const Selection& one, const Selection& other) {
    Selection result{{}, one.whyUnknown ? one.whyUnknown : other.whyUnknown};
    const auto into = std::back_inserter(result.members);
    if (operation == "subtract")
        std::ranges::set_difference(one.members, other.members, into);
    else if (operation == "intersect")
        std::ranges::set_intersection(one.members, other.members, into);
    else
        std::ranges::set_union(one.members, other.members, into);
    return result;
}

} // namespace

std::optional<std::uint32_t> typeIndexOf(const Frame& frame, const std::string& name) {
    for (const auto* names : {&frame.typeNames, &frame.typeAliases})
        if (const auto found = std::ranges::find(*names, name); found != names->end())
            return static_cast<std::uint32_t>(found - names->begin());
    return std::nullopt;
}

Selection Selector::groupAfter(const Command& command) const {
    const auto old = groups_.byName.find(command.words[1]);
    if (old == groups_.byName.end() && groups_.byName.size() >= limits::groups)
        command.fail("there are more groups than LAMMPS's limit of " + std::to_string(limits::groups));
    // A group that exists already gains the atoms.
    const Selection added =
        command.whyUnknown.empty() ? selectedByGroup(command) : unknownSelection(command, command.whyUnknown);
    return combined("union", old == groups_.byName.end() ? Selection() : old->second, added);
}

Selection Selector::groupNamed(const Command& command, std::size_t index) const {
    if (command.word(index) == "all") {
        Selection all{std::vector<std::uint32_t>(frame_.positions.size())};
        std::iota(all.members.begin(), all.members.end(), 0U);
        return all;
    }
    const auto group = groups_.byName.find(command.word(index));
    return group != groups_.byName.end()
               ? group->second
               : unknownSelection(command,
                                  "no group command defines " + inQuotes(io::printable(command.word(index))));
}

Selection Selector::selectedByGroup(const Command& command) const {
    const std::string& style = command.word(2);
    if (style == "empty")
        return {};
    if (io::isOneOf(style, {"type", "id", "molecule"}))
        return inRanges(command, style, rangesOfGroup(command));
    if (!io::isOneOf(style, {"union", "subtract", "intersect"}))
        return unknownSelection(command, "a group of the style " + inQuotes(io::printable(style)) +
                                             " is not followed");
    Selection result = groupNamed(command, 3);
    for (std::size_t at = 4; at < command.size(); ++at)
        result = combined(style, result, groupNamed(command, at));
    return result;
}

/// A label that no atom has selects none.
Range Selector::rangeOfLabel(const Command& command, std::size_t index) const {
    if (!io::isLabel(command.word(index)))
        command.failExpecting("a number or a range", index);
    const auto type = typeIndexOf(frame_, command.word(index));
    const std::int64_t number = type ? parseInteger(frame_.typeNames[*type]).value_or(0) : 0;
    return {std::max<std::int64_t>(number, 1), number};
}

/// "< 5", "<> 2 7", or a list of values and of sequences "1:9" or "1:9:2".
std::vector<Range> Selector::rangesOfGroup(const Command& command) const {
    const std::string& sign = command.word(3);
    if (io::isOneOf(sign, {"<", "<=", ">", ">=", "==", "!=", "<>"})) {
        const std::int64_t value = command.integer(4, 0, largestId);
        if (sign == "<>")
            return {{value, command.integer(5, 0, largestId)}};
        std::vector<Range> ranges;
        if (sign[0] == '<' || sign == "!=")
            ranges.push_back({0, value - 1});
        if (sign.ends_with('=') && sign != "!=")
            ranges.push_back({value, value});
        if (sign[0] == '>' || sign == "!=")
            ranges.push_back({value + 1, largestId});
        return ranges;
    }
    std::vector<Range> ranges;
    for (std::size_t at = 3; at < command.size(); ++at) {
        std::vector<std::int64_t> parts;
        for (const std::string_view part : splitAt(command.word(at), ':'))
            parts.push_back(parseInteger(part).value_or(-1));
        if (parts.empty() || parts.size() > 3 || std::ranges::min(parts) < 0 ||
            (parts.size() == 3 && parts[2] == 0))
            ranges.push_back(rangeOfLabel(command, at));
        else
            ranges.push_back({parts[0], parts[parts.size() > 1 ? 1 : 0], parts.size() > 2 ? parts[2] : 1});
    }
    return ranges;
}

Selection Selector::inRanges(const Command& command, std::string_view key,
                             const std::vector<Range>& ranges) const {
    const auto isChosen = [&](std::int64_t value) {
        return std::ranges::any_of(ranges, [&](const Range& range) { return range.contains(value); });
    };
    Selection selection;
    if (key == "type") {
        std::vector<bool> typeIsChosen;
        for (const std::string& name : frame_.typeNames) {
            const auto number = parseInteger(name);
            if (!number)
                return unknownSelection(command, "the atoms' types have labels in place of numbers");
            typeIsChosen.push_back(isChosen(*number));
        }
        for (std::uint32_t atom = 0; atom < frame_.types.size(); ++atom)
            if (typeIsChosen[frame_.types[atom]])
                selection.members.push_back(atom);
        selection.whyUnknown = groups_.whyTypesUnknown;
        return frame_.types.empty() ? unknownSelection(command, "the atoms' types are not known") : selection;
    }
    const bool byMolecule = key.starts_with("mol");
    const std::vector<std::int64_t>& values = byMolecule ? moleculeIds_ : frame_.ids;
    if (values.empty())
        return unknownSelection(command,
                                byMolecule ? "the atoms' molecules are not known" : "the atoms have no ids");
    // Ids ascend, and some scripts set each atom in a line of its own.
    const bool isOneSpan = !byMolecule && ranges.size() == 1;
    const auto first = isOneSpan ? std::ranges::lower_bound(values, ranges[0].first) : values.begin();
    const auto end = isOneSpan ? std::ranges::upper_bound(values, ranges[0].last) : values.end();
    for (auto value = first; value < end; ++value)
        if (isChosen(*value))
            selection.members.push_back(static_cast<std::uint32_t>(value - values.begin()));
    selection.whyUnknown = byMolecule ? groups_.whyMoleculesUnknown : groups_.whyIdsUnknown;
    return selection;
}

Selection Selector::selectedBySet(const Command& command) const {
    const std::string& style = command.word(1);
    if (command.size() > 2 && !command.isKnown(2))
        return unknownSelection(command, command.whyUnknown);
    if (style == "group")
        return groupNamed(command, 2);
    if (!io::isOneOf(style, {"type", "atom", "mol"}))
        return unknownSelection(command,
                                "a selection by " + inQuotes(io::printable(style)) + " is not followed");
    const auto range = starRangeIn(command.word(2));
    return inRanges(command, style, {range ? *range : rangeOfLabel(command, 2)});
}

void Groups::replicate(std::size_t original, std::size_t copies) {
    for (auto& [name, group] : byName) {
        const std::size_t count = group.members.size();
        for (std::size_t member = 0; member < count * (copies - 1); ++member)
            group.members.push_back(static_cast<std::uint32_t>(group.members[member] + original));
    }
}

} // namespace p3m::engines::lammps
