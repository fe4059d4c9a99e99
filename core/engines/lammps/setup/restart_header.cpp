// A restart file has the byte order of the machine that wrote it. After a mark come settings, each a 32-bit
// tag and a value, then the groups, the masses, and the styles with their coefficients. The tags are those of
// lmprestart.h in LAMMPS's source, which only ever gains new ones.
#include "core/engines/lammps/setup/restart_header.h"

#include "core/io/input/text_reader.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <cmath>
#include <cstring>
#include <map>
#include <numbers>

namespace p3m::engines::lammps {
namespace {

using namespace std::string_view_literals;

enum class RestartTag : std::int32_t {
    units = 4,
    boundary = 14,
    atomStyle = 15,
    bondTypes = 19,
    angleTypes = 22,
    specialCoulomb = 37,
    bondStyle = 40,
    angleStyle = 41,
    leastExtent = 49,
    timestep = 50,
};

/// The value after each tag from 0 on: i is an integer, 8 has eight bytes, s is a string, and I and D are
/// lists of integers and of doubles.
constexpr std::string_view restartValueKinds = "siiis8iiIiiiiiIs8i8ii8i";

template <class Value>
std::string bytesOfValue(Value value) {
    std::string bytes(sizeof value, '\0');
    std::memcpy(bytes.data(), &value, sizeof value);
    return bytes;
}

/// A string as the file holds it: its length, and its letters with a closing zero.
std::string storedText(std::string_view text) {
    return bytesOfValue(static_cast<std::int32_t>(text.size() + 1)) + std::string(text) + '\0';
}

class RestartBytes {
public:
    explicit RestartBytes(std::string_view bytes) : rest_(bytes) {}

