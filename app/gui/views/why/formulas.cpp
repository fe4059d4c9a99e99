#include "app/gui/views/why/formulas.h"

#include "app/gui/views/base/typesetter.h"
#include "app/gui/widgets/text.h"
#include "core/estimate/analytic.h"
#include "core/estimate/real_space.h"
#include "core/mesh/mesh_rules.h"
#include "core/teaching/mesh_response.h"
#include "core/workbench/scenario_edits.h"

namespace p3m::gui {
namespace {

/// A number that may take a power.
QString mathBase(double value) {
    const QString text = mathNumber(value);
    return text.contains('^') ? R"(\left()" + text + R"(\right))" : text;
}

class FormulaWriter {
public:
    FormulaWriter(const Ensemble& ensemble, const Method& method, const EstimatePoint& point)
        : ensemble_(ensemble), method_(method), point_(point),
          strength_(ensemble_.prefactor == 1 ? "Q^2" : "C~Q^2"),
          strengthValue_((ensemble_.prefactor == 1 ? "" : mathNumber(ensemble_.prefactor) + "·") +
                         mathNumber(ensemble_.charges.squares)),
          count_(mathNumber(ensemble_.charges.charged)), volume_(mathNumber(ensemble_.cell.volume())) {}

    CurveFormula realSpace() const {
        const QString scale = ensemble_.prefactor == 1 ? "" : " C is the Coulomb prefactor.";
        return {"Cutoff error (Kolafa and Perram)",
                Role::real,
                {{R"(ΔF_\text{real})",
                  QString(R"(\frac{2~%1}{\sqrt{N~r~V}}~\text{exp}\left(−α^2 r^2\right))").arg(strength_),
                  QString(R"(\frac{2·%1}{\sqrt{%2·%3·%4}}~\text{exp}\left(−%5^2·%6^2\right))")
                      .arg(strengthValue_, count_, mathNumber(method_.cutoff), volume_,
                           mathBase(point_.alpha), mathBase(method_.cutoff)),
                  point_.real}},
                "N charges with Q² = Σq² fill a volume V, and r is the cutoff." + scale};
    }

    CurveFormula full() const {
        const MeshRules rules(method_);
        const bool papers = rules.followsThePaper();
        const QString sum =
            papers
                ? R"(\frac{1}{V^2}\sum_\bold{k}\left[\sum_m\bold{R}_m^2 − \frac{\left(\bold{D}·\sum_m U_m^2)"
                  R"(\bold{R}_m\right)^2}{\bold{D}^2~S^2}\right])"
                : R"(\frac{1}{V^2}\sum_{\bold{k},m}\left[\left(G\bold{D}U_m^2 − \bold{R}_m\right)^2)"
                  R"( + G^2\bold{D}^2U_m^2\left(S − U_m^2\right)\right])";
        QString note =
            "χ² is the mean square error between two unit charges, which the paper writes as Q/V. "
            "The sum runs over the mesh's waves k and their aliases m. R is the true long-range force, "
            "U the transform of the assignment function, S the sum of U² over m, and D the derivative.";
        if (!papers)
            note += " G is the influence function.";
        if (method_.interlaced)
            note += " With interlacing, S has only the aliases of m's parity.";
        if (rules.keepsSelfForce())
            note += " The value includes the force that a charge exerts on itself.";
        return fromPairError("Mesh error, full estimate (Hockney and Eastwood)", Role::reciprocal, "mesh",
                             sum, {}, point_.full, note);
    }

    CurveFormula analytic() const {
        const QString title = "Mesh, analytic estimate (Deserno and Holm)";
        if (!point_.analytic)
            return {title, Role::analytic, {}, "It exists only for plain ik in a cell with right angles."};
        QStringList terms;
        QString factors;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double product = point_.alpha * ensemble_.cell.edge(axis) / method_.mesh[axis];
            const double series = analyticSeries(method_.order, product);
            terms << mathNumber(std::pow(product, 2 * method_.order) * series, 3);
            factors = QString("%1^{%2}·%3")
                          .arg(mathBase(product), QString::number(2 * method_.order), mathNumber(series));
        }
        const bool oneSpacing = terms.count(terms.front()) == 3;
        QString note = "h is the mesh spacing and P the order. The coefficients a are the paper's Table II.";
        if (!oneSpacing)
            note += " The three axes are averaged, each with its own h.";
        if (!point_.analyticInRange)
            note += " Here hα is 1 or more, so the series does not hold.";
        return fromPairError(
            title, Role::analytic, "analytic",
            R"(\frac{\sqrt{2π}~α}{V}\left(hα\right)^{2P}\sum_{m=0}^{P−1}a_m\left(hα\right)^{2m})",
            QString(R"(\frac{\sqrt{2π}·%1}{%2}·%3)")
                .arg(mathNumber(point_.alpha), volume_,
                     oneSpacing ? factors : R"(\frac{)" + terms.join(" + ") + "}{3}"),
            *point_.analytic, note);
    }

