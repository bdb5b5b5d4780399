// The name, file and lines of each Java method that has been on a stack. Any thread that may enter the JVM.
#pragma once

#include <mutex>
#include <unordered_map>
#include <vector>

#include "layer/runtimes/java_tables.hpp"
#include "layer/runtimes/runtime.hpp"

namespace sharecheck::java {

// One thread's dealings with the JVM during one GL call.
struct Visit {
    Jni& jni;
    Jvmti& jvmti;
    // How many local references to leave for the JVM, which frees them when the native method returns.
    int references_to_leave = 0;

    void release(Reference reference);
};

struct Method {
    MethodId id = nullptr;
    // Null for the JVM's own glue, which its stack traces leave out as well.
    const ScriptFunction* function = nullptr;
    std::vector<LineStart> lines;  // In the order of their locations.

    // 0 if it is not known.
    std::uint32_t line_at(std::int64_t location) const;
};

// HotSpot does not give the id of an unloaded method to another, so nothing is ever forgotten.
class Methods {
public:
    // The method is on the calling thread's stack, which keeps its class loaded. Null when the JVM is shutting down.
    const Method* find(MethodId id, Visit& visit);

private:
    std::array<Shared<const Method*>, 4096> recent_;
    // Never held inside the JVM, where a thread may be stopped.
    std::mutex lock_;
    std::unordered_map<MethodId, Method> all_;
};

}  // namespace sharecheck::java
