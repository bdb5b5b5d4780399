// The temporary folder through which one `sharecheck run` and its checked processes talk. One thread.
#pragma once

#include <bitset>
#include <filesystem>

#include "layer/journal_format.hpp"

namespace sharecheck {

class Session {
public:
    // Throws UsageError.
    Session(const std::bitset<rule_count>& rules, journal::Stop stop);
    Session(const Session&) = delete;
    ~Session();

    const std::filesystem::path& folder() const { return folder_; }
    // Differs from the last value when some journal has news.
    std::uint32_t changes() const;
    bool layer_loaded() const;
    bool findings_lost() const;

private:
    std::uint32_t read_word(std::size_t offset) const;

    std::filesystem::path folder_;
};

}  // namespace sharecheck
