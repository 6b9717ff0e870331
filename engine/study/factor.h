// One thing that a sweep varies, and its values. They are worked out when asked for, so there can be any number.
#pragma once

#include "run/edits.h"

namespace warren {

// Decimal arithmetic, so that 0.1 to 0.3 by 0.1 is exactly the three numbers that one would type.
class DecimalRange {
public:
    // Throws InputError.
    DecimalRange(double from, double to, double step);

    std::uint64_t count() const { return count_; }
    double operator[](std::uint64_t number) const;

private:
    std::int64_t from_ = 0, step_ = 0;  // times 10^exponent_
    int exponent_ = 0;
    std::uint64_t count_ = 0;
};

class Factor {
public:
    // `name` is a parameter, `order` or rules.TYPE. `values` is FROM:TO:STEP, FROM:TO, a list, or empty for all that it
    // can have. Throws InputError, also for a value that it cannot have.
    Factor(std::shared_ptr<const Model> model, std::string name, std::string_view values);

    const std::string& name() const { return name_; }

    // 0 for an interval of reals.
    std::uint64_t count() const { return count_; }
    bool isList() const { return !list_.empty(); }

    // A value as `--at` would take it: one of the count, or the one at a share of the way through them all.
    std::string valueAt(std::uint64_t number) const;
    std::string valueAtShare(double share) const;

    Edit editFor(const std::string& value) const;

private:
    void takeAll();
    void takeRange(const Parameter& parameter, const std::vector<double>& ends);
    void takeList(std::string_view values);

    std::shared_ptr<const Model> model_;
    std::string name_;
    std::optional<std::size_t> parameter_;
    std::vector<std::string> list_;
    std::optional<DecimalRange> range_;
    double low_ = 0, high_ = 0;
    std::uint64_t count_ = 0;
};

// The two or three numbers of FROM:TO:STEP. Throws InputError.
std::vector<double> numbersOfRange(std::string_view name, std::string_view text);

}  // namespace warren
