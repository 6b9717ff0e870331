// A value on the heap, so that a type can hold one of itself. Copying it copies what it holds.
#pragma once

#include <memory>

namespace warren::ir {

template <class T>
class Box {
public:
    Box(T value) : held_(std::make_unique<T>(std::move(value))) {}
    Box(const Box& other) : Box(*other) {}
    Box(Box&&) noexcept = default;
    Box& operator=(Box other) noexcept {
        held_.swap(other.held_);
        return *this;
    }
    ~Box() = default;

    T& operator*() { return *held_; }
    const T& operator*() const { return *held_; }
    T* operator->() { return held_.get(); }
    const T* operator->() const { return held_.get(); }

private:
    std::unique_ptr<T> held_;
};

}  // namespace warren::ir
