// The packed bytes of a capture, read once from front to back. Any thread may ask for the progress.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sharecheck::trace {

using Bytes = std::span<const std::uint8_t>;

inline std::string_view as_text(Bytes bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

class Source {
public:
    virtual ~Source() = default;

    // Fills `into` unless the input ends first. Throws Stop when it cannot be read.
    std::size_t read(std::span<std::uint8_t> into);
    // The first bytes, which read() will still deliver. Call it once, before read().
    Bytes peek(std::size_t count);

    std::uint64_t consumed() const { return consumed_.load(std::memory_order_relaxed); }
    // Unknown for a pipe.
    virtual std::optional<std::uint64_t> size() const = 0;

private:
    virtual std::size_t fetch(std::span<std::uint8_t> into) = 0;

    std::vector<std::uint8_t> peeked_;
    std::atomic<std::uint64_t> consumed_ = 0;
};

class FileSource final : public Source {
public:
    // "-" is standard input. A failure to open is reported by the first read, so that it becomes the reader's Ending.
    explicit FileSource(const std::filesystem::path& path);
    std::optional<std::uint64_t> size() const override { return size_; }

private:
    struct Close {
        void operator()(std::FILE* file) const;
    };
    std::size_t fetch(std::span<std::uint8_t> into) override;

    std::unique_ptr<std::FILE, Close> file_;
    std::optional<std::uint64_t> size_;
    std::string failure_;
};

class MemorySource final : public Source {
public:
    explicit MemorySource(Bytes bytes) : rest_(bytes), size_(bytes.size()) {}
    std::optional<std::uint64_t> size() const override { return size_; }

private:
    std::size_t fetch(std::span<std::uint8_t> into) override;

    Bytes rest_;
    std::uint64_t size_;
};

}  // namespace sharecheck::trace
