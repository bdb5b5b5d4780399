#include "trace/container.hpp"

#include <algorithm>

#include "trace/containers/decoders.hpp"
#include "trace/ending.hpp"

namespace sharecheck::trace {
namespace {

// Packed data of this length is all but certain to hold a control character.
constexpr std::size_t sniffed_bytes = 512;

bool is_text(std::string_view start) {
    if (start.starts_with("\xff\xfe")) return true;  // UTF-16, as PowerShell redirects.
    return std::ranges::all_of(start, [](unsigned char c) {
        return c >= ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\x1b';  // A dump may be coloured.
    });
}

[[noreturn]] void refuse(const std::string& cause) { throw Stop(Ending::Kind::refused, cause); }

}  // namespace

std::string_view name(Compression compression) {
    switch (compression) {
        case Compression::snappy: return "Snappy";
        case Compression::gzip: return "gzip";
        case Compression::brotli: return "Brotli";
        case Compression::zstd: return "zstd";
    }
    return {};
}

Compression detect_compression(Source& source) {
    const Bytes bytes = source.peek(sniffed_bytes);
    const std::string_view start(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    if (start.empty()) refuse("the file is empty");
    if (start.starts_with("RDOC")) refuse("this is a RenderDoc capture; record the program with `apitrace trace`");
    if (start.starts_with("\x1f\x8b")) return Compression::gzip;
    if (start.starts_with("\x28\xb5\x2f\xfd")) return Compression::zstd;
    // Text may start with "at" too, but the fourth byte of a chunk's length is zero.
    if (start.starts_with("at") && (start.size() < 6 || !is_text(start))) return Compression::snappy;
    if (is_text(start)) refuse("this is text, such as `apitrace dump` prints; give the binary .trace file");
    return Compression::brotli;  // It has no magic number.
}

std::unique_ptr<Container> open_container(Compression compression, [[maybe_unused]] Source& source) {
#ifdef SHARECHECK_HAVE_SNAPPY
    if (compression == Compression::snappy) return open_snappy(source);
#endif
#ifdef SHARECHECK_HAVE_GZIP
    if (compression == Compression::gzip) return open_gzip(source);
#endif
#ifdef SHARECHECK_HAVE_BROTLI
    if (compression == Compression::brotli) return open_brotli(source);
#endif
#ifdef SHARECHECK_HAVE_ZSTD
    if (compression == Compression::zstd) return open_zstd(source);
#endif
    const std::string subject =
        compression == Compression::brotli ? "this is either no apitrace capture or one" : "this capture is";
    refuse(subject + " packed with " + std::string(name(compression)) +
           ", which this build cannot read; convert it with `apitrace repack" +
           (compression == Compression::snappy ? " --zlib`" : "`"));
}

}  // namespace sharecheck::trace
