#include "app/gui/plots/svg_picture.h"

#include "app/gui/plots/figure.h"

#include <QGuiApplication>
#include <QPaintEngine>
#include <QPainterPath>
#include <QScreen>
#include <QXmlStreamWriter>

namespace p3m::gui {
namespace {

QString svgNumbers(const QList<double>& numbers) {
    QStringList texts;
    for (const double number : numbers)
        texts << QString::number(number, 'g', 6);
    return texts.join(' ');
}

QString svgOutline(const QPainterPath& path) {
    QString text;
    QPointF start;
    for (int index = 0; index < path.elementCount(); ++index) {
        const QPainterPath::Element point = path.elementAt(index);
        text += (point.isMoveTo()    ? "M"
                 : point.isLineTo()  ? "L"
                 : point.isCurveTo() ? "C"
                                     : " ") +
                svgNumbers({point.x, point.y});
        if (point.isMoveTo())
            start = point;
        else if (start == point && (index + 1 == path.elementCount() || path.elementAt(index + 1).isMoveTo()))
            text += 'Z';
    }
    return text;
}

/// QPainter turns every shape into a path, and a gradient or a pattern into an image.
class SvgEngine : public QPaintEngine {
public:
    SvgEngine(QByteArray& text, QSize size, QString title)
        : QPaintEngine(PrimitiveTransform | PixmapTransform | PainterPaths | AlphaBlend | Antialiasing |
                       ConstantOpacity),
          xml_(&text), size_(size), title_(std::move(title)) {}

    Type type() const override { return User; }

    bool begin(QPaintDevice* /*device*/) override {
        xml_.setAutoFormatting(true);
        xml_.writeStartDocument();
        xml_.writeStartElement("svg");
        xml_.writeAttribute("xmlns", "http://www.w3.org/2000/svg");
        xml_.writeAttribute("xmlns:xlink", "http://www.w3.org/1999/xlink");
        xml_.writeAttribute("width", QString::number(size_.width()));
        xml_.writeAttribute("height", QString::number(size_.height()));
        xml_.writeAttribute("viewBox", QString("0 0 %1 %2").arg(size_.width()).arg(size_.height()));
        xml_.writeTextElement("title", title_);
        xml_.writeStartElement("g");
        return true;
    }

    bool end() override {
        xml_.writeEndDocument();
        return true;
    }

    void updateState(const QPaintEngineState& changed) override {
        clipIsOld_ =
            clipIsOld_ || (changed.state() & (DirtyClipPath | DirtyClipRegion | DirtyClipEnabled)) != 0;
    }

    void drawPath(const QPainterPath& path) override { writePath(path, painter()->brush()); }

    using QPaintEngine::drawPolygon;
    void drawPolygon(const QPointF* points, int count, PolygonDrawMode mode) override {
        QPainterPath path;
        path.addPolygon(QList<QPointF>(points, points + count));
        path.setFillRule(mode == WindingMode ? Qt::WindingFill : Qt::OddEvenFill);
        if (mode != PolylineMode)
            path.closeSubpath();
        writePath(path, mode == PolylineMode ? QBrush() : painter()->brush());
    }

    void drawPixmap(const QRectF& place, const QPixmap& pixmap, const QRectF& part) override {
        startShape("image");
        for (const auto& [name, value] : {std::pair{"x", place.x()},
                                          {"y", place.y()},
                                          {"width", place.width()},
                                          {"height", place.height()}})
            xml_.writeAttribute(name, svgNumbers({value}));
        xml_.writeAttribute("preserveAspectRatio", "none");
        xml_.writeAttribute("xlink:href", "data:image/png;base64," +
                                              toPng(pixmap.copy(part.toRect()).toImage()).toBase64());
        xml_.writeEndElement();
    }

