#include "app/gui/views/why/formulas.h"

#include "app/gui/views/base/typesetter.h"
#include "tests/app/gui/views/open_view.h"
#include "tests/support/suite.h"

namespace p3m::test {
namespace {

/// Works out a formula of numbers as a reader with a calculator would.
class FormulaCalculator {
public:
    explicit FormulaCalculator(QString text) : rest_(text.remove(' ').remove('~')) {}

    double sum() {
        double total = take(u"−") ? -product() : product();
        while (take(u"+"))
            total += product();
        return total;
    }

private:
    bool take(QStringView start) {
        const bool found = rest_.startsWith(start);
        rest_.remove(0, found ? start.size() : 0);
        return found;
    }

    double product() {
        double total = 1;
        while (!rest_.isEmpty() && !QStringView(u"+}").contains(rest_.front()) &&
               !rest_.startsWith("\\right")) {
            if (take(u"·") || take(u"×"))
                continue;
            const double base = atom();
            total *= take(u"^") ? std::pow(base, atom()) : base;
        }
        return total;
    }

    double atom() {
        if (take(u"{") || take(u"\\left(")) {
            const double inside = sum();
            return take(u"}") || take(u"\\right)") ? inside : qQNaN();
        }
        if (take(u"\\frac")) {
            const double above = atom();
            return above / atom();
        }
        if (take(u"\\sqrt"))
            return std::sqrt(atom());
        if (take(u"\\text{exp}"))
            return std::exp(atom());
        if (take(u"\\text{erfc}"))
            return std::erfc(atom());
        if (take(u"π"))
            return std::numbers::pi;
        const QString digits = QRegularExpression("^([0-9.]+|.)").match(rest_).captured();
        take(digits);
        return digits.front().isDigit() ? digits.toDouble() : qQNaN();
    }

    QString rest_;
};

} // namespace

class FormulasTest : public QObject {
    Q_OBJECT

private slots:
    void theNumbersPutInGiveTheCurves() {
        Workbench workbench;
        for (const char* box : {"10", "10,12,30", "2e-5", "3e7", "10,11,12,80,95,110"}) {
            for (const int order : {1, 5, 12}) {
                Scenario scenario;
                scenario.system.box = parseCellShape(box);
                scenario.system.charges = paperCharges(order == 5 ? 3 : 1);
                scenario.system.prefactor = order == 1 ? 1 : 332.06;
                scenario.method = {MeshSize{32, 32, 32}, order, 0.4 * scenario.system.box->edges.x};
                scenario.ewaldWaveCutoff = 50 / scenario.system.box->edges.x;
                scenario.alpha = 7.77 / scenario.system.box->edges.x;
                const EstimateReport report = estimateScenario(workbench, scenario);
                const std::vector<gui::CurveFormula> formulas = gui::formulasOf(report);
                QCOMPARE(formulas.size(), std::size_t{5});
                QCOMPARE(formulas[0].equations.back().value, report.chosen.real);
                QCOMPARE(formulas[1].equations.back().value, report.chosen.full);
                QCOMPARE(formulas[2].equations.empty(), !report.chosen.analytic);
                QCOMPARE(formulas[3].equations.back().value, report.chosen.total);
                for (const gui::CurveFormula& formula : formulas)
                    for (const gui::Equation& equation : formula.equations)
                        if (!equation.withNumbers.isEmpty()) // four digits go through steep functions
                            P3M_COMPARE_RELATIVE(FormulaCalculator(equation.withNumbers).sum(),
                                                 equation.value, 0.02);
            }
        }
    }

    void thePartsOfAFormulaStandWhereTheyShould() {
        const auto box = [](const char16_t* formula) { return gui::typeset(formula, 20); };
        const gui::MathBox plain = box(u"a");
        QVERIFY(box(u"a^2").ascent > plain.ascent && box(u"a^2").descent == plain.descent);
        QVERIFY(box(u"a_2").descent > plain.descent && box(u"a_2").ascent == plain.ascent);
        QCOMPARE(box(u"a_2^2").width, box(u"a^2").width);
        const gui::MathBox fraction = box(u"\\frac{a+b}{c}");
        QVERIFY(fraction.descent > 5 && fraction.width < box(u"a+b+c").width);
        for (const char16_t* around : {u"\\sqrt{\\frac{a+b}{c}}", u"\\left(\\frac{a+b}{c}\\right)",
                                       u"\\left[\\frac{a+b}{c}\\right]", u"\\sum_{m=0}^{P}\\frac{a+b}{c}"}) {
            const gui::MathBox whole = box(around);
            QVERIFY(whole.ascent > fraction.ascent && whole.descent >= fraction.descent);
            const QRectF claimed(-1, -whole.ascent - 1, whole.width + 2, whole.ascent + whole.descent + 2);
            QVERIFY(claimed.contains(whole.outline.boundingRect()));
        }
        QCOMPARE(gui::mathNumber(6.66e-6, 2), "6.7×10^{−6}");
    }

    void theViewFollowsTheSliders() {
        OpenView open;
        open.show("formulas");
        open.type("alpha-field", "0.5");
        const QVariantList realSpace = open.view().figure().table().rows.front();
        QVERIFY(realSpace[3].toString().contains("0.5^2·4^2"));
        P3M_COMPARE_RELATIVE(realSpace[4].toDouble(), 200 / std::sqrt(4e5) * std::exp(-4), 1e-12);
    }
};

P3M_TEST_SUITE(FormulasTest)

} // namespace p3m::test

#include "formulas_test.moc"
