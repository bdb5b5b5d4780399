#include "trace/container.hpp"

#include "trace/containers/decoders.hpp"
#include "trace/ending.hpp"
#include "trace/limits.hpp"
#include "trace/other_formats.hpp"

namespace sharecheck::trace {
namespace {

[[noreturn]] void refuse(const std::string& cause) { throw Stop(Ending::Kind::refused, cause); }

}  // namespace

std::string_view name(Compression compression) {
    switch (compression) {
        case Compression::none: return "none";
        case Compression::snappy: return "Snappy";
        case Compression::gzip: return "gzip";
        case Compression::brotli: return "Brotli";
        case Compression::zstd: return "zstd";
    }
    return {};
}

std::optional<Compression> compression_by_magic(Bytes start) {
    const std::string_view text = as_text(start);
    if (text.starts_with("\x1f\x8b")) return Compression::gzip;
    // pzstd starts with a skippable frame.
    if (text.starts_with("\x28\xb5\x2f\xfd") || text.starts_with("\x50\x2a\x4d\x18")) return Compression::zstd;
    // Text may start with "at" too, but the fourth byte of a chunk's length is a control character, and nearly always
    // 0.
    if (text.starts_with("at") && (start.size() < 6 || start[5] < '\t')) return Compression::snappy;
    return std::nullopt;
}

bool is_call_stream(Bytes start) {
    constexpr std::size_t first_name_within = 12;
    if (start.size() < 2 || start[0] > limits::stream_version) return false;
    // The version is followed by the tracer's version, or before version 6 by the first call and its function's name.
    if (start[0] >= 6) return start[1] <= start[0];
    return start[1] == 0 && as_text(start).substr(0, first_name_within).find("gl") != std::string_view::npos;
}

Compression detect_compression(Source& source) {
    const Bytes start = source.peek(telling_bytes);
    if (const std::optional<std::string> other = describe_other_file(start)) refuse(*other);
    // Brotli has no magic number.
    return compression_by_magic(start).value_or(is_call_stream(start) ? Compression::none : Compression::brotli);
}

std::unique_ptr<Container> open_container(Compression compression, Source& source) {
    if (compression == Compression::none) return open_unpacked(source);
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
