#include "tools/command/config/coverage.hpp"

#include <algorithm>

#include "report/fingerprint.hpp"
#include "tools/command/config/first_release.hpp"

namespace sharecheck {
namespace {

bool is_as_first_release_wrote(const Suppression* entry) {
    return !entry->rule.empty() && !entry->call.empty() && !entry->function.empty() && !entry->source.empty() &&
           entry->module.empty() && entry->caller.empty();
}

}  // namespace

std::vector<const Suppression*> Coverage::of(const Violation& violation) {
    if (suppressions_.empty()) return {};
    std::vector<const Suppression*> found;
    for (const std::size_t candidate : index_.candidates(violation))
        if (covers(suppressions_[candidate], violation)) found.push_back(&suppressions_[candidate]);
    if (!violation.callers_apart) return found;
    const Violation native = native_view(violation);
    if (!blamed_its_first_caller(native)) return found;
    const auto [inherited, is_first] = of_first_callers_.try_emplace(first_release_key(native));
    if (is_first) std::ranges::copy_if(found, std::back_inserter(inherited->second), is_as_first_release_wrote);
    return found.empty() ? inherited->second : found;
}

}  // namespace sharecheck
