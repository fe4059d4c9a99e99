#pragma once

#include "app/gui/document/document.h"
#include "app/gui/plots/figure.h"

#include <QWidget>

class QLabel;
class QProgressBar;
class QVBoxLayout;

namespace p3m::gui {

enum class ViewGroup { method, why, snapshot, choosing };

struct ViewInfo {
    QString id;    ///< for Presentation::view, and the object name: "pair-distances"
    QString title; ///< on its tab: one or two short words
    ViewGroup group = ViewGroup::why;
    QString explanation;         ///< a sentence or two above it, on what it shows
    bool explainsItself = false; ///< the explanation is only its tab's tooltip, and takes no room
    QStringList formerIds = {};  ///< of the views of earlier releases that it has taken in: they lead here

    bool answersTo(const QString& name) const { return name == id || formerIds.contains(name); }
};

/// A secondary view. It sits to the right of the ΔF plot, and has about 400 × 480 pixels on a small screen,
/// and the whole stage in some lessons. Add widgets to body(), and override refresh().
class View : public QWidget {
    Q_OBJECT

public:
    View(Document& document, ViewInfo info);

    const ViewInfo& info() const { return info_; }
    /// What Export and Copy take: by default the first visible Plot, or else the view as it looks.
    virtual Figure figure();
    /// The text under the view: what setMessage() or a failed job left there.
    QString message() const;
    /// The view was asked for by one of its former ids, and is about to be shown. One with several parts
    /// turns to the matching one, in the presentation if that holds it.
    virtual void turnTo(const QString& /*formerId*/, Presentation& /*presentation*/) {}

protected:
    /// Called soon after the estimate or the validation changes, but only while the view is visible, and
    /// otherwise when it is next shown. document().estimate() is never null here. It runs at each step of a
    /// drag, so give anything slow to jobs(), and compare with what you last computed from.
    virtual void refresh() = 0;
    /// Asks for refresh(), as after a change of the view's own controls.
    void invalidate();

    Document& document() const { return document_; }
    QVBoxLayout* body() const { return body_; }
    /// The view's own runner. While it is slow, the view shows its progress with a Cancel button and fades
    /// its plots; a failure becomes the message. Work that is 150 ms old gives way to a newer request.
    JobRunner& jobs() { return jobs_; }
    /// Plain text under the view, such as a read-out or why there is nothing to show. Empty hides it.
    void setMessage(const QString& message);
    /// What the view leaves out if the system is a slab. It is shown only then.
    void setSlabCaveat(const QString& caveat) { slabCaveat_ = caveat; }
    /// The view shows the force's error, and says so while the plot is about another quantity.
    void setAboutForce() { isAboutForce_ = true; }

    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void showWaiting(bool waiting);
    void showExplanation();
    void showCaveats();

    Document& document_;
    ViewInfo info_;
    QVBoxLayout* body_;
    QLabel* explanation_;
    QLabel* message_;
    QLabel* caveats_;
    QWidget* waiting_;
    QProgressBar* progress_;
    QTimer waitTimer_;
    QString slabCaveat_;
    bool isAboutForce_ = false;
    bool outOfDate_ = true;
    bool showsFailure_ = false;
    QTimer refreshTimer_;
    JobRunner jobs_;
};

} // namespace p3m::gui
