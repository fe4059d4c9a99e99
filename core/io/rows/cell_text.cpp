#include "core/io/rows/cell_text.h"

#include "core/io/input/fields.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

template <class... Parts>
Cell cellOrLocatedError(const std::string& where, const Parts&... parts) {
    try {
        return Cell(parts...);
    } catch (const InputError& error) {
        throw InputError(where + ": expected a cell, found an impossible one. " + error.what());
    }
}

/// Lower-case words, in which ':' and '=' stand alone as "=", and brackets and quotes are gone.
std::string spacedComment(std::string_view comment) {
    const bool commaIsDecimal = comment.find('.') == std::string_view::npos &&
                                std::ranges::all_of(wordsOf(comment), [](std::string_view word) {
                                    return std::ranges::count(word, ',') <= 1;
                                });
    const auto digitAt = [&](std::size_t at) { return at < comment.size() && isDigit(comment[at]); };
    std::string spaced;
    for (std::size_t at = 0; at < comment.size(); ++at) {
        const char letter = comment[at];
        const bool inNumber = digitAt(at - 1) && digitAt(at + 1);
        if (letter == ':' || letter == '=')
            spaced += " = ";
        else if (letter == ',' && inNumber && commaIsDecimal)
            spaced += '.';
        else if (std::string_view("#%!,;|\"'()[]{}").find(letter) != std::string_view::npos ||
                 (letter == 'x' && inNumber))
            spaced += ' ';
        else
            spaced += letter;
    }
    return lowerCase(spaced);
}

/// The numbers that follow a key, past words such as "size" and a unit. One number alone needs an "=".
std::vector<double> numbersAfterKey(const Fields& words, std::size_t key) {
    std::size_t at = key + 1;
    for (const std::size_t end = std::min(words.size(), at + 2); at < end; ++at)
        if (!isOneOf(words[at], {"size", "length", "lengths", "edge", "edges", "side", "dimensions",
                                 "vectors", "l", "nm", "angstrom", "\xC3\x85"}))
            break;
    const bool assigned = at < words.size() && words[at] == "=";
    std::vector<double> numbers;
    for (at += assigned ? 1 : 0; at < words.size(); ++at) {
        if (const auto number = numberIn(words[at]))
            numbers.push_back(*number);
        else if (numbers.empty() || !isOneOf(words[at], {"x", "\xC3\x97"}))
            break;
    }
    return numbers.size() == 1 && !assigned ? std::vector<double>() : numbers;
}

std::optional<Cell> cellOfCommentNumbers(std::vector<double> numbers) {
    if (numbers.size() == 1)
        numbers.assign(3, numbers[0] + 0.0);
    const auto triple = [&](std::size_t at) { return Vec3{numbers[at], numbers[at + 1], numbers[at + 2]}; };
    try {
        if (numbers.size() == 3 || (numbers.size() == 6 && arePlausibleAngles(triple(3))))
            return cellFromShape(numbers, {});
        if (numbers.size() == 9)
            return Cell(triple(0), triple(3), triple(6));
    } catch (const InputError&) {
        return std::nullopt; // free text may have meant something else
    }
    return std::nullopt;
}

} // namespace

std::optional<Cell> cellFromVectors(const std::array<Vec3, 3>& vectors, const Vec3& origin,
                                    const std::string& where) {
    if (vectors == std::array<Vec3, 3>{})
        return std::nullopt;
    return cellOrLocatedError(where, vectors[0], vectors[1], vectors[2], origin);
}

std::optional<Cell> cellFromShape(std::span<const double> numbers, const std::string& where) {
    CellShape shape{{numbers[0], numbers[1], numbers[2]}};
    if (shape.edges == Vec3{})
        return std::nullopt;
    if (numbers.size() >= 6)
        shape.angles = {numbers[3], numbers[4], numbers[5]};
    return cellOrLocatedError(where, shape);
}

std::optional<Cell> cellInComment(std::string_view comment) {
    const std::string spaced = spacedComment(comment);
    const Fields words = wordsOf(spaced);
    std::vector<Cell> cells;
    std::vector<double> edges(3);
    for (std::size_t at = 0; at < words.size(); ++at) {
        // Further into a line, a length may be that of a bond or a chain.
        const bool namesCell = isOneOf(words[at], {"cell", "unitcell", "box", "box_l", "boxl", "box_size",
                                                   "boxsize", "box_length", "boxlength", "lattice", "pbc"}) ||
                               (at == 0 && isOneOf(words[at], {"len", "l"}));
        if (namesCell) {
            const auto numbers = numbersAfterKey(words, at);
            const bool mayBeFlags = words[at] == "pbc" && std::ranges::all_of(numbers, [](double number) {
                                        return number == 0 || number == 1;
                                    });
            const bool mayBeConstant = words[at] == "lattice" && numbers.size() == 1;
            if (const auto cell = mayBeFlags || mayBeConstant ? std::nullopt : cellOfCommentNumbers(numbers))
                cells.push_back(*cell);
        } else if (isOneOf(words[at], {"lx", "ly", "lz"})) {
            if (const auto numbers = numbersAfterKey(words, at); numbers.size() == 1)
                edges[words[at][1] - 'x'] = numbers[0];
        }
    }
    if (const auto cell = cellOfCommentNumbers(edges))
        cells.push_back(*cell);
    if (cells.empty() || std::ranges::count(cells, cells[0]) != std::ssize(cells))
        return std::nullopt;
    return cells[0];
}

bool arePlausibleAngles(const Vec3& angles) {
    return std::min({angles.x, angles.y, angles.z}) >= 20 && std::max({angles.x, angles.y, angles.z}) <= 160;
}

} // namespace p3m::io
