// Tells whether the calling thread may enter HotSpot, which neither JNI nor JVMTI can be asked without entering it. The
// answer comes from the description of its own structures that HotSpot exports for debuggers. Any thread.
#pragma once

#include <optional>
#include <string_view>

#include "layer/runtimes/java_tables.hpp"

namespace sharecheck::java {

class HotSpot {
public:
    // Nothing for another kind of JVM, or a release that does not describe all that we need.
    static std::optional<HotSpot> find();

    // The stack pointer of the Java frame that waits for the calling thread's native code. It is 0 if there is none,
    // if the JVM takes the thread to be still in Java, as in a critical downcall, and in the child of a fork, where
    // the thread that ends a safepoint is gone.
    std::uintptr_t waiting_frame(const Jni& jni) const;

    // Two of its options: -Xcheck:jni and -XX:+CriticalJNINatives.
    bool checks_jni = false, allows_critical_natives = false;

private:
    std::uintptr_t java_thread(const Jni& jni) const;

    std::size_t thread_size_ = 0;
    // Offsets in a JavaThread, and of the id in an OSThread.
    std::size_t state_ = 0, last_java_sp_ = 0, os_thread_ = 0, thread_id_ = 0;
    std::int32_t in_native_ = 0;
    // Of the JNIEnv in a JavaThread, once a thread has shown it.
    mutable Shared<std::size_t> jni_offset_;
};

}  // namespace sharecheck::java
