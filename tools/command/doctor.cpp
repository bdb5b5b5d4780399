// `sharecheck doctor`: tries sharecheck on this machine's own drivers, with a program whose mistakes are known.
#include <algorithm>

#include "tools/command/console.hpp"
#include "tools/command/doctor/text.hpp"
#include "tools/command/launch/child.hpp"
#include "tools/command/subcommands.hpp"

namespace sharecheck {

int run_doctor(const DoctorOptions& options) {
    using namespace doctor;
#ifdef _WIN32
    const auto apis = {"wgl", "egl"};
#else
    const auto apis = {"egl", "glx"};
#endif
    Examiner examiner{own_program(), std::chrono::seconds(options.time_limit)};
    std::vector<Examination> examinations;
    bool has_tried = false, has_failed = false;
    for (const char* api : apis) {
        const Examination& examination = examinations.emplace_back(examiner.examine(api));
        write_to(Stream::out, examination_text(examination));
        has_tried |= !examination.checks.empty();
        has_failed |= std::ranges::count(examination.checks, Check::Result::failed, &Check::result) > 0;
    }
    const std::string verdict = has_failed  ? "A check has failed."
                                : has_tried ? "sharecheck works with each API that was found."
                                            : "No API was found, so nothing was tried. Install a graphics driver.";
    write_to(Stream::out, verdict + "\n\nTo report a bug, paste this:\n\n" +
                              bug_report_text(describe_machine(), examinations, find_identity()));
    return has_failed ? exit_findings : has_tried ? exit_clean : exit_could_not_check;
}

}  // namespace sharecheck
