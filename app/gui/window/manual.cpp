#include "app/gui/window/manual.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QDesktopServices>
#include <QDialog>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

#include <cmath>
#include <numeric>

namespace p3m::gui {
namespace {

const QString manualFolder = ":/manual/docs/";

QString markdownOf(const QString& page) {
    QFile file(manualFolder + page);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// The pages for users in the order of reading, and then all others.
QStringList manualPages() {
    QStringList pages =
        QStringList{"tour.md",         "runs.md",   "tuning.md",  "window.md", "formats.md",
                    "command-line.md", "python.md", "lessons.md", "theory.md", "accuracy.md"} +
        QDir(manualFolder).entryList({"*.md"}, QDir::Files, QDir::Name);
    pages.removeDuplicates();
    return pages;
}

/// As in a link: "The ΔF plot" has the anchor "the-δf-plot".
QString anchorOf(const QString& heading) {
    QString anchor = heading.toLower().replace(' ', '-');
    return anchor.removeIf([](QChar letter) { return !letter.isLetterOrNumber() && letter != '-'; });
}

/// Rules the rows, and gives a column with more text more room.
void restyleTable(QTextTable& table) {
    QList<double> weights;
    for (int column = 0; column < table.columns(); ++column) {
        int letters = 0;
        for (int row = 0; row < table.rows(); ++row) {
            QTextTableCell cell = table.cellAt(row, column);
            letters += 1 + cell.lastPosition() - cell.firstPosition();
            QTextTableCellFormat format = cell.format().toTableCellFormat();
            format.setBottomBorder(1);
            format.setBottomBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            format.setBottomBorderBrush(theme().rule());
            cell.setFormat(format);
        }
        weights << std::pow(letters, 0.7);
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    QList<QTextLength> widths;
    for (const double weight : weights)
        widths << QTextLength(QTextLength::PercentageLength, 100 * weight / total);
    QTextTableFormat format = table.format();
    format.setColumnWidthConstraints(widths);
    format.setBorderCollapse(true);
    format.setBorder(0);
    format.setCellPadding(5);
    table.setFormat(format);
}

class PageBrowser : public QTextBrowser {
public:
    PageBrowser() {
        setOpenLinks(false);
        setFrameShape(QFrame::NoFrame);
    }

    void showPage(const QString& page, const QString& anchor) {
        setMarkdown(markdownOf(page));
        document()->setDocumentMargin(22);
        restyle();
        fitPictures();
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next())
            if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == anchor) {
                moveCursor(QTextCursor::End); // so that the heading scrolls in at the top
                setTextCursor(QTextCursor(block));
            }
    }

protected:
    QVariant loadResource(int /*type*/, const QUrl& name) override {
        return QImage(QDir::cleanPath(manualFolder + name.path()));
    }

    void resizeEvent(QResizeEvent* event) override {
        QTextBrowser::resizeEvent(event);
        fitPictures();
    }

private:
    void restyle() {
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            QTextBlockFormat format = block.blockFormat();
            if (format.headingLevel() > 0 && block != document()->begin())
                format.setTopMargin(22);
            format.setNonBreakableLines(false);
            if (!QTextCursor(block).currentTable() && !format.hasProperty(QTextFormat::BlockCodeFence))
                format.setBottomMargin(8);
            QTextCursor(block).setBlockFormat(format);
        }
        for (QTextFrame* frame : document()->rootFrame()->childFrames())
            if (auto* table = qobject_cast<QTextTable*>(frame))
                restyleTable(*table);
    }

    /// Qt would draw a picture at its own size, or shrink it without smoothing.
    void fitPictures() {
        const int wide = std::max(200, width() - 70);
        for (const QTextFormat& format : document()->allFormats())
            if (format.isImageFormat()) {
                const QUrl name(format.toImageFormat().name());
                QImage picture = loadResource(QTextDocument::ImageResource, name).value<QImage>();
                if (picture.isNull())
                    continue;
                const int shown = std::min(wide, picture.width());
                picture =
                    picture.scaledToWidth(qRound(shown * devicePixelRatioF()), Qt::SmoothTransformation);
                picture.setDevicePixelRatio(devicePixelRatioF());
                document()->addResource(QTextDocument::ImageResource, name, picture);
            }
        document()->markContentsDirty(0, document()->characterCount());
    }
};

class Manual : public QDialog {
public:
    explicit Manual(QWidget& parent)
        : QDialog(&parent), pages_(manualPages()), contents_(new QListWidget), browser_(new PageBrowser) {
        setObjectName("manual");
        setWindowTitle("P3M Explorer: manual");
        auto* search = new QLineEdit;
        search->setPlaceholderText("Find in the manual");
        describeControl(*search, "manual-search", "Find in the manual",
                        "Enter goes to the next match, on any page.");
        describeControl(*contents_, "manual-contents", "Pages", {});
        describeControl(*browser_, "manual-page", "Page", {});
        for (const QString& page : pages_)
            contents_->addItem(markdownOf(page).section('\n', 0, 0).mid(2).remove('`'));
        contents_->setWordWrap(true);
        contents_->setSpacing(3);
        contents_->setFrameShape(QFrame::NoFrame);
        contents_->viewport()->setAutoFillBackground(false);
        contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

        auto* side = new QWidget;
        side->setFixedWidth(theme().scaled(220));
        auto* sideRows = new QVBoxLayout(side);
        sideRows->addWidget(search);
        sideRows->addWidget(contents_);
        auto* columns = new QHBoxLayout(this);
        columns->setContentsMargins(0, 0, 0, 0);
        columns->setSpacing(0);
        columns->addWidget(side);
        columns->addWidget(ruleWidget(Qt::Vertical));
        columns->addWidget(browser_, 1);
        resize(QSize(theme().scaled(1080), theme().scaled(820)).boundedTo(parent.size() - QSize(40, 40)));

        connect(contents_, &QListWidget::currentRowChanged, this,
                [this](int row) { turnTo(pages_.value(row)); });
        connect(browser_, &QTextBrowser::anchorClicked, this, &Manual::follow);
        connect(search, &QLineEdit::returnPressed, this, [this, search] { findNext(search->text()); });
    }

    void turnTo(const QString& page, const QString& anchor = {}) {
        const QSignalBlocker quiet(contents_);
        contents_->setCurrentRow(static_cast<int>(pages_.indexOf(page)));
        browser_->showPage(page, anchor);
    }

private:
    void follow(const QUrl& link) {
        const QString page = link.path().isEmpty() ? pages_.value(contents_->currentRow()) : link.fileName();
        if (!link.isRelative())
            QDesktopServices::openUrl(link);
        else if (pages_.contains(page))
            turnTo(page, link.fragment());
    }

    void findNext(const QString& words) {
        const qsizetype first = contents_->currentRow();
        for (qsizetype step = 1; step <= pages_.size() + 1 && !browser_->find(words); ++step)
            if (const QString& page = pages_[(first + step) % pages_.size()];
                markdownOf(page).contains(words, Qt::CaseInsensitive))
                turnTo(page);
    }

    QStringList pages_;
    QListWidget* contents_;
    PageBrowser* browser_;
};

} // namespace

void showManual(QWidget& parent, const QString& page) {
    auto* manual = dynamic_cast<Manual*>(parent.findChild<QDialog*>("manual"));
    if (!manual)
        manual = new Manual(parent);
    manual->show();
    manual->turnTo(page.section('#', 0, 0), page.section('#', 1));
    manual->raise();
    manual->activateWindow();
}

} // namespace p3m::gui
