/* Built twice, to libraries that differ only in the size of one frame. */
#include "tests/layer/programs/unwinding/frames.h"

#define TEXT(value) #value
#define ROOM(size) "(" TEXT(size) " + 8)"

DEFINE_RELAY(sized_frame, "sub $" ROOM(FRAME_SIZE) ", %rsp; .cfi_adjust_cfa_offset " ROOM(FRAME_SIZE),
             "add $" ROOM(FRAME_SIZE) ", %rsp; .cfi_def_cfa_offset 16");