    std::string_view take(std::int64_t count) {
        if (count < 0 || count > std::ssize(rest_))
            throw InputError("It is damaged or cut off.");
        const std::string_view taken = rest_.substr(0, static_cast<std::size_t>(count));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    template <class Value>
    Value next() {
        Value value{};
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    std::int64_t integer() { return next<std::int32_t>(); }
    std::string number(double factor = 1) { return formatNumber(factor * next<double>(), 15); }
    std::string text() { return io::printable(io::before(take(integer()), '\0')); }

    /// What follows the first place at which these bytes stand.
    std::optional<RestartBytes> after(std::string_view mark) const {
        const std::size_t at = rest_.find(mark);
        return at == std::string_view::npos ? std::nullopt
                                            : std::optional(RestartBytes(rest_.substr(at + mark.size())));
    }

private:
    std::string_view rest_;
};

/// Each setting as the bytes from its value on. The file is walked up to the count of angle types. Releases
/// differ in the tags after that, so the weights of special bonds are sought by their tag and length.
std::map<RestartTag, RestartBytes> restartSettings(RestartBytes bytes) {
    std::map<RestartTag, RestartBytes> settings;
    while (!settings.contains(RestartTag::angleTypes)) {
        const auto tag = bytes.next<RestartTag>();
        const auto index = static_cast<std::size_t>(tag);
        // Of the tags that were added later, only one is not followed by an integer.
        const char kind = index < restartValueKinds.size() ? restartValueKinds[index]
                          : tag == RestartTag::leastExtent ? 'D'
                                                           : 'i';
        settings.emplace(tag, bytes);
        const std::int64_t count = kind == 'i' || kind == '8' ? 1 : bytes.integer();
        bytes.take(count * (kind == 's' ? 1 : kind == 'i' || kind == 'I' ? 4 : 8));
        for (std::int64_t arguments = tag == RestartTag::atomStyle ? bytes.integer() : 0; arguments > 0;
             --arguments)
            bytes.text();
    }
    if (auto rest = bytes.after(bytesOfValue(RestartTag::specialCoulomb) + bytesOfValue(std::int32_t{3}))) {
        settings.emplace(RestartTag::specialCoulomb, *rest);
        rest->take(3 * sizeof(double));
        if (rest->next<RestartTag>() == RestartTag::timestep)
            settings.emplace(RestartTag::timestep, *rest);
    }
    return settings;
}

/// A style stores its arguments in the order of its command, also within a hybrid.
std::optional<Words> storedPairStyle(const RestartBytes& bytes) {
    struct Layout {
        std::string_view style;
        int integers;
        int numbers;
    };
    // clang-format off
    constexpr auto layouts = std::to_array<Layout>({
        {"lj/cut/tip4p/long", 4, 3}, {"tip4p/long", 4, 2}, {"lj/cut/coul/long", 0, 2},
        {"lj/class2/coul/long", 0, 2}, {"lj/expand/coul/long", 0, 2},
        {"lj/sdk/coul/long", 0, 2}, {"lj/spica/coul/long", 0, 2}, {"buck/coul/long", 0, 2},
        {"born/coul/long", 0, 2}, {"nm/cut/coul/long", 0, 2}, {"lj/charmm/coul/long", 0, 3},
        {"lj/charmmfsw/coul/long", 0, 3}, {"coul/long", 0, 1}});
    // clang-format on
    for (const Layout& layout : layouts)
        for (const std::string_view suffix : {"", "/cs", "/omp", "/opt", "/gpu", "/intel", "/kk"}) {
            Words words{"pair_style", std::string(layout.style) + std::string(suffix)};
            std::optional<RestartBytes> arguments = bytes.after(storedText(words[1]));
            if (!arguments)
                continue;
            for (int index = 0; index < layout.integers + layout.numbers; ++index)
                words.push_back(index < layout.integers ? std::to_string(arguments->integer())
                                                        : arguments->number());
            return words;
        }
    return std::nullopt;
}

/// These styles store the force constants of all types, and then their lengths or angles at rest.
void addRestValues(const RestartBytes& bytes, RestartTag tag, std::int64_t types,
                   std::vector<Words>& commands) {
    constexpr std::int64_t mostTypes = 1000;
    const std::string kind = tag == RestartTag::bondStyle ? "bond" : "angle";
    for (const std::string_view style : {"harmonic", "harmonic/omp", "charmm", "charmm/omp"})
        if (std::optional<RestartBytes> values = bytes.after(bytesOfValue(tag) + storedText(style))) {
            RestartBytes constants(values->take(8 * types));
            commands.push_back({kind + "_style", std::string(style)});
            for (std::int64_t type = 1; type <= std::min(types, mostTypes); ++type)
                commands.push_back({kind + "_coeff", std::to_string(type), constants.number(),
                                    values->number(kind == "bond" ? 1 : 180 / std::numbers::pi)});
            return;
        }
}

std::filesystem::path latestRestartFile(const std::filesystem::path& pattern) {
    const std::string name = pattern.filename().string();
    if (name.find('*') == std::string::npos)
        return pattern;
    const std::string_view front = io::before(name, '*');
    const std::string_view back = io::after(name, '*');
    std::pair<std::int64_t, std::filesystem::path> latest{-1, pattern};
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(pattern.parent_path() / ".", ignored)) {
        const std::string other = entry.path().filename().string();
        if (other.size() > front.size() + back.size() && other.starts_with(front) && other.ends_with(back))
            if (const auto step =
                    parseInteger(other.substr(front.size(), other.size() - front.size() - back.size())))
                latest = std::max(latest, {*step, pattern.parent_path() / other});
    }
    return latest.second;
}

void readRestartBytes(std::string_view start, const Command& readRestart, RestartHeader& header) {
    const std::string mark = std::string("LammpS RestartT\0"sv) + bytesOfValue(std::int32_t{1});
    if (!start.starts_with(mark))
        throw InputError("It is no restart file, or one from a machine of another byte order.");
    RestartBytes bytes(start.substr(mark.size()));
    bytes.integer(); // the revision of the format
    const auto settings = restartSettings(bytes);
    const auto valueOf = [&](RestartTag tag) {
        return settings.contains(tag) ? settings.at(tag) : RestartBytes({});
    };

    RestartBytes style = valueOf(RestartTag::atomStyle);
    header.atomStyle = {style.text()};
    for (std::int64_t arguments = style.integer(); arguments > 0; --arguments)
        header.atomStyle.push_back(style.text());

    Words boundary{"boundary"};
    Words special{"special_bonds", "coul"};
    RestartBytes faces = valueOf(RestartTag::boundary);
    RestartBytes shares = valueOf(RestartTag::specialCoulomb);
    faces.integer();

    for (int index = 0; index < 3; ++index) {
        boundary.emplace_back(faces.next<std::int64_t>() == 0 ? "p" : "f"); // the two faces of an axis
        special.push_back(shares.number());
    }
    std::vector<Words> commands{{"units", valueOf(RestartTag::units).text()}, boundary, special};
    if (settings.contains(RestartTag::timestep))
        commands.push_back({"timestep", valueOf(RestartTag::timestep).number()});
    if (const auto pairStyle = storedPairStyle(bytes))
        commands.push_back(*pairStyle);
    addRestValues(bytes, RestartTag::bondStyle, valueOf(RestartTag::bondTypes).integer(), commands);
    addRestValues(bytes, RestartTag::angleStyle, valueOf(RestartTag::angleTypes).integer(), commands);
    for (Words& words : commands)
        header.commands.push_back(
            {.line = readRestart.line, .words = std::move(words), .isFromRestart = true});

    // The groups are a count and their names, of which the first is "all". A deleted one has an empty name.
    if (const std::size_t all = start.find(storedText("all")); all != std::string_view::npos) {
        RestartBytes names(start.substr(all - sizeof(std::int32_t)));
        for (const std::int64_t count = names.integer(); std::ssize(header.groups) < count;)
            if (std::string name = names.text(); !name.empty())
                header.groups.push_back(std::move(name));
    }
}

} // namespace

RestartHeader readRestartHeader(const Command& readRestart, const Job& job) {
    constexpr std::size_t mostHeaderBytes = 2'000'000; // the pair coefficients of 300 types fit
    if (readRestart.word(1).find('%') != std::string::npos)
        readRestart.fail("a restart in several files is not read");
    RestartHeader header{latestRestartFile(readRestart.folder / readRestart.word(1))};
    try {
        const io::InputFile file(header.path, job);
        io::Stream stream(file, job);
        readRestartBytes(stream.peek(mostHeaderBytes), readRestart, header);
    } catch (const InputError& error) {
        readRestart.fail("its restart file cannot be read. " + causeOf(error));
    }
    return header;
}

} // namespace p3m::engines::lammps