    CurveFormula ewald(double waveCutoff) const {
        const QString pattern =
            R"(\frac{4\sqrt{2π}%4%1}{%2}~\text{erfc}\left(\frac{%3}{\sqrt{2}%4%1}\right))";
        return fromPairError("Plain Ewald sum, reciprocal part", Role::ewald, "Ewald",
                             pattern.arg("α", "V", R"(k_\text{c})", "~"),
                             pattern.arg(mathNumber(point_.alpha), volume_, mathNumber(waveCutoff), "·"),
                             ewaldReciprocalError(ensemble_, waveCutoff, point_.alpha),
                             "Waves beyond the k cutoff are dropped, and there is no mesh.");
    }

    CurveFormula total() const {
        return {"Total",
                Role::total,
                {{"ΔF", R"(\sqrt{ΔF_\text{real}^2 + ΔF_\text{mesh}^2})",
                  QString(R"(\sqrt{%1^2 + %2^2})").arg(mathBase(point_.real), mathBase(point_.full)),
                  point_.total}},
                "The two errors are independent, so their squares add."};
    }

    /// How the errors of a slab follow from these, which are those of its padded cell.
    std::vector<CurveFormula> slab(const EstimatePoint& own) const {
        const auto crowded = [](const QString& name, double periodic, double value) {
            return Equation{QString(R"(ΔF_\text{%1}^\text{slab})").arg(name),
                            QString(R"(s_\text{%1}~ΔF_\text{%1})").arg(name),
                            periodic > 0 ? mathNumber(value / periodic) + "·" + mathNumber(periodic) : "",
                            value};
        };
        return {
            {"In the slab",
             Role::total,
             {crowded("real", point_.real, own.real), crowded("mesh", point_.full, own.full)},
             "The formulas above are for the padded cell, filled evenly and periodic. In the slab a "
             "charge has another density of neighbours, which the factors s allow for."},
            {"Image layers",
             Role::layers,
             {{R"(ΔF_\text{layers})",
               QString(R"(\frac{4π%1}{A}\sqrt{\frac{\left(Q^2\right)^2 − Q^4}{N}\sum_\bold{k}w^2~p})")
                   .arg(ensemble_.prefactor == 1 ? "" : "~C"),
               {},
               own.layers}},
             "A is the slab's area, Q⁴ = Σq⁴, and k are the waves in its plane that ELC leaves. w falls as "
             "exp(−k·gap), and p is the share that the slab's own height lets through."},
            {"Total",
             Role::total,
             {{"ΔF",
               R"(\sqrt{\left(ΔF_\text{real}^\text{slab}\right)^2 + \left(ΔF_\text{mesh}^\text{slab}\right)^2 + ΔF_\text{layers}^2})",
               QString(R"(\sqrt{%1^2 + %2^2 + %3^2})")
                   .arg(mathBase(own.real), mathBase(own.full), mathBase(own.layers)),
               own.total}},
             "The three errors are independent, so their squares add."}};
    }

private:
    CurveFormula fromPairError(const QString& title, Role role, const QString& name, const QString& formula,
                               const QString& withNumbers, double error, const QString& note) const {
        const double chiSquared = squared(error / ensemble_.forceErrorOf(ensemble_.cell.volume()));
        return {title,
                role,
                {{"χ^2", formula, withNumbers, chiSquared},
                 {R"(ΔF_\text{)" + name + "}", strength_ + R"(\sqrt{\frac{χ^2}{N}})",
                  strengthValue_ + QString(R"(\sqrt{\frac{%1}{%2}})").arg(mathNumber(chiSquared), count_),
                  error}},
                note};
    }

    Ensemble ensemble_;
    Method method_;
    EstimatePoint point_;
    QString strength_;
    QString strengthValue_;
    QString count_;
    QString volume_;
};

} // namespace

std::vector<CurveFormula> formulasOf(const EstimateReport& report) {
    const auto [ensemble, method] = paddedAndPeriodic(report.system.ensemble, report.method);
    const bool isSlab = report.method.slab.has_value();
    const FormulaWriter writer(ensemble, method,
                               isSlab ? ErrorCurve(ensemble, method).at(report.chosen.alpha) : report.chosen);
    std::vector<CurveFormula> formulas{writer.realSpace(), writer.full(), writer.analytic()};
    for (const CurveFormula& last : isSlab ? writer.slab(report.chosen) : std::vector{writer.total()})
        formulas.push_back(last);
    if (report.scenario.ewaldWaveCutoff)
        formulas.push_back(FormulaWriter(report.system.ensemble, report.method, report.chosen)
                               .ewald(*report.scenario.ewaldWaveCutoff));
    return formulas;
}

} // namespace p3m::gui
