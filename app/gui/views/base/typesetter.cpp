#include "app/gui/views/base/typesetter.h"

#include "app/gui/widgets/text.h"

#include <QFontMetricsF>
#include <QHash>
#include <QPainterPathStroker>

// Every box is made at one unit to the em, and scaled where it is placed.
namespace p3m::gui {
namespace {

constexpr double mathAxis = 0.31; ///< the height of a minus sign, and so of a fraction's bar
constexpr double ruleWidth = 0.055;
constexpr double scriptScale = 0.72;

enum class MathFace { upright, italic, bold };

/// Adds `part` with its baseline starting at (x, y), where y grows downwards.
void placeBox(MathBox& whole, const MathBox& part, double x, double y = 0, double scale = 1) {
    whole.outline.addPath(QTransform(scale, 0, 0, scale, x, y).map(part.outline));
    whole.width = std::max(whole.width, x + scale * part.width);
    whole.ascent = std::max(whole.ascent, scale * part.ascent - y);
    whole.descent = std::max(whole.descent, scale * part.descent + y);
}

MathBox glyphBox(QChar character, MathFace face) {
    static QHash<std::pair<QChar, int>, MathBox> known;
    MathBox& box = known[{character, static_cast<int>(face)}];
    if (box.width > 0)
        return box;
    constexpr int pixels = 200;
    QFont font(QStringList{"DejaVu Serif", "serif"}, -1,
               face == MathFace::bold ? QFont::Bold : QFont::Normal);
    font.setPixelSize(pixels);
    box.outline.addText(0, 0, font, character);
    // A slant of our own, as many systems have no italic of this family.
    const double slant = face == MathFace::italic ? -0.2 : 0;
    box.outline = QTransform(1.0 / pixels, 0, slant / pixels, 1.0 / pixels, 0.15 * slant, 0).map(box.outline);
    const QRectF ink = box.outline.boundingRect();
    box.width = std::max(QFontMetricsF(font).horizontalAdvance(character) / pixels, ink.right());
    box.ascent = std::max(0.0, -ink.top());
    box.descent = std::max(0.0, ink.bottom());
    return box;
}

QPainterPath strokeOf(std::initializer_list<QPointF> corners) {
    QPainterPath line;
    line.addPolygon(QList<QPointF>(corners));
    return QPainterPathStroker(QPen(Qt::black, ruleWidth, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin))
        .createStroke(line)
        .simplified();
}

MathBox fractionBox(const MathBox& above, const MathBox& below) {
    constexpr double gap = 0.18;
    const double width = std::max(above.width, below.width) + 0.4;
    MathBox box{strokeOf({{0.1, -mathAxis}, {width - 0.1, -mathAxis}}), width};
    placeBox(box, above, (width - above.width) / 2, -mathAxis - gap - std::max(above.descent, 0.1));
    placeBox(box, below, (width - below.width) / 2, -mathAxis + gap + std::max(below.ascent, 0.72));
    return box;
}

MathBox radicalBox(const MathBox& inside) {
    const double top = -std::max(inside.ascent, 0.7) - 0.16;
    const double bottom = std::max(inside.descent, 0.08);
    const double hook = bottom - std::min(0.45 * (bottom - top), 0.8);
    const double sign = 0.6 + 0.06 * (bottom - top);
    const double end = sign + inside.width + 0.15;
    MathBox box{strokeOf({{0.06, hook + 0.1}, {0.19, hook}, {0.55 * sign, bottom}, {sign, top}, {end, top}}),
                end + 0.05, ruleWidth - top, bottom};
    placeBox(box, inside, sign + 0.08);
    return box;
}

/// An opening bracket that reaches from `top` to `bottom`.
MathBox bracketBox(QChar kind, double top, double bottom) {
    MathBox box{{}, kind == '|' ? 0.3 : 0.36 + 0.05 * (bottom - top), -top, bottom};
    const double inner = box.width - 0.05;
    if (kind == '|') {
        box.outline = strokeOf({{0.15, top}, {0.15, bottom}});
    } else if (kind == '[') {
        box.outline = strokeOf({{inner, top}, {0.15, top}, {0.15, bottom}, {inner, bottom}});
    } else { // a crescent
        const double middle = (top + bottom) / 2;
        box.outline.moveTo(inner, top);
        box.outline.quadTo(0.14 - inner, middle, inner, bottom);
        box.outline.lineTo(inner + 0.03, bottom - 0.02);
        box.outline.quadTo(0.3 - inner, middle, inner + 0.03, top + 0.02);
        box.outline.closeSubpath();
    }
    return box;
}

MathBox bracketedBox(QChar kind, const MathBox& inside) {
    MathBox bracket =
        bracketBox(kind, -std::max(inside.ascent, 0.74) - 0.06, std::max(inside.descent, 0.14) + 0.06);
    MathBox box = bracket;
    placeBox(box, inside, box.width);
    bracket.outline = QTransform(-1, 0, 0, 1, bracket.width, 0).map(bracket.outline);
    placeBox(box, bracket, box.width);
    return box;
}

MathBox scriptedBox(const MathBox& base, const MathBox& raised, const MathBox& lowered) {
    MathBox box = base;
    const bool both = raised.width > 0 && lowered.width > 0;
    if (raised.width > 0)
        placeBox(box, raised, base.width + 0.03, -std::max(0.42, base.ascent - 0.36), scriptScale);
    if (lowered.width > 0)
        placeBox(box, lowered, base.width, std::max(both ? 0.3 : 0.22, base.descent), scriptScale);
    box.width += 0.04;
    return box;
}

MathBox sumBox(const MathBox& above, const MathBox& below) {
    constexpr double scale = 1.9;
    const MathBox sign = glyphBox(u'Σ', MathFace::upright);
    const double width = std::max({scale * sign.width, scriptScale * above.width, scriptScale * below.width});
    MathBox box;
    placeBox(box, sign, (width - scale * sign.width) / 2, scale * sign.ascent / 2 - mathAxis, scale);
    if (above.width > 0)
        placeBox(box, above, (width - scriptScale * above.width) / 2,
                 -box.ascent - 0.14 - scriptScale * above.descent, scriptScale);
    placeBox(box, below, (width - scriptScale * below.width) / 2,
             box.descent + 0.14 + scriptScale * below.ascent, scriptScale);
    MathBox spaced{.width = width + 0.3};
    placeBox(spaced, box, 0.15);
    return spaced;
}

class MathReader {
public:
    explicit MathReader(QStringView text) : rest_(text) {}

