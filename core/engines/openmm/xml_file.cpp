#include "core/engines/openmm/xml_file.h"

#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::openmm {
namespace {

/// It is parsed in memory, where it takes about six times its size.
constexpr std::size_t largestXmlBytes = 1'000'000'000;

} // namespace

bool isSerialised(const io::InputFile& file, std::string_view type) {
    std::string_view rest = trimmed(io::cleanedLine(file.head()));
    while (rest.starts_with("<?") || rest.starts_with("<!--")) {
        const std::string_view end = rest[1] == '?' ? "?>" : "-->";
        const std::size_t at = rest.find(end);
        rest = at == std::string_view::npos ? "" : trimmed(rest.substr(at + end.size()));
    }
    // The root may have any name, and files of early releases state no type.
    const std::string_view tag = io::before(rest, '>');
    const auto holds = [&](const std::string& text) { return tag.find(text) != std::string_view::npos; };
    // An Integrator has the type of its own kind, such as LangevinIntegrator.
    const std::string start = type == "Integrator" ? "" : "type=\"";
    return tag.starts_with('<') && (holds(start + std::string(type) + "\"") ||
                                    (tag.substr(1).starts_with(type) && holds("openmmVersion")));
}

XmlFile::XmlFile(const io::InputFile& file, const Job& job) : name_(file.name()), lineEnd_(file.lineEnd()) {
    for (io::Stream stream(file, job, {}, "Reading"); !stream.atEnd();) {
        const std::string_view bytes = stream.peek(1);
        text_ += bytes;
        stream.advance(bytes.size());
        if (text_.size() > largestXmlBytes)
            throw InputError(name_ + " is past the limit of " + formatBytes(largestXmlBytes) + " for XML.");
    }
    const pugi::xml_parse_result result =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
        throw InputError(name_ + ", line " + std::to_string(lineAt(result.offset)) +
                         ": the XML is damaged or cut off (" + lowerCase(result.description()) + ").");
}

pugi::xml_node XmlFile::child(pugi::xml_node parent, const char* name) const {
    const pugi::xml_node found = parent.child(name);
    if (!found)
        throw InputError(where(parent) + ": expected <" + name + "> in this element, found none.");
    return found;
}

double XmlFile::number(pugi::xml_node node, const char* attribute) const {
    const auto value = parseReal(node.attribute(attribute).value());
    if (!value || std::abs(*value) > limits::coordinate)
        fail(node, attribute, "a number within ±" + formatNumber(limits::coordinate));
    return *value;
}

double XmlFile::positive(pugi::xml_node node, const char* attribute) const {
    const double value = number(node, attribute);
    if (value < 1 / limits::coordinate)
        fail(node, attribute, "a positive number");
    return value;
}

std::uint32_t XmlFile::index(pugi::xml_node node, const char* attribute, std::size_t count) const {
    const auto value = parseInteger(node.attribute(attribute).value());
    if (!value || *value < 0 || static_cast<std::size_t>(*value) >= count)
        fail(node, attribute, "a whole number below " + std::to_string(count));
    return static_cast<std::uint32_t>(*value);
}

Vec3 XmlFile::vector(pugi::xml_node node) const {
    return {number(node, "x"), number(node, "y"), number(node, "z")};
}

Cell XmlFile::cell() const {
    const pugi::xml_node box = child(root(), "PeriodicBoxVectors");
    const std::array edges{vector(child(box, "A")), vector(child(box, "B")), vector(child(box, "C"))};
    try {
        return {edges[0], edges[1], edges[2]};
    } catch (const InputError& error) {
        throw InputError(where(box) + ": " + error.what());
    }
}

std::string XmlFile::where(pugi::xml_node node) const {
    return name_ + ", line " + std::to_string(lineOf(node));
}

void XmlFile::fail(pugi::xml_node node, const char* attribute, const std::string& expected) const {
    const pugi::xml_attribute found = node.attribute(attribute);
    throw InputError(where(node) + ": expected " + expected + " for " + attribute + ", found " +
                     (found.empty() ? "nothing" : inQuotes(io::printable(found.value()))) + ".");
}

std::size_t XmlFile::lineAt(std::ptrdiff_t offset) const {
    const auto length = static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0));
    return 1 +
           static_cast<std::size_t>(std::ranges::count(std::string_view(text_).substr(0, length), lineEnd_));
}

} // namespace p3m::engines::openmm
