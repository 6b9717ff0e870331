// A network with one input, a few hidden units and a direct link from the input to each output. Each round solves for
// the output weights, and then moves the hidden units down the gradient.
#include "study/abstraction/predictor.h"

namespace warren {
namespace {

constexpr Eigen::Index hiddenUnits = 3;
constexpr int trainingRounds = 25;

// Least squares prefers small weights, so this has the hidden units fit only what a straight line cannot.
constexpr double directGain = 30;

struct HiddenLayer {
    // A sigmoid that needs only a square root, which every machine rounds alike.
    Eigen::MatrixXd operator()(const Eigen::VectorXd& inputs) const {
        Eigen::MatrixXd features(inputs.size(), hiddenUnits + 2);
        for (Eigen::Index unit = 0; unit < hiddenUnits; ++unit) {
            const Eigen::ArrayXd sum = inputs.array() * weights(unit, 0) + weights(unit, 1);
            features.col(unit) = sum / (1 + sum.square()).sqrt();
        }
        features.col(hiddenUnits) = directGain * inputs;
        features.col(hiddenUnits + 1).setOnes();
        return features;
    }

    Eigen::MatrixXd gradient(const Examples& examples) const {
        const Eigen::MatrixXd features = (*this)(examples.inputs), outputs = examples.weightsFor(features);
        const Eigen::MatrixXd errors = features.lazyProduct(outputs) - examples.changes;
        const Eigen::MatrixXd blame = errors.lazyProduct(outputs.transpose());
        Eigen::MatrixXd slopes(hiddenUnits, 2);
        for (Eigen::Index unit = 0; unit < hiddenUnits; ++unit) {
            const Eigen::ArrayXd room = (1 - features.col(unit).array().square()).max(0);
            const Eigen::ArrayXd passed = blame.col(unit).array() * room * room.sqrt();
            slopes.row(unit) << (passed * examples.inputs.array()).sum(), passed.sum();
        }
        return slopes;
    }

    Eigen::MatrixXd weights{hiddenUnits, 2};  // and biases
};

}  // namespace

Features trainNetwork(const Examples& examples, Rng& rng) {
    HiddenLayer layer;
    for (double& weight : layer.weights.reshaped()) weight = 0.5 * rng.normal();
    double misfit = examples.misfitOf(layer(examples.inputs)), stride = 0.1;
    for (int round = 0; round < trainingRounds; ++round) {
        const HiddenLayer moved{layer.weights - stride * layer.gradient(examples).normalized()};
        const double left = examples.misfitOf(moved(examples.inputs));
        stride *= left < misfit ? 1.2 : 0.5;
        if (left < misfit) std::tie(layer, misfit) = std::tie(moved, left);
    }
    return layer;
}

}  // namespace warren
