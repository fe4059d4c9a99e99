#pragma once

#include "app/gui/document/document.h"
#include "app/gui/plots/figure.h"

class QMenu;

namespace p3m::gui {

/// Opens, saves and exports, with the dialogs that go with it. A failure becomes the document's problem.
class Files : public QObject {
public:
    Files(Document& document, QWidget& window);

    void chooseAndOpen();
    /// A file that is dropped while a snapshot waits for its charges is taken as its topology.
    void openDropped(const QString& path);
    void openExample();
    /// These give false if the user cancels or the file cannot be written.
    bool save();
    bool saveAs();
    bool saveTo(const QString& path);
    void saveAsLesson();
    /// Asks whether to save, if saved work has changed since. False if the user wants to stay.
    bool mayClose();

    /// `suffix` is png, pdf or csv.
    void chooseAndExport(const std::function<Figure()>& figure, const QString& suffix);
    void exportTo(const Figure& figure, const QString& path);
    void copy(const Figure& figure);
    void addExportActions(QMenu& menu, const std::function<Figure()>& figure);

    const QStringList& recent() const { return recent_; }
    void setRecent(const QStringList& files) { recent_ = files; }

private:
    void noteOpened(const QString& file);
    void remember(const QString& file);
    void showTitle();
    bool modified() const;
    QString askWhereToSave(const QString& title, const QString& name, const QString& filter,
                           const QString& suffix);

    Document& document_;
    QWidget& window_;
    QStringList recent_;
    QString savedFile_;
    Exploration saved_;
    QString exportFolder_;
};

} // namespace p3m::gui
