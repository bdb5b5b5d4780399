// Which rule a hazard breaks, and how badly. A pure function of one table, which docs/objects.md repeats.
#pragma once

#include <optional>

#include "rules/catalogue.hpp"
#include "rules/objects/history/access.hpp"

namespace sharecheck {

// What the two accesses touch.
enum class Data : std::uint8_t { pixels, bytes, parameters, code, uniforms, list };

struct Circumstances {
    HazardKind kind = HazardKind::read_after_write;
    Order order = Order::unflushed;
    Data data = Data::bytes;
    bool proven = false;
    bool same_thread = false;
    bool new_store = false;  // The later access gives one.
    bool es = false;         // The later access is in OpenGL ES.
};

struct Verdict {
    Rule rule{};
    Severity severity = Severity::note;

    bool operator==(const Verdict&) const = default;
};

// Empty for what is legal, or safe on every driver.
std::optional<Verdict> judge(const Circumstances& circumstances);

}  // namespace sharecheck
