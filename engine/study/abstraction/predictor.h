// Predicts how some correlated values change in a step, from the values alone. They move together, so one number says
// how far along their common course they are. A learner finds a few functions of that number, and each change is a
// weighted sum of those. The weights come from least squares, so a sum that the values conserve stays conserved.
#pragma once

#include <Eigen/Core>
#include <functional>

#include "core/rng.h"

namespace warren {

// Gives a row of features for each input. The last is 1.
using Features = std::function<Eigen::MatrixXd(const Eigen::VectorXd& inputs)>;

// What a learner is to fit: a row of changes for each input.
struct Examples {
    Eigen::MatrixXd weightsFor(const Eigen::MatrixXd& features) const;

    // The squared error that is left; infinite if a feature is not finite.
    double misfitOf(const Eigen::MatrixXd& features) const;

    Eigen::VectorXd inputs;
    Eigen::MatrixXd changes;
};

using Learner = Features (*)(const Examples& examples, Rng& rng);

// The hidden layer of a small neural network, by gradient descent.
Features trainNetwork(const Examples& examples, Rng& rng);

// Two formulas, by genetic programming.
Features evolveFormulas(const Examples& examples, Rng& rng);

class Predictor {
public:
    // `course` has a row of values for each step. An error in a value counts as a share of its scale.
    Predictor(const Eigen::MatrixXd& course, const Eigen::RowVectorXd& scales, Learner learner, Rng& rng);

    // Never more than a few times the greatest that it has seen.
    Eigen::RowVectorXd changeAt(const Eigen::RowVectorXd& values) const;

private:
    Eigen::RowVectorXd middle_, greatest_;
    Eigen::VectorXd direction_;
    Features features_;
    Eigen::MatrixXd weights_;
};

}  // namespace warren
