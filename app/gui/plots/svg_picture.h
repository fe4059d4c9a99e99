#pragma once

#include <QPaintDevice>
#include <QSize>
#include <QString>
#include <memory>

namespace p3m::gui {

/// Turns what is painted on it into SVG. Before Qt 6.5, QSvgGenerator ignores clipping, so that curves would
/// run out of their axes.
class SvgPicture : public QPaintDevice {
public:
    SvgPicture(QSize size, const QString& title);
    ~SvgPicture() override;

    /// Complete once the painter has ended.
    QByteArray text() const { return text_; }
    QPaintEngine* paintEngine() const override { return engine_.get(); }

protected:
    int metric(PaintDeviceMetric metric) const override;

private:
    QSize size_;
    QByteArray text_;
    std::unique_ptr<QPaintEngine> engine_;
};

} // namespace p3m::gui
