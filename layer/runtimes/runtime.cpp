#include "layer/runtimes/runtime.hpp"

#include <set>
#include <tuple>
#include <vector>

#include "layer/layer.hpp"
#include "layer/runtimes/hooked.hpp"
#include "layer/runtimes/java.hpp"
#include "layer/runtimes/python.hpp"

namespace sharecheck {

const ScriptFunction& script_function(std::string_view language, std::string_view name, std::string_view file) {
    constexpr auto by_text = [](const ScriptFunction& one, const ScriptFunction& other) {
        return std::tie(one.name, one.file, one.language) < std::tie(other.name, other.file, other.language);
    };
    // That lock is held across a fork.
    const std::lock_guard guard(Layer::get().sink.stacks.lock);
    static auto& functions = *new std::set<ScriptFunction, decltype(by_text)>;
    return *functions.insert({std::string(language), std::string(name), std::string(file)}).first;
}

std::span<Runtime* const> runtimes() {
    static const auto& all = *new std::vector<Runtime*>{&python_runtime(), &java_runtime(), &hooked_runtime()};
    return all;
}

}  // namespace sharecheck
