#include "tools/launch/session.hpp"

#include <cstddef>
#include <fstream>
#include <random>

#include "tools/command/review.hpp"
#include "tools/config/input_text.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

fs::path make_private_folder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    std::random_device random;
    while (!error) {
        fs::path folder = fs::absolute(parent) / ("sharecheck-" + std::to_string(random()));
        if (!fs::create_directory(folder, error)) continue;
        fs::permissions(folder, fs::perms::owner_all, error);
        return folder;
    }
    throw UsageError("cannot make a temporary folder: " + error.message());
}

}  // namespace

Session::Session(const std::bitset<rule_count>& rules, journal::Stop stop) : folder_(make_private_folder()) {
    journal::Control control{.stop = stop};
    for (std::size_t rule = 0; rule < rule_count; ++rule) control.enabled[rule] = rules[rule];
    std::ofstream file(folder_ / journal::control_file, std::ios::binary);
    file.write(reinterpret_cast<const char*>(&control), sizeof control);
    file.close();
    if (file) return;
    const std::string cause = std::generic_category().message(errno);
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
    throw UsageError("cannot write to the temporary folder " + from_path(folder_.parent_path()) + ": " + cause);
}

Session::~Session() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

std::uint32_t Session::read_word(std::size_t offset) const {
    // If the program has deleted the folder, this reads as "findings were lost".
    std::uint32_t word = 1;
    std::ifstream file(folder_ / journal::control_file, std::ios::binary);
    file.seekg(static_cast<std::streamoff>(offset)).read(reinterpret_cast<char*>(&word), sizeof word);
    return word;
}

std::uint32_t Session::changes() const { return read_word(offsetof(journal::Control, changes)); }
bool Session::layer_loaded() const { return fs::exists(folder_ / journal::loaded_marker); }

bool Session::findings_lost() const {
    return read_word(offsetof(journal::Control, lost)) != 0 || fs::exists(folder_ / journal::lost_marker);
}

}  // namespace sharecheck
