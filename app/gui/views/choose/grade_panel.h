#pragma once

#include "core/output/brief.h"

#include <QWidget>

namespace p3m::gui {

/// The top of an answer: the grade in colour and words, and the places of now and proposed on its scale. Its
/// height does not depend on the words, so that nothing under it jumps.
class GradePanel : public QWidget {
public:
    GradePanel();

    void setBrief(const Brief& brief);
    /// A grade that is out of date is grey, and this stands in place of its advice. Empty if it is current.
    void setWaiting(const QString& words);
    void setScaleShown(bool shown);
    QColor tint() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void restyle();
    void paintScale(QPainter& painter, const QRectF& track) const;

    Brief brief_;
    QString waiting_;
    bool showsScale_ = false;
};

} // namespace p3m::gui
