#pragma once

#include "app/gui/document/document.h"
#include "app/gui/views/base/sketch.h"
#include "core/teaching/plane_forces.h"

namespace p3m::gui {

/// The sandbox's charges in their plane of the cell, to be moved, added, flipped and removed by mouse and by
/// keyboard. The Box paints on it.
class PlaneCanvas : public Sketch {
public:
    PlaneCanvas(Document& document, const QString& objectName, const QString& title);

    /// What the settings and the sandbox ask for now. The document must have an estimate.
    PlaneSystem system() const;
    /// The forces of a recent system(). They may lag a frame behind a drag.
    void setForces(std::vector<PlaneForce> forces);
    /// A row for each charge.
    DataTable forceTable() const;
    /// Where a point of the plane is drawn.
    QPointF pixelOf(const Vec3& position) const;
    /// The arrow of an error of this size, in pixels. It grows by one fixed length for each power of ten.
    double errorLength(double error) const;

    /// Puts a charge where there is most room. Without a sign, it is the one that leaves least net charge.
    void addCharge(std::optional<double> sign = {});
    void flipChosen();
    void removeChosen();
    void resetCharges();

protected:
    Document& document() const { return document_; }
    const Sandbox& sandbox() const { return document_.presentation().sandbox; }
    /// Empty while they are for another number of charges.
    std::span<const PlaneForce> forces() const;

    /// The part of the widget that the plane may fill.
    virtual QRectF room() const = 0;
    /// The charges are in sight, and can be handled.
    virtual bool showsCharges() const { return true; }
    /// The part of room() that it does fill: the cell, and a margin of its images.
    QRectF stage() const;
    /// From the plane's x and y to pixels.
    QTransform toPixels() const;
    Vec3 positionAt(QPointF pixel) const;
    double chargeRadius() const;
    std::optional<std::size_t> chargeAt(QPointF pixel) const;
    /// The shifts to the cell's images that may be in sight, and last the one of 0.
    std::vector<Vec3> imageShifts() const;

    // The layers of a picture, from the back to the front.
    void clipToStage(QPainter& painter) const;
    void paintMeshLines(QPainter& painter) const;
    /// Fades all that lies outside the cell, and draws its edge.
    void paintCellEdge(QPainter& painter) const;
    /// The chosen charge's cutoff, and a line to each partner within it.
    void paintCutoff(QPainter& painter) const;
    void paintExactForces(QPainter& painter) const;
    /// The mesh's force and then the pairs', head to tail, over the exact one.
    void paintForceParts(QPainter& painter) const;
    void paintErrors(QPainter& painter) const;
    /// The lengths of the errors' arrows, on two lines from this corner.
    void paintErrorRuler(QPainter& painter, QPointF corner) const;
    /// `size` is over the usual one.
    void paintCharges(QPainter& painter, double size = 1) const;
    /// What differs from the user's system, such as a smaller cell.
    void paintRemarks(QPainter& painter) const;
    /// An entry for the legend, with that force on the chosen charge.
    KeyEntry keyOf(const QString& name, Vec3 PlaneForce::*part, const QColor& colour) const;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// The arguments are those of Document::rearrange().
    void change(const QString& step, const std::function<void(Sandbox&)>& edit, bool merges = false);
    void add(const Vec3& position, std::optional<double> sign);
    void moveChosenTo(const Vec3& position);
    /// In pixels.
    QPointF arrowOf(const Vec3& force) const;
    double longestArrow() const;
    /// The power of ten at which an error's arrow has no length.
    double leastDrawnError() const;

    Document& document_;
    std::vector<PlaneForce> forces_;
    std::optional<Vec3> grip_; ///< from the mouse to the charge that it drags
};

} // namespace p3m::gui
