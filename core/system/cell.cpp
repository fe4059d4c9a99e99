#include "core/system/cell.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

constexpr double degree = std::numbers::pi / 180;

std::array<Vec3, 3> vectorsOf(const CellShape& shape) {
    Vec3 cosine;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        requirePositive(shape.edges[axis], "A box edge");
        const double angle = shape.angles[axis];
        if (!(angle > 0 && angle < 180))
            throw InputError("A box angle must lie between 0 and 180 degrees, not " + formatNumber(angle, 6) +
                             ".");
        cosine[axis] = std::sin((90 - angle) * degree); // exactly 0 at a right angle
    }
    const double sineGamma = std::sqrt(1 - squared(cosine.z));
    const double alongY = (cosine.x - cosine.y * cosine.z) / sineGamma;
    const double heightSquared = 1 - squared(cosine.y) - squared(alongY);
    if (!(heightSquared > 1e-12))
        throw InputError("The box angles " + formatNumber(shape.angles.x, 6) + ", " +
                         formatNumber(shape.angles.y, 6) + " and " + formatNumber(shape.angles.z, 6) +
                         " enclose no volume.");
    return {Vec3{shape.edges.x, 0, 0}, shape.edges.y * Vec3{cosine.z, sineGamma, 0},
            shape.edges.z * Vec3{cosine.y, alongY, std::sqrt(heightSquared)}};
}

template <class Format>
std::string cellShapeText(const CellShape& shape, const Format& format) {
    const auto triple = [&](const Vec3& values) {
        return format(values.x) + "," + format(values.y) + "," + format(values.z);
    };
    if (triple(shape.angles) != triple(CellShape{}.angles))
        return triple(shape.edges) + "," + triple(shape.angles);
    const bool cubic = shape.edges.x == shape.edges.y && shape.edges.x == shape.edges.z;
    return cubic ? format(shape.edges.x) : triple(shape.edges);
}

} // namespace

CellShape parseCellShape(std::string_view text) {
    const auto fields = splitAt(text, ',');
    if (fields.size() != 1 && fields.size() != 3 && fields.size() != 6)
        throw InputError("The box takes one edge, three edges, or three edges and three angles, not " +
                         inQuotes(text) + ".");
    CellShape shape;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        shape.edges[axis] = requireReal(fields[fields.size() == 1 ? 0 : axis], "A box edge");
        if (fields.size() == 6)
            shape.angles[axis] = requireReal(fields[3 + axis], "A box angle");
    }
    static_cast<void>(Cell(shape)); // refuses an impossible one
    return shape;
}

std::string formatCellShape(const CellShape& shape, int significantDigits) {
    return cellShapeText(shape, [&](double value) { return formatNumber(value, significantDigits); });
}

std::string formatCellShapeExactly(const CellShape& shape) {
    return cellShapeText(shape, formatExact);
}

Cell::Cell(const CellShape& shape, const Vec3& origin) : Cell(vectorsOf(shape), origin) {}

Cell::Cell(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& origin)
    : Cell(std::array{a, b, c}, origin) {}

Cell::Cell(const std::array<Vec3, 3>& vectors, const Vec3& origin) : vectors_(vectors), origin_(origin) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        requirePositive(edge(axis), "A cell edge");
    if (!std::isfinite(norm(origin)))
        throw InputError("The cell's origin must be finite.");
    const double determinant = dot(vectors[0], cross(vectors[1], vectors[2]));
    volume_ = std::abs(determinant);
    if (!(volume_ > 0))
        throw InputError("The cell is flat: its three vectors enclose no volume.");
    for (std::size_t axis = 0; axis < 3; ++axis)
        reciprocal_[axis] = cross(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]) / determinant;
    if (!(longestEdge() <= limits::cellAspect * narrowestWidth()))
        throw InputError("The cell is too thin: its longest edge, " + formatNumber(longestEdge()) +
                         ", is over " + formatNumber(limits::cellAspect) + " times its narrowest width, " +
                         formatNumber(narrowestWidth()) + ".");
}

double Cell::narrowestWidth() const {
    return std::min({width(0), width(1), width(2)});
}

double Cell::longestEdge() const {
    return std::max({edge(0), edge(1), edge(2)});
}

CellShape Cell::shape() const {
    CellShape result;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const Vec3& first = vectors_[(axis + 1) % 3];
        const Vec3& second = vectors_[(axis + 2) % 3];
        result.edges[axis] = edge(axis);
        result.angles[axis] = 90 - std::atan2(dot(first, second), norm(cross(first, second))) / degree;
    }
    return result;
}

bool Cell::isOrthorhombic() const {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t next = (axis + 1) % 3;
        if (std::abs(dot(vectors_[axis], vectors_[next])) > 1e-12 * edge(axis) * edge(next))
            return false;
    }
    return true;
}

Vec3 Cell::toFractional(const Vec3& position) const {
    const Vec3 offset = position - origin_;
    return {dot(offset, reciprocal_[0]), dot(offset, reciprocal_[1]), dot(offset, reciprocal_[2])};
}

Vec3 Cell::toWrappedFractional(const Vec3& position) const {
    const auto wrap = [](double value) {
        const double wrapped = value - std::floor(value);
        return wrapped < 1 ? wrapped : 0.0; // a tiny negative value rounds up to 1
    };
    const Vec3 fractional = toFractional(position);
    return {wrap(fractional.x), wrap(fractional.y), wrap(fractional.z)};
}

Cell Cell::reduced() const {
    std::array<Vec3, 3> basis = vectors_;
    for (bool shortened = true; shortened;) {
        shortened = false;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Vec3& first = basis[(axis + 1) % 3];
            const Vec3& second = basis[(axis + 2) % 3];
            for (const Vec3& step : {first, second, first + second, first - second}) {
                const Vec3 candidate =
                    basis[axis] - std::round(dot(basis[axis], step) / squaredNorm(step)) * step;
                if (squaredNorm(candidate) < (1 - 1e-9) * squaredNorm(basis[axis])) {
                    basis[axis] = candidate;
                    shortened = true;
                }
            }
        }
    }
    return {basis, origin_};
}

} // namespace p3m
