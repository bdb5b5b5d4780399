/* Where stubs.S and proxy_stubs.S put each slot's code. */
#pragma once

#include "layer/slot_layout.h"

#define SHARECHECK_STUB_SIZE 48
#define SHARECHECK_SLOW_OFFSET 36
#define SHARECHECK_SPARE_STUB_SIZE 16
