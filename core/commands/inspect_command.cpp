#include "core/commands/invocation.h"
#include "core/output/notes.h"
#include "core/output/report_json.h"
#include "core/output/report_text.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

namespace p3m {
namespace {

std::string inspectionText(const Inspection& inspection, const std::optional<Inhomogeneity>& structure) {
    std::string text = textOf(inspection);
    if (!inspection.typeNames.empty()) {
        constexpr std::size_t mostShown = 20;
        std::string names;
        for (std::size_t type = 0; type < std::min(inspection.typeNames.size(), mostShown); ++type)
            names += (type == 0 ? "" : " ") + inQuotes(inspection.typeNames[type]);
        text += labelledLine("Types", names + (inspection.typeNames.size() > mostShown ? " and more" : ""));
    }
    if (!structure)
        return text;
    return text + "\nAgainst a random system, where each is 1:\n" +
           labelledLine("  " + formatNumber(structure->pairsWithinRadius),
                        "close pairs; more of them raise the mesh error") +
           labelledLine("  " + formatNumber(structure->densityContrast),
                        "variance of the density; higher for slabs and clusters") +
           labelledLine("  " + formatNumber(structure->longWaveStructure),
                        "S(k) of the longest waves; lower where charges screen each other") +
           "p3mx validate measures what this does to the error.\n";
}

Answer runInspect(Invocation& invocation) {
    const SystemSettings& system = invocation.scenario.system;
    if (!system.snapshot)
        throw InputError("inspect needs a run or a snapshot FILE.");
    Workbench& workbench = invocation.workbench;
    workbench.frameCount(system, invocation.job);
    const Inspection inspection = workbench.inspect(system, invocation.job);
    std::optional<Inhomogeneity> structure;
    if (inspection.cell && inspection.charges && inspection.charges->charged > 0)
        structure = workbench.inhomogeneity(system, invocation.job);
    const std::vector<std::string> warnings = describe(notesOf(inspection));

    Json json{{"system", jsonOf(inspection)},
              {"types", inspection.typeNames},
              {"inhomogeneity", nullptr},
              {"warnings", warnings},
              {"notes", notesJson(notesOf(inspection))}};
    if (inspection.run)
        json["run"] = jsonOf(*inspection.run, 1);
    if (structure)
        json["inhomogeneity"] = {{"close_pairs", structure->pairsWithinRadius},
                                 {"density_contrast", structure->densityContrast},
                                 {"long_wave_structure", structure->longWaveStructure},
                                 {"lattice_order", structure->latticeOrder}};
    return {invocation.request.wantsJson ? printed(json) : "",
            invocation.request.wantsText ? inspectionText(inspection, structure) : "", "", warnings};
}

} // namespace

Command inspectCommand() {
    return {"inspect",
            "What was read from a snapshot, and how inhomogeneous it is",
            "  p3mx inspect run.lammpstrj --frame -1\n"
            "  p3mx inspect water.xyz --box 20 --type-charges O:-0.8476,H:0.4238 --json",
            {},
            runInspect,
            {generatorGroup, methodGroup, errorGroup, "--csv", "--epsilon", "--frames"}};
}

} // namespace p3m
