// From /proc. The command is a subreaper, so orphans stay in its tree.
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <set>
#include <sstream>

#include "session/executable.hpp"
#include "session/process_status.hpp"
#include "session/variables.hpp"
#include "tools/command/launch/process_tree.hpp"

namespace sharecheck {
namespace {

std::string proc_path(std::uint32_t pid, const char* file) { return "/proc/" + std::to_string(pid) + '/' + file; }

// Empty when the process is gone, or is not ours to look into.
std::string proc_text(std::uint32_t pid, const char* file) {
    std::ostringstream text;
    text << std::ifstream(proc_path(pid, file)).rdbuf();
    return text.str();
}

// The fields of proc_pid_stat(5) that are needed.
struct ProcessStatus {
    std::string name;
    char state = 'X';
    std::uint32_t parent = 0, session = 0, threads = 0;
    std::string stack_start;  // It moves with each exec.

    // The first thread may have ended before the others.
    bool has_ended() const { return (state == 'Z' || state == 'X') && threads <= 1; }
};

std::optional<ProcessStatus> status_of(std::uint32_t pid) {
    const std::string text = proc_text(pid, "stat");
    using Field = session::StatusField;
    const std::string_view state = field_of(text, Field::state);
    if (state.empty()) return std::nullopt;
    const auto natural = [&](Field field) { return session::number_in<std::uint32_t>(text, field); };
    return ProcessStatus{std::string(field_of(text, Field::name)),
                         state[0],
                         natural(Field::parent),
                         natural(Field::session),
                         natural(Field::threads),
                         std::string(field_of(text, Field::stack_start))};
}

// The last number on a line of proc_pid_status(5).
std::optional<std::uint64_t> last_number(const std::string& status, const std::string& key) {
    const std::size_t line = status.find('\n' + key + ':');
    if (line == std::string::npos) return std::nullopt;
    return std::strtoull(&status[status.find_last_of(" \t", status.find('\n', line + 1))], nullptr, 10);
}

// The kernel's name is cut off after 15 bytes, and the first argument may have the rest.
std::string full_name(std::uint32_t pid, const std::string& name) {
    const std::string first_argument = proc_text(pid, "cmdline").c_str();
    const std::string file = first_argument.substr(first_argument.rfind('/') + 1);
    return name.size() == 15 && file.starts_with(name) ? file : name;
}

bool mentions(const std::string& text, std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return text.find(word) != std::string::npos; });
}

bool has_gl_library(std::uint32_t pid) {
    std::istringstream maps(proc_text(pid, "maps"));
    for (std::string line; std::getline(maps, line);)
        if (session::names_gl_library(line)) return true;
    return false;
}

