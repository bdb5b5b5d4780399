#include "report/replacing.hpp"

#include <system_error>

#include "report/escape.hpp"
#include "report/files.hpp"

namespace sharecheck {
namespace {

bool succeeds(void (*write)(const std::string&, const Content&), const std::string& path, const Content& content) {
    try {
        write(path, content);
        return true;
    } catch (const std::system_error&) {
        return false;
    }
}

}  // namespace

bool holds_report(const std::string& path) {
    if (is_stream(path)) return false;
    try {
        std::string start = read_file(path, 1);
        std::erase(start, '\0');  // It may have been saved again as UTF-16.
        return start.find("sharecheck") != std::string::npos;
    } catch (const std::system_error& error) {
        return error.code() != std::errc::no_such_file_or_directory;
    }
}

void replace_report(const std::string& path, const Content& content) {
    // It may lead to a CI job's log.
    if (is_stream(path))
        return write_atomically(path, [&](const TakePiece& take) {
            content([&](std::string_view piece) { take(without_log_marks(piece)); });
        });
    try {
        write_atomically(path, content);
    } catch (const std::system_error& error) {
        if (!holds_report(path)) throw;
        if (!succeeds(overwrite_file, path, content)) {
            if (!succeeds(write_atomically, successor_of(path), content)) throw;
            throw std::system_error(error.code(), path + " is stale, and the new report is in " + successor_of(path));
        }
    }
    remove_file(successor_of(path));
}

}  // namespace sharecheck
