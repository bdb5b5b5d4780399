// What the layer is asked to do on purpose, so that hidden bugs show. A plain value that a session's file can hold.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sharecheck::session {

struct Provocations {
    std::uint32_t seed = 0;  // Of the delays.
    bool distinct_names = false, shake = false;

    std::optional<std::uint32_t> shake_seed() const { return shake ? std::optional(seed) : std::nullopt; }
};

// Decimal digits only, so that a seed always reads as it is printed.
inline std::optional<std::uint32_t> parse_seed(std::string_view text) {
    std::uint32_t seed = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(seed) : std::nullopt;
}
inline constexpr const char* seed_range = "must be a number from 0 to 4294967295";

// What the environment asks for. The command and the layer both read it.
struct ProvocationVariables {
    // `read` gives a variable's value, or an empty string.
    explicit ProvocationVariables(std::string (*read)(const char*)) {
        const auto is_on = [&](const char* name) {
            const std::string value = read(name);
            if (!value.empty() && value != "0" && value != "1")
                complaints.push_back(name + std::string(" must be 0 or 1"));
            return value == "1";
        };
        distinct_names = is_on("SHARECHECK_DISTINCT_NAMES");
        shake = is_on("SHARECHECK_SHAKE");
        const std::string text = read("SHARECHECK_SEED");
        seed = parse_seed(text);
        if (!seed && !text.empty()) complaints.push_back(std::string("SHARECHECK_SEED ") + seed_range);
    }

    bool distinct_names = false, shake = false;
    std::optional<std::uint32_t> seed;
    std::vector<std::string> complaints;
};

}  // namespace sharecheck::session
