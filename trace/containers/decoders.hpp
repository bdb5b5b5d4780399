// One container for each compression library. A build defines only those whose library it has.
#pragma once

#include "trace/container.hpp"

namespace sharecheck::trace {

std::unique_ptr<Container> open_unpacked(Source& source);
std::unique_ptr<Container> open_snappy(Source& source);
std::unique_ptr<Container> open_gzip(Source& source);
std::unique_ptr<Container> open_brotli(Source& source);
std::unique_ptr<Container> open_zstd(Source& source);

}  // namespace sharecheck::trace
