#include "app/gui/views/base/typesetter.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/why/formulas.h"
#include "app/gui/widgets/text.h"

#include <QBoxLayout>
#include <QPaintEvent>
#include <QPainter>
#include <QScrollArea>

namespace p3m::gui {
namespace {

/// The formulas, one under another, laid out for the width that there is.
class FormulaSheet : public QWidget {
public:
    void setFormulas(std::vector<CurveFormula> formulas) {
        formulas_ = std::move(formulas);
        QStringList spoken;
        for (const CurveFormula& formula : formulas_)
            if (!formula.equations.empty())
                spoken << formula.title + ": " + numberText(formula.equations.back().value) + ".";
        setAccessibleDescription(spoken.join(' '));
        layOut();
    }

    DataTable table() const {
        DataTable numbers{{"curve", "symbol", "formula", "with numbers", "value"}, {}};
        for (const CurveFormula& formula : formulas_)
            for (const Equation& equation : formula.equations)
                numbers.rows.push_back(
                    {formula.title, equation.symbol, equation.formula, equation.withNumbers, equation.value});
        return numbers;
    }

    void paint(QPainter& painter, const QRectF& exposed) const {
        painter.fillRect(exposed, theme().paper());
        painter.setRenderHint(QPainter::Antialiasing);
        for (const Piece& piece : pieces_) {
            if (!piece.area.intersects(exposed))
                continue;
            painter.fillPath(piece.outline, piece.colour);
            painter.setPen(piece.colour);
            painter.setFont(piece.font);
            painter.drawText(piece.area, Qt::TextWordWrap, piece.text);
        }
    }

protected:
    void paintEvent(QPaintEvent* event) override {
        QPainter painter(this);
        paint(painter, event->rect());
    }

    void resizeEvent(QResizeEvent* event) override {
        if (event->size().width() != event->oldSize().width())
            layOut();
    }

private:
    static constexpr double margin = 10;

    /// Outlines or a paragraph.
    struct Piece {
        QRectF area;
        QColor colour;
        QPainterPath outline;
        QString text;
        QFont font;
    };

    double room() const { return std::max(100.0, width() - 2 * margin); }

    void layOut() {
        pieces_.clear();
        bottom_ = margin;
        for (const CurveFormula& formula : formulas_) {
            addParagraph(formula.title, theme().font(1, true), theme().colour(formula.role));
            for (const Equation& equation : formula.equations)
                addEquation(equation);
            addParagraph(formula.note, theme().font(0.9), theme().mutedInk());
            bottom_ += margin;
        }
        setMinimumHeight(qRound(bottom_));
        update();
    }

    void addParagraph(const QString& text, const QFont& font, const QColor& colour) {
        QRectF area(margin, bottom_, room(), 0);
        area.setHeight(QFontMetricsF(font).boundingRect(area, Qt::TextWordWrap, text).height());
        pieces_.push_back({area, colour, {}, text, font});
        bottom_ = area.bottom() + margin / 2;
    }

    /// Steps that do not fit beside each other go on the next line, with their equals signs aligned.
    void addEquation(const Equation& equation) {
        const double size = 1.05 * QFontInfo(theme().font()).pixelSize();
        QStringList steps{"= " + equation.formula};
        if (!equation.withNumbers.isEmpty())
            steps << "= " + equation.withNumbers;
        steps << "= " + mathNumber(equation.value, 3);
        const MathBox symbol = typeset(equation.symbol, size);
        const double space = 0.25 * size;
        const double indent = symbol.width + space;
        std::vector<MathBox> line{symbol};
        double start = 0;
        double end = indent;
        for (const QString& step : steps) {
            MathBox box = typeset(step, size);
            if (indent + box.width > room())
                box = typeset(step, size * (room() - indent) / box.width);
            if (end > indent && end + box.width > room()) {
                addLine(std::exchange(line, {}), start, space);
                start = end = indent;
            }
            end += box.width + space;
            line.push_back(box);
        }
        addLine(line, start, space);
    }

    void addLine(const std::vector<MathBox>& boxes, double start, double space) {
        const double baseline = bottom_ + std::ranges::max(boxes, {}, &MathBox::ascent).ascent;
        double left = margin + start;
        for (const MathBox& box : boxes) {
            const QRectF area(left, baseline - box.ascent, box.width, box.ascent + box.descent);
            pieces_.push_back(
                {area.adjusted(-2, -2, 2, 2), theme().ink(), box.outline.translated(left, baseline)});
            left += box.width + space;
            bottom_ = std::max(bottom_, area.bottom() + 2.6 * space);
        }
    }

    std::vector<CurveFormula> formulas_;
    std::vector<Piece> pieces_;
    double bottom_ = 0;
};

class FormulaView : public View {
public:
    explicit FormulaView(Document& document)
        : View(document, {"formulas", "Formulas", ViewGroup::why,
                          "The formula behind each curve, with the numbers at the α marker put in."}),
          sheet_(new FormulaSheet) {
        setAboutForce();
        auto* scroller = new QScrollArea;
        scroller->setAccessibleName("Formulas");
        sheet_->setAccessibleName("Formulas with the current numbers");
        scroller->setWidget(sheet_);
        scroller->setWidgetResizable(true);
        scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        scroller->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn); // so that the width holds still
        body()->addWidget(scroller);
        connect(&theme(), &Theme::changed, this, &FormulaView::invalidate);
    }

    Figure figure() override {
        return paintedFigure(
            info().title, sheet_->size(),
            [this](QPainter& painter) { sheet_->paint(painter, sheet_->rect()); },
            [this] { return sheet_->table(); });
    }

private:
    void refresh() override {
        const EstimateReport& report = *document().estimate();
        sheet_->setFormulas(formulasOf(report));
        QString text = "Errors are in " + toQt(unitsOf(report.system.units).force) + ".";
        if (report.scenario.relative)
            text += " The plot divides them by " + toQt(report.scale.label()) + ", " +
                    numberText(report.scale.force) + ".";
        setMessage(text);
    }

    FormulaSheet* sheet_;
};

} // namespace

std::unique_ptr<View> createFormulaView(Document& document) {
    return std::make_unique<FormulaView>(document);
}

} // namespace p3m::gui
