#include "core/forces/p3m.h"

#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"

namespace p3m {

ForcesAndEnergy p3mSum(const Configuration& configuration, const Method& method, double alpha,
                       const Interaction& interaction, const Job& job) {
    requireValid(configuration);
    requireValid(interaction);
    const std::vector<std::size_t> everyone = allIndices(configuration.size());
    ForcesAndEnergy sum = MeshSum(configuration, everyone, method, job.silent()).at(alpha, job.silent());
    addRealSpace(
        realSpaceSums(configuration, everyone, method.cutoff, std::array{RealSpaceRequest{alpha}}, job)
            .front(),
        sum);
    completeSum(configuration, interaction, alpha, everyone, sum);
    return sum;
}

} // namespace p3m
