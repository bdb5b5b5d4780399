// Finds the suppressions of each finding in turn. One thread at a time.
#pragma once

#include <map>

#include "tools/command/config/suppression_index.hpp"

namespace sharecheck {

class Coverage {
public:
    Coverage() = default;
    // They must outlive this.
    explicit Coverage(std::span<const Suppression> suppressions) : suppressions_(suppressions) {}

    // In the order of the configuration.
    std::vector<const Suppression*> of(const Violation& violation);

private:
    std::span<const Suppression> suppressions_;
    SuppressionIndex index_{suppressions_};
    // An entry that release 0.1.0 generated for a wrapper names its first caller, and stood for the others too.
    std::map<std::string, std::vector<const Suppression*>> of_first_callers_;
};

}  // namespace sharecheck
