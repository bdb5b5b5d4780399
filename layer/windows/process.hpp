// The layer's start in a Windows process.
#pragma once

#include "layer/windows/imports.hpp"

namespace sharecheck {

// What this copy of the layer is to do. injected.cpp and proxy.cpp each define it. It runs under the loader lock.
Duties take_duties(bool at_start);

}  // namespace sharecheck
