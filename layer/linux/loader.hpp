// Our place among the dynamic loader's functions. Any thread.
#pragma once

namespace sharecheck {

struct LoaderFunctions {
    void* (*dlsym)(void*, const char*);
    void* (*dlopen)(const char*, int);
    int (*dlclose)(void*);
    char* (*dlerror)();
};

// The C library's own, for our own lookups. The program's calls go to the next library that hooks them, if any.
const LoaderFunctions& libc();

}  // namespace sharecheck
