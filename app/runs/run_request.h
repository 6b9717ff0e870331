// A run as it was asked for, in the words of the flags of `warren-cli run`, and the way that its asker is told things.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace warren {

struct Model;

// Values are as they were typed. They are parsed by the same code as edits in the window, which gives the same
// messages.
struct RunRequest {
    std::string model;                     // a bundled name, a model's file or a saved run
    std::shared_ptr<const Model> checked;  // in place of that
    std::string steps = "100", from{};
    std::optional<std::string> seed{}, precision{};
    std::string preset{}, order{}, structure{}, partition{}, depth{}, backend{}, device{}, threads{}, maxAgents{};
    std::vector<std::string> set{}, rules{}, at{}, load{}, loadGrid{};
    std::string columns{};
};

// What the user should know, though it stops nothing. Diagnostics name their own file and line.
enum class Remark : std::uint8_t { Note, Warning, Diagnostics };
using Tell = std::function<void(Remark kind, const std::string& text)>;

}  // namespace warren
