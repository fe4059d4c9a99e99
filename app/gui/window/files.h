#pragma once

#include "app/gui/document/document.h"
#include "app/gui/plots/figure.h"

class QMenu;

namespace p3m::gui {

/// Opens, saves and exports, with the dialogs that go with it. A failure becomes the document's problem.
class Files : public QObject {
public:
    /// Unless a person is there, it asks no question about unsaved work.
    Files(Document& document, QWidget& window, bool attended);

    void chooseAndOpen();
    /// A file that is dropped while another waits for its charges or positions is taken to hold them.
    void openDropped(const QString& path);
    /// Opens the present run or snapshot again, with other positions or with a topology.
    enum class Companion { positions, topology };
    void chooseCompanion(Companion kind);
    void openExample();
    /// These give false if the user cancels or the file cannot be written.
    bool save();
    bool saveAs();
    bool saveTo(const QString& path);
    void saveAsLesson();
    /// Asks whether to save, if there is unsaved work. False if the user wants to stay.
    bool mayClose();
    /// Opens what a crash has left, as work that is not saved yet.
    void openRecovered(const Exploration& exploration);

    /// `suffix` is png, pdf, svg or csv.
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
    bool hasUnsavedPinsOrLesson() const;
    bool mayReplaceWith(const Exploration& next);
    bool askToSave();
    QString askWhereToSave(const QString& title, const QString& name, const QString& filter,
                           const QString& suffix);

    Document& document_;
    QWidget& window_;
    bool attended_;
    QStringList recent_;
    QString savedFile_;
    Exploration saved_; ///< what can be had again: the file, the lesson or the first screen
    std::optional<Scenario> recovered_;
    QString exportFolder_;
};

} // namespace p3m::gui
