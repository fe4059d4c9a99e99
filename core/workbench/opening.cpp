#include "core/workbench/opening.h"

#include "core/support/input_error.h"

namespace p3m {

FileKind kindOfFile(const std::filesystem::path& path) {
    if (isExplorationFile(path))
        return FileKind::savedWork;
    return engineOfRun(path) ? FileKind::run : FileKind::snapshot;
}

Exploration openExploration(Workbench& workbench, const std::filesystem::path& path, Exploration start,
                            const SnapshotSource& additions, const Job& job) {
    const FileKind kind = kindOfFile(path);
    if (kind == FileKind::savedWork)
        return loadExploration(path);
    SnapshotSource& source = start.scenario.system.snapshot.emplace(additions);
    source.run.clear();
    (kind == FileKind::run ? source.run : source.path) = path;
    start.scenario = withRunSettings(workbench, start.scenario, job);
    return start;
}

Scenario withRunSettings(Workbench& workbench, Scenario scenario, const Job& job) {
    if (!scenario.system.snapshot || scenario.system.snapshot->run.empty())
        return scenario;
    const std::shared_ptr<const Run> run = workbench.inspect(scenario.system, job).run;
    scenario.system.epsilon = run->epsilon;
    scenario.system.periodicity = run->slab ? Periodicity::xy : Periodicity::xyz;
    scenario.method.adopt(run->method);
    scenario.method.engine = run->engine;
    // The engine's influence function must not outlast the choice of that engine.
    scenario.method.influence = Influence::standard;
    scenario.alpha = run->alpha;
    if (run->isPlainEwald) { // it has no mesh, so one that suits the cell stands in
        scenario.method.mesh.reset();
        scenario.alpha.reset();
    }
    return scenario;
}

} // namespace p3m
