// Indented C text. Every name in it is made here or by the printers: nothing that a model's author wrote gets in.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace warren {

class Writer {
public:
    explicit Writer(std::string prefix = "t") : prefix_(std::move(prefix)) {}

    template <class... Arguments>
    void line(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
        text_.append(depth_ * 2, ' ').append(fmt::format(pattern, std::forward<Arguments>(arguments)...)) += '\n';
    }

    // A line that ends by opening a block.
    template <class... Arguments>
    void open(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
        line("{} {{", fmt::format(pattern, std::forward<Arguments>(arguments)...));
        ++depth_;
    }
    void otherwise() {
        --depth_;
        open("}} else");
    }
    void close(std::string_view after = "") {
        --depth_;
        line("}}{}", after);
    }

    std::string freshName() { return prefix_ + std::to_string(names_++); }

    // Names a value, so that it is computed once and here.
    std::string bind(std::string_view type, std::string_view value) {
        std::string name = freshName();
        line("const {} {} = {};", deducesTypes ? "auto" : type, name, value);
        return name;
    }

    void paste(std::string_view text) { text_ += text; }
    const std::string& text() const { return text_; }

    bool deducesTypes = false;  // for code whose values are vectors

private:
    std::string prefix_, text_;
    std::size_t depth_ = 0, names_ = 0;
};

}  // namespace warren
