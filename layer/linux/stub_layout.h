/* Where stubs.S puts each slot's code. */
#pragma once

#include "layer/slot_layout.h"

#define SHARECHECK_STUB_SIZE 32
#define SHARECHECK_SLOW_OFFSET 20
#define SHARECHECK_SPARE_STUB_SIZE 16
