#pragma once

#include <QImage>
#include <QStringList>
#include <QVariant>

#include <filesystem>
#include <functional>
#include <vector>

class QCPPainter;
class QPainter;
class QWidget;

namespace p3m::gui {

/// The numbers behind a picture. A cell is a number, a text, or null for none.
struct DataTable {
    QStringList columns;
    std::vector<QVariantList> rows;
};

/// Something to export. Use it at once: it refers to the widget that made it.
struct Figure {
    QString name; ///< suggests a file name
    QSize size;
    std::function<void(QCPPainter&)> paint; ///< fills `size`
    std::function<DataTable()> table;       ///< may be empty
};

/// For a picture that is no Plot. `paint` fills `size` as a paintEvent would, and stays vectors in a PDF.
Figure paintedFigure(const QString& name, QSize size, std::function<void(QPainter&)> paint,
                     std::function<DataTable()> table = {});
/// A widget as it looks, with its children.
Figure widgetFigure(const QString& name, QWidget& widget, std::function<DataTable()> table = {});

/// Numbers keep all their digits, and a text that a spreadsheet would run as a formula is disarmed.
QByteArray toCsv(const DataTable& table);
/// At three times the size on screen.
QImage toImage(const Figure& figure);
QByteArray toPng(const QImage& image);
QByteArray toPdf(const Figure& figure);
QByteArray toSvg(const Figure& figure);

/// Writes PNG, PDF, SVG or CSV by the suffix, whole or not at all. Throws an InputError with the cause.
/// This call only paints: the function that it returns encodes and writes, on any thread.
std::function<void()> prepareExport(const Figure& figure, const std::filesystem::path& path);

} // namespace p3m::gui
