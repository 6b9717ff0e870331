#include "language/passes/passes.h"

#include "language/ir/verifier.h"

namespace warren {

void runPasses(Model& model) {
    struct Pass {
        std::string_view name;
        void (*run)(Model&);
    };
    constexpr auto passes = std::to_array<Pass>({
        {"lower-reach", lowerReach},
        {"fold-constants", foldConstants},
        {"mark-restarts", markRestarts},
        {"analyse-effects", analyseEffects},
        {"find-subsets", findSubsets},
    });
    verify(model, "checking");
    for (const Pass& pass : passes) {
        pass.run(model);
        verify(model, pass.name);
    }
}

}  // namespace warren
