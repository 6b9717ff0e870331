#include "study/abstraction/predictor.h"

#include <Eigen/Cholesky>

namespace warren {
namespace {

// Keeps features that are nearly alike from getting huge, opposite weights. The last, the constant, is spared.
constexpr double ridge = 1e-5;
constexpr double mostGrowth = 4;

}  // namespace

Eigen::MatrixXd Examples::weightsFor(const Eigen::MatrixXd& features) const {
    Eigen::MatrixXd products = features.transpose().lazyProduct(features);
    products.diagonal().head(features.cols() - 1).array() += ridge * static_cast<double>(features.rows());
    return products.ldlt().solve(features.transpose().lazyProduct(changes));
}

double Examples::misfitOf(const Eigen::MatrixXd& features) const {
    const double misfit = (features.lazyProduct(weightsFor(features)) - changes).squaredNorm();
    return std::isfinite(misfit) ? misfit : HUGE_VAL;
}

Predictor::Predictor(const Eigen::MatrixXd& course, const Eigen::RowVectorXd& scales, Learner learner, Rng& rng)
    : middle_(course.colwise().mean()) {
    const Eigen::Index steps = course.rows() - 1;
    const Eigen::MatrixXd changes = course.bottomRows(steps) - course.topRows(steps);
    greatest_ = mostGrowth * changes.cwiseAbs().colwise().maxCoeff();

    // Along the course, the input goes from about -1 to 1.
    const Eigen::RowVectorXd travelled = (course.row(steps) - course.row(0)).cwiseQuotient(scales);
    direction_ = 2 * travelled.cwiseQuotient(scales).transpose() / std::max(travelled.squaredNorm(), 1e-30);
    Examples examples{(course.topRows(steps).rowwise() - middle_).lazyProduct(direction_),
                      changes.array().rowwise() / scales.array()};
    examples.changes /= std::max(examples.changes.cwiseAbs().maxCoeff(), 1e-300);
    features_ = learner(examples, rng);
    weights_ = Examples{examples.inputs, changes}.weightsFor(features_(examples.inputs));
}

Eigen::RowVectorXd Predictor::changeAt(const Eigen::RowVectorXd& values) const {
    const Eigen::RowVectorXd change = features_((values - middle_).lazyProduct(direction_)).lazyProduct(weights_);
    if (!change.allFinite()) return Eigen::RowVectorXd::Zero(values.size());
    return change.cwiseMin(greatest_).cwiseMax(-greatest_);
}

}  // namespace warren
