#include "app/gui/plots/figure.h"

#include "app/gui/plots/svg_picture.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/support/atomic_file.h"
#include "core/support/input_error.h"

#include <QBuffer>
#include <QGuiApplication>
#include <QPdfWriter>
#include <QScreen>
#include <qcustomplot.h>

namespace p3m::gui {
namespace {

QString csvCell(const QVariant& cell) {
    if (cell.isNull())
        return {};
    if (cell.typeId() != QMetaType::QString)
        return std::isfinite(cell.toDouble()) ? toQt(formatExact(cell.toDouble())) : QString();
    QString text = cell.toString();
    if (!text.isEmpty() && (QStringLiteral("=+-@").contains(text.front()) || text.front().isSpace()))
        text.prepend('\'');
    const bool needsQuotes =
        std::ranges::any_of(text, [](QChar c) { return QStringView(u",;\"\t\r\n").contains(c); });
    return needsQuotes ? '"' + text.replace('"', "\"\"") + '"' : text;
}

template <class Cells>
QByteArray csvRow(const Cells& cells) {
    QStringList texts;
    for (const auto& cell : cells)
        texts << csvCell(cell);
    return texts.join(',').toUtf8() + '\n';
}

} // namespace

Figure paintedFigure(const QString& name, QSize size, std::function<void(QPainter&)> paint,
                     std::function<DataTable()> table) {
    return {name, size, [paint = std::move(paint)](QCPPainter& painter) { paint(painter); },
            std::move(table)};
}

Figure widgetFigure(const QString& name, QWidget& widget, std::function<DataTable()> table) {
    const auto paint = [&widget](QPainter& painter) {
        widget.render(&painter, {}, {}, QWidget::DrawChildren);
    };
    return paintedFigure(name, widget.size(), paint, std::move(table));
}

QByteArray toCsv(const DataTable& table) {
    QByteArray text = csvRow(table.columns);
    for (const QVariantList& row : table.rows)
        text += csvRow(row);
    return text;
}

QImage toImage(const Figure& figure) {
    constexpr int magnification = 3;
    QImage image(figure.size * magnification, QImage::Format_RGB32);
    image.fill(theme().paper());
    QCPPainter painter(&image);
    painter.setModes(QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    painter.scale(magnification, magnification);
    figure.paint(painter);
    return image;
}

void paintAsVectors(const Figure& figure, QPaintDevice& device) {
    QCPPainter painter(&device);
    painter.setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    painter.fillRect(QRect({}, figure.size), theme().paper());
    figure.paint(painter);
    painter.end();
}

QByteArray toPdf(const Figure& figure) {
    // At the screen's resolution, text keeps its size against the lines.
    const int screenDotsPerInch = qRound(QGuiApplication::primaryScreen()->logicalDotsPerInch());
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    QPdfWriter writer(&bytes);
    writer.setCreator("P3M Explorer");
    writer.setTitle(figure.name);
    writer.setResolution(screenDotsPerInch);
    writer.setPageSize(
        QPageSize(QSizeF(figure.size) * 72 / screenDotsPerInch, QPageSize::Point, {}, QPageSize::ExactMatch));
    writer.setPageMargins({});
    paintAsVectors(figure, writer);
    return bytes.data();
}

QByteArray toSvg(const Figure& figure) {
    SvgPicture picture(figure.size, figure.name);
    paintAsVectors(figure, picture);
    return picture.text();
}

std::function<void()> prepareExport(const Figure& figure, const std::filesystem::path& path) {
    const std::string suffix = lowerCase(path.extension().string());
    const auto write = [path](const QByteArray& bytes) { writeFileAtomically(path, bytes.toStdString()); };
    if (suffix == ".pdf")
        return [write, bytes = toPdf(figure)] { write(bytes); };
    if (suffix == ".svg")
        return [write, bytes = toSvg(figure)] { write(bytes); };
    if (suffix == ".csv" && !figure.table)
        throw InputError("This view has no numbers to save. Choose PNG, PDF or SVG.");
    if (suffix == ".csv")
        return [write, table = figure.table()] { write(toCsv(table)); };
    if (suffix != ".png")
        throw InputError("Cannot export as " + inQuotes(suffix) +
                         ": end the name in .png, .pdf, .svg or .csv.");
    return [write, image = toImage(figure)] { write(toPng(image)); };
}

QByteArray toPng(const QImage& image) {
    QBuffer bytes;
    image.save(&bytes, "PNG");
    return bytes.data();
}

} // namespace p3m::gui