bool leads_to(std::uint32_t pid, const char* link, const char* file) {
    struct stat one {
    }, other{};
    return stat(proc_path(pid, link).c_str(), &one) == 0 && stat(file, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool has_left_session(std::uint32_t pid, const ProcessStatus& status) {
    const bool shares_output = leads_to(pid, "fd/1", "/proc/self/fd/1") && !leads_to(pid, "fd/1", "/dev/null");
    return status.session != static_cast<std::uint32_t>(getsid(0)) && !shares_output;
}

// dbus-launch does all that daemon(3) does, but stays in the session in order to end with it.
bool has_let_go(std::uint32_t pid) {
    const auto is_null = [&](const char* link) { return leads_to(pid, link, "/dev/null"); };
    return leads_to(pid, "cwd", "/") && std::ranges::all_of(std::array{"fd/0", "fd/1", "fd/2"}, is_null);
}

Habits::Doing doing_of(std::uint32_t pid, const ProcessStatus& status) {
    const std::string waiting_in = proc_text(pid, "wchan");
    if (status.state != 'S' || waiting_in == "do_wait") return Habits::Doing::working;
    return mentions(waiting_in, {"poll", "select", "accept", "wait_for_more_packets"}) ? Habits::Doing::serving
                                                                                       : Habits::Doing::sleeping;
}

}  // namespace

struct ProcessTree::State {
    // A process that does not descend from us never will, so it is read only once.
    std::set<std::uint32_t> strangers;
    std::map<std::uint32_t, std::string> examined;  // With their stack_start.
    std::string last_id_seen;
    unsigned listings = 0;  // Since that id was first seen.

    std::map<std::uint32_t, ProcessStatus> descendants() {
        std::map<std::uint32_t, ProcessStatus> others, found;
        std::set<std::uint32_t> present;
        std::error_code error;
        for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
             entry.increment(error)) {
            const auto pid = static_cast<std::uint32_t>(std::atol(entry->path().filename().c_str()));
            if (pid == 0) continue;
            present.insert(pid);
            if (auto status = strangers.contains(pid) ? std::nullopt : status_of(pid)) others[pid] = *status;
        }
        std::erase_if(strangers, [&](std::uint32_t pid) { return !present.contains(pid); });
        const auto own = static_cast<std::uint32_t>(getpid());
        // One whose parent ended while we read stays undecided until the next time.
        for (std::size_t decided = 1; decided > 0;)
            decided = std::erase_if(others, [&](const auto& each) {
                const auto& [pid, status] = each;
                if (status.parent == own || found.contains(status.parent)) return found.insert(each).second;
                return (status.parent == 0 || strangers.contains(status.parent)) && strangers.insert(pid).second;
            });
        std::erase_if(found, [](const auto& each) { return each.second.has_ended(); });
        return found;
    }

    // Listing /proc is most of the command's work while a program runs, and is needed only after an id has been handed
    // out. It is then done twice, since a process gets its id before it appears there.
    std::map<std::uint32_t, ProcessStatus> descendants_cheaply() {
        std::string last_id;
        std::ifstream("/proc/sys/kernel/ns_last_pid") >> last_id;
        listings = !last_id.empty() && last_id == last_id_seen ? listings : 0;
        last_id_seen = last_id;
        if (listings < 2) {
            ++listings;
            return descendants();
        }
        std::map<std::uint32_t, ProcessStatus> found;
        for (const auto& [pid, stack_start] : examined)
            if (const auto status = status_of(pid); status && !status->has_ended()) found[pid] = *status;
        return found;
    }

    static std::uint32_t own_pid_of(std::uint32_t pid) {
        return static_cast<std::uint32_t>(last_number(proc_text(pid, "status"), "NSpid").value_or(pid));
    }
};

ProcessTree::ProcessTree() : state_(std::make_unique<State>()) {}
ProcessTree::~ProcessTree() = default;

void ProcessTree::hear(const session::Notice&) {}

std::vector<Descendant> ProcessTree::running() {
    std::vector<Descendant> processes;
    for (const auto& [pid, status] : state_->descendants())
        processes.push_back({pid, State::own_pid_of(pid), full_name(pid, status.name)});
    return processes;
}

std::vector<Sighting> ProcessTree::without_layer(const session::LayerPaths& layers) {
    std::vector<Sighting> sightings;
    std::map<std::uint32_t, std::string> examined;
    for (const auto& [pid, status] : state_->descendants_cheaply()) {
        examined[pid] = status.stack_start;
        if (const auto known = state_->examined.find(pid);
            known != state_->examined.end() && known->second == status.stack_start)
            continue;
        const std::string maps = proc_text(pid, "maps"), link = proc_path(pid, "exe");
        // A process that ends while its map is read leaves only the first lines.
        if (!mentions(maps, {"[stack]"}) || mentions(maps, {session::layer_file_name})) continue;
        std::error_code error;
        const std::string program = std::filesystem::read_symlink(link, error);
        sightings.push_back({State::own_pid_of(pid), error ? status.name : program,
                             session::Executable(link.c_str(), layers).obstacle});
    }
    state_->examined = std::move(examined);
    return sightings;
}

Habits ProcessTree::habits_of(const Descendant& process) const {
    const std::uint32_t pid = process.pid;
    const std::optional<ProcessStatus> status = status_of(pid);
    if (!status) return {};
    Habits habits{.has_gl_library = has_gl_library(pid),
                  .doing = doing_of(pid, *status),
                  .progress = last_number(proc_text(pid, "status"), "voluntary_ctxt_switches").value_or(0)};
    habits.detached = has_left_session(pid, *status) ||
                      (habits.doing == Habits::Doing::serving && !habits.has_gl_library && has_let_go(pid));
    return habits;
}

}  // namespace sharecheck
