#include "trace/other_formats.hpp"

#include <algorithm>
#include <charconv>

#include "trace/ending.hpp"
#include "trace/limits.hpp"

namespace sharecheck::trace {
namespace {

using namespace std::string_view_literals;

struct Format {
    std::string_view magic, name;
    std::string_view command;  // Writes a packed file to standard output, or an archive's files to `captures`.
};

constexpr Format packers[] = {
    {"\xfd\x37zXZ\0"sv, "xz", "xz -dc FILE"},    {"\x5d\0\0"sv, "LZMA", "xz -dc FILE"},
    {"BZh", "bzip2", "bzip2 -dc FILE"},          {"\x04\x22\x4d\x18", "LZ4", "lz4 -dc FILE"},
    {"\x02\x21\x4c\x18", "LZ4", "lz4 -dc FILE"}, {"LZIP", "lzip", "lzip -dc FILE"},
    {"\x89LZO\0"sv, "lzop", "lzop -dc FILE"},
};

constexpr Format archives[] = {
    {"PK\3\4", "zip", "unzip FILE -d captures"},          {"PK\5\6", "zip", "unzip FILE -d captures"},
    {"PK\7\10", "zip", "7z x FILE -ocaptures"},  // The first of several volumes.
    {"7z\xbc\xaf\x27\x1c", "7z", "7z x FILE -ocaptures"}, {"Rar!\x1a\7", "RAR", "unrar x FILE captures/"},
};

const Format* find_format(std::span<const Format> formats, std::string_view start) {
    const auto found = std::ranges::find_if(formats, [&](const Format& each) { return start.starts_with(each.magic); });
    return found == formats.end() ? nullptr : &*found;
}

// A tar file starts with a member's name, which may be anything, and the oldest form has no magic number. Every form
// has the sum of the header's bytes, in which the field for that sum counts as spaces.
bool is_tar(std::string_view start) {
    constexpr std::size_t header = 512, sum_at = 148, sum_size = 8;
    if (start.size() < header) return false;
    unsigned sum = 0, stated = 0;
    for (std::size_t at = 0; at < header; ++at)
        sum += at >= sum_at && at < sum_at + sum_size ? ' ' : static_cast<unsigned char>(start[at]);
    std::string_view field = start.substr(sum_at, sum_size);
    while (field.starts_with(' ')) field.remove_prefix(1);
    std::from_chars(field.data(), field.data() + field.size(), stated, 8);
    return stated == sum;
}

bool is_text(std::string_view start) {
    if (start.starts_with("\xff\xfe")) return true;  // UTF-16, as PowerShell redirects.
    return std::ranges::all_of(start, [](unsigned char c) {
        return c >= ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\x1b';  // A dump may be coloured.
    });
}

// Brotli's large-window extension starts with a byte that the standard forbids, and then gives the window's bits.
bool has_large_brotli_window(Bytes start) {
    constexpr int largest = 30;
    if (start.size() < 2 || start[0] != 0x11) return false;
    const int bits = start[1] & 0x3f;
    return bits > limits::window_bits && bits <= largest;
}

// Brotli has no magic number, so only unpacking tells.
bool is_brotli_capture(Bytes start) try {
    MemorySource source(start);
    const std::unique_ptr<Container> container = open_container(Compression::brotli, source);
    return is_call_stream(container->next(0));
} catch (const Stop&) {
    return false;
}

std::string unpacker_of(Compression compression) {
    switch (compression) {
        case Compression::gzip: return "gzip -dc FILE";
        case Compression::brotli: return "brotli -dc FILE";
        case Compression::zstd: return "zstd -dc --long=31 FILE";
        default: return {};
    }
}

std::string piping(std::string_view command) {
    return "; unpack it first, as in `" + std::string(command) + " | sharecheck replay -`";
}

std::string extracting(std::string_view command) {
    return "; extract it, as in `" + std::string(command) + " && sharecheck replay captures`";
}

std::optional<std::string> describe_other_recording(std::string_view start) {
    if (start.starts_with("RDOC")) return "this is a RenderDoc capture; record the program with `apitrace trace`";
    if (start.starts_with("version https://git-lfs."))
        return "this is a Git LFS pointer, which stands in for the capture; fetch that with `git lfs pull`";
    if (is_text(start)) return "this is text, such as `apitrace dump` prints; give the binary .trace file";
    return std::nullopt;
}

}  // namespace

std::optional<std::string> describe_other_file(Bytes start) {
    const std::string_view text = as_text(start);
    if (text.empty()) return "the file is empty";
    if (is_tar(text)) return "this is a tar archive" + extracting("mkdir captures && tar -xf FILE -C captures");
    if (const Format* archive = find_format(archives, text))
        return "this is a " + std::string(archive->name) + " archive" + extracting(archive->command);
    if (const Format* packer = find_format(packers, text))
        return "this file is packed with " + std::string(packer->name) + piping(packer->command);
    if (has_large_brotli_window(start)) return describe_large_window(Compression::brotli);
    return compression_by_magic(start) ? std::nullopt : describe_other_recording(text);
}

std::optional<std::string> describe_other_contents(Bytes start, Compression outer) {
    const std::string unpacker = unpacker_of(outer), packing(name(outer));
    if (unpacker.empty() || start.empty() || is_call_stream(start)) return std::nullopt;
    const std::string_view text = as_text(start.first(std::min(start.size(), telling_bytes)));
    if (is_tar(text))
        return "this is a tar archive that is packed with " + packing +
               extracting("mkdir captures && " + unpacker + " | tar -xf - -C captures");

    const auto twice = [&](std::string_view inner) {
        return "this file was packed a second time, with " + packing + " after " + std::string(inner) +
               piping(unpacker);
    };
    if (const Format* archive = find_format(archives, text)) return twice(archive->name);
    if (const Format* packer = find_format(packers, text)) return twice(packer->name);
    if (const std::optional<Compression> inner = compression_by_magic(start)) return twice(name(*inner));
    if (has_large_brotli_window(start) || is_brotli_capture(start)) return twice(name(Compression::brotli));
    // Any file may happen to unpack as a few bytes of Brotli.
    if (outer == Compression::brotli) return std::nullopt;
    const std::optional<std::string> recording = describe_other_recording(text);
    return recording
               ? std::optional("this is not an apitrace capture: inside its " + packing + " packing, " + *recording)
               : std::nullopt;
}

std::string describe_large_window(Compression compression) {
    return "this file is packed with a " + std::string(name(compression)) + " window larger than the limit of " +
           std::to_string((1 << limits::window_bits) / limits::mib) + " MiB" + piping(unpacker_of(compression));
}

}  // namespace sharecheck::trace
