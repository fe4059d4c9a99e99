#include "app/gui/views/method/pipeline_words.h"

#include "core/mesh/mesh_rules.h"

namespace p3m::gui {
namespace {

StepWords spreadWords(const Method& method) {
    const QString sentence =
        method.order == 1
            ? QString("Each charge goes wholly to its nearest mesh point.")
            : QString("Each charge is shared among its %1 × %1 × %1 nearest mesh points.").arg(method.order);
    return {sentence + (method.interlaced ? " This is the first of two interlaced meshes."
                                          : " From here on, the mesh knows only these numbers."),
            R"(ρ\left(\bold{r}_p\right) = \frac{1}{h^3}\sum_i q_i~W\left(\bold{r}_p − \bold{r}_i\right))",
            "(5)"};
}

StepWords influenceWords(const MeshRules& rules) {
    const QString sentence = "Each wave is multiplied by the influence function G, which turns charge into "
                             "potential. It damps short waves, and a larger α keeps more.";
    if (!rules.followsThePaper())
        return {sentence, R"(φ\left(\bold{k}\right) = G\left(\bold{k}\right)~ρ\left(\bold{k}\right))"};
    return {sentence,
            R"(G = \bold{D}·\sum_m U_m^2\bold{R}_m~/~\left(\left|\bold{D}\right|\sum_m U_m^2\right)^2)",
            "(8)"};
}

StepWords fieldWords(const MeshRules& rules) {
    if (rules.differentiatesAnalytically())
        return {"One FFT back gives the potential on the mesh. It is smooth, as if each charge were a cloud. "
                "This "
                "scheme needs no field there.",
                R"(φ = \text{FFT}^{−1}\left[\text{FFT}\left[ρ\right]·G\right])"};
    const bool papers = rules.differentiation == Differentiation::ik;
    return {
        "FFTs back give the field on the mesh, drawn here over its potential. Both are smooth, as if each "
        "charge were a cloud.",
        QString(R"(\bold{E} = \text{FFT}^{−1}\left[−%1·\text{FFT}\left[ρ\right]·G\right])")
            .arg(papers ? R"(i\bold{k})" : R"(\bold{D})"),
        papers ? "(7)" : ""};
}

StepWords forceWords(const MeshRules& rules) {
    const QString pairs = " Partners within the cutoff add the steep part, pair by pair.";
    if (rules.differentiatesAnalytically())
        return {"Each charge reads the potential's slope from the points that it touched." + pairs,
                R"(\bold{F}_i = −q_i\sum_p φ\left(\bold{r}_p\right)∇W\left(\bold{r}_i − \bold{r}_p\right))"};
    return {"Each charge reads the field back from the points that it touched." + pairs,
            R"(\bold{F}_i = q_i\sum_p\bold{E}\left(\bold{r}_p\right)W\left(\bold{r}_i − \bold{r}_p\right))",
            "(11)"};
}

} // namespace

QString labelOf(PipelineStep step) {
    constexpr std::array<const char*, pipelineStepNames.size()> labels{"Charges", "Spread", "Waves", "× G",
                                                                       "Field",   "Forces", "Error"};
    return labels[static_cast<std::size_t>(step)];
}

StepWords wordsOf(PipelineStep step, const PlaneSystem& system) {
    const MeshRules rules(system.method);
    switch (step) {
    case PipelineStep::charges:
        return {"Drag a charge, or the rim of its cloud."};
    case PipelineStep::spread:
        return spreadWords(system.method);
    case PipelineStep::spectrum:
        return {"An FFT takes the mesh apart into waves. The longest lie in the middle, and the shortest "
                "that the "
                "mesh can hold at the edge.",
                R"(\text{FFT}\left[ρ\right] = h^3\sum_p ρ\left(\bold{r}_p\right)e^{−i\bold{k}·\bold{r}_p})",
                "in (7)"};
    case PipelineStep::influence:
        return influenceWords(rules);
    case PipelineStep::field:
        return fieldWords(rules);
    case PipelineStep::forces:
        return forceWords(rules);
    case PipelineStep::error:
        break;
    }
    return {"The difference from the exact force. The shading is the error that a test charge would feel at "
            "each place.",
            R"(ΔF^2 = \frac{1}{N}\sum_i\left(\bold{F}_i − \bold{F}_i^{\text{exact}}\right)^2)", "(12)"};
}

} // namespace p3m::gui
