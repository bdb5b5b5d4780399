// Downloads debug files from debuginfod servers, within limits of time. Use it only while the command has one thread,
// because the client library takes its servers from the environment.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sharecheck {

class Debuginfod {
public:
    // With no URLs it takes those of DEBUGINFOD_URLS. Throws std::runtime_error if there is no server or no library.
    explicit Debuginfod(const std::vector<std::string>& urls);
    ~Debuginfod();

    // The path of the file in the client's cache. Once the servers have been too slow, they are not asked again.
    std::optional<std::string> fetch(const std::string& build_id);

    // Why a download failed, unless the servers simply lacked the file.
    const std::string& trouble() const { return trouble_; }

    // Called about once a second, or more often, during a download.
    std::function<void()> while_waiting;

private:
    using Clock = std::chrono::steady_clock;
    struct Client;

    bool should_give_up(long received);

    std::string urls_, trouble_;
    std::unique_ptr<Client> client_;
    Clock::duration longest_silence_, time_left_;
    Clock::time_point started_, last_news_;
    long received_ = 0;
};

}  // namespace sharecheck
