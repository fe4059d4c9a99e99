#include "tests/support/mutants.h"

#include "core/system/random.h"
#include "tests/support/suite.h"

#include <algorithm>
#include <utility>

namespace p3m::test {
namespace {

/// An extreme number, a mark of some syntax, or bytes that no text holds.
std::string randomToken(Random& random) {
    static const std::vector<std::vector<std::string>> kinds{
        {"", "0", "-1", "1e308", "1e-300", "nan", "49999999", "2147483647", "4294967296",
         "9223372036854775807", "-9223372036854775808"},
        {"\n", "\r", " ", "\t", "\"", "'", R"(""")", "#", ",",  ";",  ":", ".", "-",
         "\\", "=",  "[", "{",  "}",  "<", "&\n",    "$", "${", "$(", ")", "*"},
        {"\xC2\xA0", "\xEF\xBB\xBF", "\xFF", "\xFF\xFF\xFF\x7F", "\x7F\xFF\xFF\xFF", std::string(1, '\0'),
         std::string(4, '\0'), std::string(8, '\xFF')}};
    const std::vector<std::string>& tokens = kinds[random.below(kinds.size())];
    return tokens[random.below(tokens.size())];
}

void mutate(std::string& bytes, Random& random) {
    // Headers decide the most, so half of the changes fall near the start.
    const std::size_t at =
        random.below(std::min(bytes.size() + 1, random.below(2) == 0 ? 400 : bytes.size() + 1));
    const std::string token = randomToken(random);
    const std::size_t length = 1 + random.below(random.below(2) == 0 ? 4 : 200);
    const std::size_t lineEnd = bytes.find('\n', at);
    switch (random.below(11)) {
    case 0:
        bytes.replace(at, 1, 1, static_cast<char>(random.below(256)));
        break;
    case 1:
        bytes.replace(at, token.size(), token);
        break;
    case 2:
        bytes.replace(at, bytes.find_first_of(" \n", at) - at, token);
        break;
    case 3:
        bytes.insert(at, token);
        break;
    case 4:
        bytes.erase(at, random.below(2) == 0 ? length : lineEnd - at);
        break;
    case 5:
        bytes.insert(at, bytes.substr(random.below(bytes.size() + 1), length));
        break;
    case 6:
        bytes.resize(at);
        break;
    case 7:
        if (at < bytes.size())
            bytes[at] = static_cast<char>(bytes[at] ^ (1 << random.below(8)));
        break;
    default: // the next number
        const std::size_t digits = std::min(bytes.find_first_of("0123456789", at), bytes.size());
        bytes.replace(digits, bytes.find_first_not_of("0123456789.", digits) - digits, token);
    }
}

bool areSound(const Molecules& molecules, std::size_t particles) {
    Bond last{};
    return std::ranges::all_of(molecules.bonds,
                               [&](const Bond& bond) { return std::ranges::max(bond) < particles; }) &&
           std::ranges::all_of(molecules.exclusions, [&](const Exclusion& pair) {
               const Bond own{pair.first, pair.second};
               return std::exchange(last, own) < own && own[0] < own[1] && own[1] < particles &&
                      std::isfinite(pair.keptShare);
           });
}

} // namespace

bool isSound(const Frame& frame) {
    const auto fits = [&](const auto& values) {
        return values.empty() || values.size() == frame.positions.size();
    };
    return !frame.positions.empty() && fits(frame.charges) && fits(frame.ids) && fits(frame.types) &&
           (!frame.molecules || areSound(*frame.molecules, frame.positions.size())) &&
           std::ranges::is_sorted(frame.ids) && frame.typeAliases.size() == frame.typeNames.size() &&
           std::ranges::all_of(frame.types,
                               [&](std::size_t type) { return type < frame.typeNames.size(); }) &&
           std::ranges::all_of(frame.positions,
                               [](const Vec3& position) { return std::isfinite(norm(position)); }) &&
           std::ranges::all_of(frame.charges, [](double charge) { return std::isfinite(charge); });
}

MutantTally tryMutants(const std::string& original, const QStringList& names,
                       const std::function<bool(const std::string&)>& isReadSoundly) {
    const int tries =
        qEnvironmentVariableIsSet("P3M_MUTATIONS") ? qEnvironmentVariableIntValue("P3M_MUTATIONS") : 200;
    MutantTally tally;
    for (int seed = 0; seed < tries && tally.fault.isEmpty(); ++seed) {
        Random random(seed);
        std::string bytes = original;
        for (std::size_t changes = 1 + random.below(3); changes > 0; --changes)
            mutate(bytes, random);
        bool sound = true;
        const QString refusal = refusalOf([&] { sound = isReadSoundly(bytes); });
        const auto isNamed = [&](const QString& name) { return refusal.contains(name); };
        if (!sound || !(refusal.isEmpty() || names.isEmpty() || std::ranges::any_of(names, isNamed)))
            tally.fault =
                QString("%1, seed %2: %3").arg(names.value(0)).arg(seed).arg(sound ? refusal : "unsound");
        ++(refusal.isEmpty() ? tally.read : tally.refused);
    }
    return tally;
}

} // namespace p3m::test
