// Tries one API: runs the probe bare and then under `sharecheck run`, and has the runs judged. One thread.
#pragma once

#include <chrono>

#include "tools/command/doctor/checks.hpp"
#include "tools/command/launch/session.hpp"

namespace sharecheck::doctor {

struct Examination {
    std::string api;
    ProbeOutput bare;           // Names the driver, or what is lacking.
    std::vector<Check> checks;  // Empty when the API was not found.
};

class Examiner {
public:
    // The limit is for each run. Throws UsageError when the command has no probe with it.
    Examiner(const std::filesystem::path& command, std::chrono::seconds limit);

    // `api` is as the probe names it. Throws when the probe does not start at all.
    Examination examine(const std::string& api);

private:
    enum class Layer : bool { without, with };
    Trial run_probe(const Examination& so_far, const char* mode, Layer layer);

    std::chrono::seconds limit_;
    std::string command_, probe_;
    TemporaryFolder folder_;
    unsigned runs_ = 0;
};

}  // namespace sharecheck::doctor
