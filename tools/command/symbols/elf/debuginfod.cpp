#include "tools/command/symbols/elf/debuginfod.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "tools/command/diagnostics.hpp"

namespace sharecheck {
namespace {

constexpr const char* urls_variable = "DEBUGINFOD_URLS";

// Puts the variable back as it was, because the checked program inherits it.
class ServersInEnvironment {
public:
    explicit ServersInEnvironment(const std::string& urls) {
        if (const char* value = std::getenv(urls_variable)) earlier_ = value;
        setenv(urls_variable, urls.c_str(), 1);
    }
    ServersInEnvironment(const ServersInEnvironment&) = delete;
    ServersInEnvironment& operator=(const ServersInEnvironment&) = delete;
    ~ServersInEnvironment() {
        if (earlier_)
            setenv(urls_variable, earlier_->c_str(), 1);
        else
            unsetenv(urls_variable);
    }

private:
    std::optional<std::string> earlier_;
};

// As in the client library, 0 stands for no limit.
std::chrono::seconds limit_from(const char* variable, int usual) {
    const char* value = std::getenv(variable);
    const int seconds = value && *value ? std::atoi(value) : usual;
    return std::chrono::seconds(seconds > 0 ? seconds : INT32_MAX);
}

std::string server_list(const std::vector<std::string>& urls) {
    const char* inherited = std::getenv(urls_variable);
    std::string list = urls.empty() && inherited ? inherited : fmt::format("{}", fmt::join(urls, " "));
    if (list.find_first_not_of(' ') == list.npos)
        throw std::runtime_error("--debuginfod has no server to ask: give it a URL, or set DEBUGINFOD_URLS");
    return list;
}

}  // namespace

// The library is loaded on demand, since it brings libcurl and some thirty others. It is never unloaded.
struct Debuginfod::Client {
    template <class Function>
    static Function* find(const char* name) {
        static void* const library = dlopen("libdebuginfod.so.1", RTLD_NOW);
        void* function = library ? dlsym(library, name) : nullptr;
        if (!function) throw std::runtime_error("--debuginfod needs libdebuginfod.so.1: install libdebuginfod1");
        return reinterpret_cast<Function*>(function);
    }

    using Progress = int(void* handle, long done, long total);
    void (*set_progress)(void*, Progress*) = find<void(void*, Progress*)>("debuginfod_set_progressfn");
    void (*set_user_data)(void*, void*) = find<void(void*, void*)>("debuginfod_set_user_data");
    const char* (*answering_url)(void*) = find<const char*(void*)>("debuginfod_get_url");
    int (*find_debuginfo)(void*, const char*, int,
                          char**) = find<int(void*, const char*, int, char**)>("debuginfod_find_debuginfo");
    std::unique_ptr<void, void (*)(void*)> handle{find<void*()>("debuginfod_begin")(),
                                                  find<void(void*)>("debuginfod_end")};
};

Debuginfod::Debuginfod(const std::vector<std::string>& urls)
    : urls_(server_list(urls)),
      client_(std::make_unique<Client>()),
      longest_silence_(limit_from("DEBUGINFOD_TIMEOUT", 5)),
      time_left_(limit_from("DEBUGINFOD_MAXTIME", 30)) {
    if (!client_->handle) throw std::runtime_error("--debuginfod: the client library could not start");
    static const auto user_data = Client::find<void*(void*)>("debuginfod_get_user_data");
    client_->set_user_data(client_->handle.get(), this);
    client_->set_progress(client_->handle.get(), [](void* handle, long done, long) -> int {
        auto& self = *static_cast<Debuginfod*>(user_data(handle));
        // Until a server answers, `done` counts the client's own turns.
        return self.should_give_up(self.client_->answering_url(handle) ? done : 0);
    });
}

Debuginfod::~Debuginfod() = default;

bool Debuginfod::should_give_up(long received) {
    if (while_waiting) while_waiting();
    const Clock::time_point now = Clock::now();
    if (received != received_) last_news_ = now;
    received_ = received;
    if (now - last_news_ >= longest_silence_) time_left_ = {};
    return now - started_ >= time_left_;
}

std::optional<std::string> Debuginfod::fetch(const std::string& build_id) {
    if (build_id.empty() || build_id.find_first_not_of("0123456789abcdef") != build_id.npos) return std::nullopt;
    if (time_left_ <= Clock::duration{}) return std::nullopt;
    diagnose("asking debuginfod for " + build_id);
    const ServersInEnvironment servers(urls_);
    started_ = last_news_ = Clock::now();
    received_ = 0;
    char* found = nullptr;
    const int result = client_->find_debuginfo(client_->handle.get(), build_id.c_str(), 0, &found);
    time_left_ -= Clock::now() - started_;
    if (result >= 0) {
        close(result);
        return std::unique_ptr<char, decltype(&std::free)>(found, std::free).get();
    }
    if (result == -ETIME) time_left_ = {};
    if (time_left_ <= Clock::duration{})
        trouble_ = "it was too slow; raise DEBUGINFOD_TIMEOUT and DEBUGINFOD_MAXTIME";
    else if (result != -ENOENT)
        trouble_ = std::strerror(-result);
    return std::nullopt;
}

}  // namespace sharecheck
