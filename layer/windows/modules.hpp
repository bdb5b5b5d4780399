// Follows the DLLs of the process as they come and go. A thread in DllMain may be waiting for the caller, so the
// answers come from a table of our own and never from the loader. Any thread.
#pragma once

#include <vector>

#include "layer/windows/image.hpp"

namespace sharecheck {

// These two need the loader lock.
std::vector<Image> loaded_images();
// Hooks the imports of every module, now and whenever one is loaded, before its DllMain runs.
void watch_modules();

// Empty for a module that is not loaded.
std::string path_of(const Image& image);

}  // namespace sharecheck