    void drawTextItem(const QPointF& place, const QTextItem& item) override {
        const QFontInfo font(item.font());
        startShape("text");
        xml_.writeAttribute("x", svgNumbers({place.x()}));
        xml_.writeAttribute("y", svgNumbers({place.y()}));
        xml_.writeAttribute("xml:space", "preserve");
        xml_.writeAttribute("font-family", font.family() + ", sans-serif");
        xml_.writeAttribute("font-size", QString::number(font.pixelSize()));
        xml_.writeAttribute("font-weight", font.bold() ? "bold" : "normal");
        xml_.writeAttribute("font-style", item.font().italic() ? "italic" : "normal");
        writeColour("fill", painter()->pen().brush());
        xml_.writeCharacters(item.text());
        xml_.writeEndElement();
    }

private:
    void followClip() {
        if (!std::exchange(clipIsOld_, false))
            return;
        xml_.writeEndElement();
        const QString id = QString("clip%1").arg(++clips_);
        if (painter()->hasClipping()) {
            xml_.writeStartElement("clipPath");
            xml_.writeAttribute("id", id);
            xml_.writeEmptyElement("path");
            xml_.writeAttribute("d", svgOutline(painter()->combinedTransform().map(painter()->clipPath())));
            xml_.writeEndElement();
        }
        xml_.writeStartElement("g");
        if (painter()->hasClipping())
            xml_.writeAttribute("clip-path", "url(#" + id + ")");
    }

    void startShape(const QString& name) {
        followClip();
        xml_.writeStartElement(name);
        if (const QTransform map = state->transform(); !map.isIdentity())
            xml_.writeAttribute(
                "transform",
                "matrix(" + svgNumbers({map.m11(), map.m12(), map.m21(), map.m22(), map.dx(), map.dy()}) +
                    ")");
        if (state->opacity() < 1)
            xml_.writeAttribute("opacity", svgNumbers({state->opacity()}));
    }

    void writeColour(const QString& name, const QBrush& brush) {
        xml_.writeAttribute(name, brush.style() == Qt::NoBrush ? "none" : brush.color().name());
        if (brush.color().alpha() < 255)
            xml_.writeAttribute(name + "-opacity", svgNumbers({brush.color().alphaF()}));
    }

    void writePath(const QPainterPath& path, const QBrush& fill) {
        startShape("path");
        xml_.writeAttribute("d", svgOutline(path));
        writeColour("fill", fill);
        if (fill.style() != Qt::NoBrush && path.fillRule() == Qt::OddEvenFill)
            xml_.writeAttribute("fill-rule", "evenodd");
        if (const QPen pen = painter()->pen(); pen.style() != Qt::NoPen) {
            const double width = pen.widthF() > 0 ? pen.widthF() : 1;
            writeColour("stroke", pen.brush());
            xml_.writeAttribute("stroke-width", svgNumbers({width}));
            xml_.writeAttribute("stroke-linecap", pen.capStyle() == Qt::RoundCap    ? "round"
                                                  : pen.capStyle() == Qt::SquareCap ? "square"
                                                                                    : "butt");
            xml_.writeAttribute("stroke-linejoin", "round");
            QList<double> dashes = pen.dashPattern();
            for (double& dash : dashes)
                dash *= width;
            if (!dashes.isEmpty())
                xml_.writeAttribute("stroke-dasharray", svgNumbers(dashes));
        }
        xml_.writeEndElement();
    }

    QXmlStreamWriter xml_;
    QSize size_;
    QString title_;
    int clips_ = 0;
    bool clipIsOld_ = false;
};

} // namespace

SvgPicture::SvgPicture(QSize size, const QString& title)
    : size_(size), engine_(std::make_unique<SvgEngine>(text_, size, title)) {}

SvgPicture::~SvgPicture() = default;

// At the screen's resolution, text keeps its size against the lines.
int SvgPicture::metric(PaintDeviceMetric metric) const {
    const double dotsPerInch = QGuiApplication::primaryScreen()->logicalDotsPerInch();
    switch (metric) {
    case PdmWidth:
        return size_.width();
    case PdmHeight:
        return size_.height();
    case PdmWidthMM:
        return qRound(25.4 * size_.width() / dotsPerInch);
    case PdmHeightMM:
        return qRound(25.4 * size_.height() / dotsPerInch);
    case PdmDepth:
        return 32;
    case PdmDevicePixelRatio:
        return 1;
    case PdmDevicePixelRatioScaled:
        return qRound(devicePixelRatioFScale());
    case PdmNumColors:
        return INT_MAX;
    default:
        return qRound(dotsPerInch);
    }
}

} // namespace p3m::gui
