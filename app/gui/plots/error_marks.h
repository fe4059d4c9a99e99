#pragma once

#include "app/gui/plots/error_series.h"
#include "app/gui/plots/plot.h"
#include "core/estimate/curve.h"

namespace p3m::gui {

/// What the ΔF plot draws over its curves: the α marker, the target, the optimum, and the names and α of the
/// pins.
class ErrorMarks : public QCPLayerable {
public:
    struct Name {
        QString text;
        QColor colour;
        const QCPGraph* line;
    };
    struct PinnedAlpha {
        OperatingPoint point;
        QColor colour;
    };
    struct Values {
        double alpha = qQNaN();
        std::optional<OperatingPoint> optimum;
        std::optional<double> target;
        std::vector<Name> names;
        std::vector<const QCPGraph*> graphs; ///< all that a name should not hide
        std::vector<PinnedAlpha> pinnedAlphas;
        bool besideMeasurement = false; ///< which has a best α of its own
        bool assumesRandom = false;     ///< the optimum does, and the charges are not
        std::optional<OperatingPoint> snapshotOptimum;
        bool isBesideProposal = false;
        QString note; ///< on a curve that is missing
    };
    enum class Handle { none, alpha, target };

    explicit ErrorMarks(Plot& plot) : QCPLayerable(&plot, "axes") {}

    void setValues(Values values) { values_ = std::move(values); }
    const Values& values() const { return values_; }
    Handle handleAt(QPointF position) const;

protected:
    QRect clipRect() const override { return parentPlot()->viewport(); }
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(true); }
    void draw(QCPPainter* painter) override;

private:
    QRectF area() const { return parentPlot()->axisRect()->rect(); }
    bool atOptimum() const { return values_.optimum && values_.optimum->alpha == values_.alpha; }
    QRectF placeOf(const Name& name, QRectF box, const std::vector<QRectF>& taken) const;
    void drawNames(QCPPainter& painter) const;
    void drawTarget(QCPPainter& painter, double target);
    void drawMarker(QCPPainter& painter);
    void drawPinnedAlpha(QCPPainter& painter, const PinnedAlpha& pinned) const;
    QPointF pixelOf(const OperatingPoint& point) const;
    void drawOptimum(QCPPainter& painter, const OperatingPoint& optimum, Role role, bool labelled) const;
    void drawNote(QCPPainter& painter) const;

    Values values_;
    QRectF alphaTag_;
    QRectF targetTag_;
};

} // namespace p3m::gui
