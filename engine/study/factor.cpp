#include "study/factor.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "core/text.h"
#include "run/edit_text.h"

namespace warren {
namespace {

constexpr std::string_view rulesKey = "rules.";
constexpr std::size_t mostPermuted = 7;  // 5,040 orders

struct Decimal {
    std::int64_t digits = 0;
    int exponent = 0;
};

// The shortest that reads back as the number.
Decimal decimalOf(double number) {
    std::array<char, 32> buffer{};
    std::to_chars(buffer.begin(), buffer.end() - 1, number, std::chars_format::scientific);
    std::vector<std::string> parts = split(buffer.data(), 'e');
    const std::size_t point = parts[0].find('.');
    const auto decimals = static_cast<int>(point == std::string::npos ? 0 : parts[0].size() - point - 1);
    std::erase(parts[0], '.');
    return {std::stoll(parts[0]), std::stoi(parts[1]) - decimals};
}

}  // namespace

DecimalRange::DecimalRange(double from, double to, double step) {
    if (step == 0) throw InputError("its step is 0");
    if (from != to && (to > from) != (step > 0)) throw InputError("its step leads away from its end");
    std::array parts{decimalOf(from), decimalOf(to), decimalOf(step)};
    exponent_ = parts[2].exponent;
    for (const Decimal& part : parts) exponent_ = part.digits == 0 ? exponent_ : std::min(exponent_, part.exponent);
    for (Decimal& part : parts)
        for (; part.exponent > exponent_; --part.exponent, part.digits *= 10)
            if (std::abs(part.digits) > INT64_MAX / 40) throw InputError("its step is too small beside its ends");
    from_ = parts[0].digits;
    step_ = parts[2].digits;
    count_ = static_cast<std::uint64_t>((parts[1].digits - from_) / step_) + 1;
}

double DecimalRange::operator[](std::uint64_t number) const {
    return parseReal(fmt::format("{}e{}", from_ + static_cast<std::int64_t>(number) * step_, exponent_)).value_or(0);
}

std::vector<double> numbersOfRange(std::string_view name, std::string_view text) {
    std::vector<double> numbers;
    for (const std::string& part : split(text, ':')) {
        const std::optional<double> number = parseReal(trim(part));
        if (!number || numbers.size() == 3)
            throw InputError(
                fmt::format("'{}' is not a range of numbers for {}{}", text, name,
                            text.find(',') != std::string_view::npos ? "; write a point, not a comma" : ""));
        numbers.push_back(*number);
    }
    return numbers;
}

Factor::Factor(std::shared_ptr<const Model> model, std::string name, std::string_view values)
    : model_(std::move(model)), name_(std::move(name)), parameter_(findNamed(model_->parameters, name_)) {
    std::vector<std::string> names = namesOf(model_->parameters);
    names.emplace_back("order");
    for (const AgentType& agent : model_->agents) names.push_back(std::string(rulesKey) + agent.name);
    if (name_ == "seed" && !parameter_) throw InputError("seeds are varied by --seeds N");
    requireName("parameter", name_, names);
    if (values.empty())
        takeAll();
    else if (parameter_ && model_->parameters[*parameter_].choices.empty() &&
             values.find(':') != std::string_view::npos)
        takeRange(model_->parameters[*parameter_], numbersOfRange(name_, values));
    else
        takeList(values);
    if (!list_.empty()) count_ = list_.size();
}

void Factor::takeAll() {
    if (parameter_) {
        const Parameter& parameter = model_->parameters[*parameter_];
        list_ = parameter.choices;
        if (!list_.empty()) return;
        if (!parameter.bounded)
            throw InputError(fmt::format("the model gives {0} no range, so give it values, as in {0}=0:1:0.1", name_));
        return takeRange(parameter, {parameter.least, parameter.greatest});
    }
    if (name_ == "order") return list_.assign(orderNames.begin(), orderNames.end());
    const AgentType& agent = model_->agents[findNamed(model_->agents, name_.substr(rulesKey.size())).value()];
    const std::vector<std::string> rules = namesOf(agent.rules);
    if (rules.empty() || rules.size() > mostPermuted)
        throw InputError(
            fmt::format("{} has {} rules, and all the orders can be tried only of 1 to {}; list some, as in {}=a,b/b,a",
                        agent.name, rules.size(), mostPermuted, name_));
    const auto written = [&](const std::string& rule) { return std::ranges::find(rules, rule); };
    std::vector<std::string> order = rules;
    do list_.push_back(join(order, ","));
    while (std::ranges::next_permutation(order, {}, written).found);
}

void Factor::takeRange(const Parameter& parameter, const std::vector<double>& ends) {
    std::tie(low_, high_) = std::pair(ends[0], ends[1]);
    try {
        if (ends.size() == 3 || parameter.type == intType)
            count_ = range_.emplace(low_, high_, ends.size() == 3 ? ends[2] : low_ <= high_ ? 1 : -1).count();
    } catch (const InputError& error) {
        throw InputError(fmt::format("the range of {} is wrong: {}", name_, error.what()));
    }
    for (const std::string& value : {valueAtShare(0), valueAtShare(1), count_ > 1 ? valueAt(1) : valueAtShare(0)})
        editFor(value);
}

void Factor::takeList(std::string_view values) {
    std::set<std::string> seen;
    for (const std::string& value : split(values, name_.starts_with(rulesKey) ? '/' : ',')) {
        const std::string text = describe(*model_, editFor(std::string(trim(value))));
        list_.push_back(text.substr(text.find('=') + 1));
        if (!seen.insert(text).second) throw InputError(fmt::format("{} is listed twice", text));
    }
}

std::string Factor::valueAt(std::uint64_t number) const {
    return range_ ? formatReal((*range_)[number]) : list_[number];
}

std::string Factor::valueAtShare(double share) const {
    if (count_ == 0) return formatReal(std::lerp(low_, high_, share));
    return valueAt(std::min(count_ - 1, static_cast<std::uint64_t>(share * static_cast<double>(count_))));
}

Edit Factor::editFor(const std::string& value) const { return parseEdit(*model_, name_, value); }

}  // namespace warren
