#include "trace/source.hpp"

#include <algorithm>
#include <cerrno>
#include <system_error>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "trace/ending.hpp"

namespace sharecheck::trace {
namespace {

std::FILE* open_binary(const std::filesystem::path& path) {
#ifdef _WIN32
    if (path != "-") return _wfopen(path.c_str(), L"rb");
    _setmode(_fileno(stdin), _O_BINARY);
#else
    if (path != "-") return std::fopen(path.c_str(), "rbe");
#endif
    return stdin;
}

}  // namespace

std::size_t Source::read(std::span<std::uint8_t> into) {
    std::size_t count = std::min(into.size(), peeked_.size());
    std::copy_n(peeked_.begin(), count, into.begin());
    peeked_.erase(peeked_.begin(), peeked_.begin() + static_cast<std::ptrdiff_t>(count));
    if (count < into.size()) count += fetch(into.subspan(count));
    consumed_.fetch_add(count, std::memory_order_relaxed);
    return count;
}

Bytes Source::peek(std::size_t count) {
    peeked_.resize(count);
    peeked_.resize(fetch(peeked_));
    return peeked_;
}

FileSource::FileSource(const std::filesystem::path& path) {
    std::error_code error;
    if (path != "-") {
        if (std::filesystem::is_directory(path, error)) {
            failure_ = "this is a directory, not a capture";
            return;
        }
        if (const auto size = std::filesystem::file_size(path, error); !error) size_ = size;
    }
    file_.reset(open_binary(path));
    if (!file_) failure_ = "cannot open: " + std::generic_category().message(errno);
}

void FileSource::Close::operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
}

std::size_t FileSource::fetch(std::span<std::uint8_t> into) {
    if (!file_) throw Stop(Ending::Kind::refused, failure_);
    const std::size_t count = std::fread(into.data(), 1, into.size(), file_.get());
    if (std::ferror(file_.get()))
        throw Stop(Ending::Kind::refused, "cannot read: " + std::generic_category().message(errno));
    return count;
}

std::size_t MemorySource::fetch(std::span<std::uint8_t> into) {
    const std::size_t count = std::min(into.size(), rest_.size());
    std::copy_n(rest_.begin(), count, into.begin());
    rest_ = rest_.subspan(count);
    return count;
}

}  // namespace sharecheck::trace