    /// Up to the end of the text, of a group or of a bracket.
    MathBox row() {
        MathBox box;
        while (!rest_.isEmpty() && !rest_.startsWith('}') && !rest_.startsWith(u"\\right")) {
            if (take(u" "))
                continue;
            const double space = box.width > 0 && scriptDepth_ == 0 ? spaceAround(rest_.front()) : 0;
            const bool leads = box.width == 0 && QStringView(u"=≈").contains(rest_.front());
            placeBox(box, scriptedAtom(), box.width + space);
            box.width += leads ? spaceAround('=') : space;
        }
        return box;
    }

private:
    static double spaceAround(QChar sign) {
        if (QStringView(u"=≈").contains(sign))
            return 0.25;
        return QStringView(u"+−").contains(sign) ? 0.18 : sign == u'·' ? 0.1 : 0;
    }

    bool take(QStringView start) {
        const bool found = rest_.startsWith(start);
        if (found)
            rest_ = rest_.sliced(start.size());
        return found;
    }

    QChar takeCharacter() {
        const QChar character = rest_.isEmpty() ? QChar(' ') : rest_.front();
        rest_ = rest_.mid(1);
        return character;
    }

    MathBox scriptedAtom() {
        const bool isSum = take(u"\\sum");
        const MathBox base = isSum ? MathBox() : atom();
        MathBox raised;
        MathBox lowered;
        ++scriptDepth_;
        while (rest_.startsWith('^') || rest_.startsWith('_')) {
            MathBox& script = takeCharacter() == '^' ? raised : lowered;
            script = atom();
        }
        --scriptDepth_;
        if (isSum)
            return sumBox(raised, lowered);
        return raised.width > 0 || lowered.width > 0 ? scriptedBox(base, raised, lowered) : base;
    }

    MathBox word(MathFace face) {
        MathBox box;
        while (!rest_.isEmpty() && !take(u"}"))
            placeBox(box, glyphBox(takeCharacter(), face), box.width);
        return box;
    }

    MathBox atom() {
        if (take(u"{")) {
            MathBox group = row();
            take(u"}");
            return group;
        }
        if (take(u"\\frac")) {
            const MathBox above = atom();
            return fractionBox(above, atom());
        }
        if (take(u"\\left")) {
            const QChar kind = takeCharacter();
            const MathBox inside = row();
            if (take(u"\\right"))
                takeCharacter();
            return bracketedBox(kind, inside);
        }
        if (take(u"\\sqrt"))
            return radicalBox(atom());
        if (take(u"\\text{"))
            return word(MathFace::upright);
        if (take(u"\\bold{"))
            return word(MathFace::bold);
        if (take(u"~"))
            return {{}, 0.2};
        const QChar character = takeCharacter();
        const bool italic = character.isLetter() && character != u'Δ';
        return glyphBox(character, italic ? MathFace::italic : MathFace::upright);
    }

    QStringView rest_;
    int scriptDepth_ = 0;
};

} // namespace

MathBox typeset(QStringView formula, double size) {
    MathBox box;
    placeBox(box, MathReader(formula).row(), 0, 0, size);
    box.outline.setFillRule(Qt::WindingFill);
    return box;
}

QString mathNumber(double value, int significantDigits) {
    const QStringList parts = numberText(value, significantDigits).replace('-', u'−').remove('+').split('e');
    if (parts.size() == 1)
        return parts[0];
    return (parts[0] == "1" ? "" : parts[0] + "×") + "10^{" + parts[1] + "}";
}

} // namespace p3m::gui
