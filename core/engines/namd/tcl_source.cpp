#include "core/engines/namd/tcl_source.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::namd {

TclSource::TclSource(const io::InputFile& file, std::string name, const Job& job)
    : name_(std::move(name)), lineStarts_{0} {
    constexpr std::size_t mostBytes = 2'000'000;
    io::Stream stream(file, job);
    for (io::TextReader reader(stream); reader.nextLine();) {
        text_.append(reader.line()).push_back('\n');
        lineStarts_.push_back(text_.size());
        if (stream.place().offset > mostBytes)
            throw InputError(reader.where() + ": a configuration may hold at most " + formatBytes(mostBytes) +
                             ". Give the log of the run.");
    }
    file.requireWhole(job);
}

std::size_t TclSource::lineOf(const char* letter) const {
    const auto next = std::ranges::upper_bound(lineStarts_, static_cast<std::size_t>(letter - text_.data()));
    return static_cast<std::size_t>(next - lineStarts_.begin()) - 1;
}

std::string TclSource::where(std::string_view part) const {
    return io::printable(name_) + ", line " + std::to_string(lineOf(part.data()) + 1);
}

Keyword TclSource::keywordAt(std::string_view command) const {
    const std::size_t first = lineOf(command.data());
    const std::size_t last = lineOf(&command.back());
    const auto start = static_cast<std::size_t>(command.data() - text_.data());
    const std::size_t end = start + command.size();
    const std::string_view before = text().substr(lineStarts_[first], start - lineStarts_[first]);
    std::string_view after = trimmed(text().substr(end, lineStarts_[last + 1] - end));
    after = trimmed(after.substr(after.starts_with(';') ? 1 : 0));

    Keyword keyword{.standsAlone = trimmed(before).empty() && (after.empty() || after.starts_with('#'))};
    for (std::size_t line = first; line <= last; ++line)
        keyword.lines.push_back(
            {name_, line + 1,
             text_.substr(lineStarts_[line], lineStarts_[line + 1] - lineStarts_[line] - 1)});
    return keyword;
}

} // namespace p3m::engines::namd
