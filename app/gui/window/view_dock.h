#pragma once

#include "app/gui/views/base/view.h"

#include <map>

class QAbstractButton;
class QStackedWidget;

namespace p3m::gui {

struct ViewGroupInfo {
    ViewGroup group;
    const char* name;
    const char* title;
    const char* help;
};

inline constexpr std::array<ViewGroupInfo, 4> viewGroups{{
    {ViewGroup::method, "views-method", "Method", "Views that show what P3M does, step by step"},
    {ViewGroup::why, "views-why", "Why", "Views that show where the error comes from"},
    {ViewGroup::snapshot, "views-snapshot", "Snapshot",
     "Views of the charges themselves, and of the error on each"},
    {ViewGroup::choosing, "views-choosing", "Choose", "Views that compare meshes, orders and their cost"},
}};

/// Shows the view that the presentation names, under tabs for the groups and for the others of its own.
/// Without one it hides. A former id in the presentation is replaced by today's.
class ViewDock : public QWidget {
public:
    ViewDock(Document& document, std::vector<std::unique_ptr<View>> views);

    const std::vector<View*>& views() const { return views_; }
    /// Null while the dock is closed.
    View* current() const;
    /// Opens the group on the view last seen in it, or closes it if it is open.
    void toggle(ViewGroup group);
    /// Opens the view that was seen last, or the first of all.
    void reopen();
    /// Goes on to a neighbour among all views.
    void step(int places);

private:
    QLayout* createGroupRow();
    void refresh();

    Document& document_;
    std::vector<View*> views_;
    std::vector<QAbstractButton*> tabs_;
    std::map<ViewGroup, View*> lastSeen_;
    View* latest_ = nullptr;
    QWidget* heading_;
    QStackedWidget* pages_;
};

} // namespace p3m::gui
