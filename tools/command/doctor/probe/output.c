/* The probe's lines. Each is flushed, so that the doctor has them after a crash or a hang too. */
#include <stdarg.h>
#include <stdio.h>

#include "probe.h"

static void print_line(const char* start, const char* format, va_list values) {
    char text[1024];
    vsnprintf(text, sizeof text, format, values);
    /* A driver may have left a line of its own unfinished. */
    printf("\nprobe %s%s\n", start, text);
    fflush(stdout);
}

void say(const char* format, ...) {
    va_list values;
    va_start(values, format);
    print_line("", format, values);
    va_end(values);
}

bool lack(const char* format, ...) {
    va_list values;
    va_start(values, format);
    print_line("lack ", format, values);
    va_end(values);
    return false;
}

void describe_site(const char* site, const char* call, const Frame* frame) {
    say("site %s %s", site, call);
    /* A frame's own address is the one that its callee returns to, so the innermost is not known. */
    for (unsigned long offset = 0; frame; frame = frame->caller) {
        say("frame %lu %d %s %s", offset, frame->line, frame->function, frame->file);
        offset = (unsigned long)((uintptr_t)frame->return_address - program_base());
    }
}
