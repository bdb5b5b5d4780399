/* What the assembly stubs and slots.cpp must agree on. */
#pragma once

#define SHARECHECK_SPARE_SLOTS 4096
