#include "report/frame_roles.hpp"

#include <algorithm>

#include "report/site.hpp"

namespace sharecheck {
namespace {

using Words = std::initializer_list<std::string_view>;

bool holds_any(std::string_view text, Words words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return text.find(word) != text.npos; });
}

bool starts_with_any(std::string_view text, Words words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return text.starts_with(word); });
}

// What follows the folder of installed packages in a folded path.
std::optional<std::string_view> within_packages(std::string_view path) {
    for (const std::string_view folder : {"/site-packages/", "/dist-packages/"})
        if (const auto at = path.rfind(folder); at != path.npos) return path.substr(at + folder.size());
    return std::nullopt;
}

// `/usr/lib/python3.11/threading.py`, or `c:/python311/lib/threading.py`.
bool is_of_python_itself(std::string_view path) {
    if (path.starts_with("<frozen ") || holds_any(path, {"/lib/python3", "/lib64/python3"})) return true;
    const auto lib = path.find("/lib/");
    return path.find(':') == 1 && lib != path.npos && file_name_of(path.substr(0, lib)).starts_with("python3");
}

Role role_of_python(const Frame& frame) {
    const std::string path = '/' + folded_path(frame.file);
    if (const auto package = within_packages(path))
        return starts_with_any(*package, {"opengl/", "opengl_accelerate/", "pyglet/gl/", "pyqt", "pyside", "cffi/",
                                          "glfw/", "sdl2/", "moderngl/"})
                   ? Role::glue
                   : Role::library;
    // A copy of a binding in the program's own tree. Many people name a folder of their own OpenGL.
    if (holds_any(path, {"/opengl/gl/", "/opengl/raw/", "/opengl/platform/", "/opengl/wrapper.py",
                         "/opengl/latebind.py", "/opengl/error.py", "/opengl/extensions.py", "/pyglet/gl/"}))
        return Role::glue;
    if (!is_of_python_itself(std::string_view(path).substr(1))) return Role::own;
    return holds_any(path, {"/ctypes/", "/contextlib.py", "/functools.py"}) ? Role::glue : Role::library;
}

Role role_of_java(const Frame& frame) {
    if (starts_with_any(frame.function, {"org.lwjgl.", "com.jogamp.", "jogamp.", "java.lang.invoke.",
                                         "java.lang.reflect.", "jdk.internal.", "com.sun.jna."}) ||
        holds_any(frame.function, {"$$Lambda"}))
        return Role::glue;
    return starts_with_any(frame.function, {"java.", "javax.", "javafx.", "jdk.", "sun.", "com.sun.", "kotlin.",
                                            "scala.", "org.junit.", "com.badlogic.gdx.", "com.jme3."})
               ? Role::library
               : Role::own;
}

// The names that .NET, Mono and V8 give their stubs in a perf map.
Role role_of_generated(const Frame& frame) {
    if (holds_any(frame.function,
                  {"(wrapper ", "IL_STUB", "stub<", "Builtin:", "BytecodeHandler:", "Stub:", "OpenTK.", "Silk.NET."}))
        return Role::glue;
    return frame.file.starts_with("node:") || holds_any(frame.file, {"/node_modules/"}) ||
                   holds_any(frame.function, {"[System."}) || frame.function.starts_with("System.")
               ? Role::library
               : Role::own;
}

Role role_of_script(const Frame& frame) {
    if (frame.language == "python") return role_of_python(frame);
    if (frame.language == "java") return role_of_java(frame);
    if (frame.language == "jit") return role_of_generated(frame);
    return frame.file.empty() ? Role::glue : Role::own;
}

// These have source lines where they were built on the user's machine.
bool is_of_interpreter(const Frame& frame) {
    const std::string path = folded_path(frame.module_path), name = folded_path(frame.module);
    if (starts_with_any(name, {"python", "libpython", "libffi", "_ctypes", "_cffi", "libjvm", "jvm.", "liblwjgl",
                               "lwjgl", "libjogl", "jogl", "libgluegen", "gluegen", "libnativewindow", "nativewindow"}))
        return true;
    const auto package = within_packages(path);
    const bool is_extension = holds_any(name, {".cpython-", ".abi3.", ".pyd"});
    return is_extension && (package ? frame.file.empty() || starts_with_any(*package, {"opengl", "pyqt", "pyside"})
                                    : holds_any(path, {"/lib-dynload/", "/dlls/"}));
}

bool is_in_system_header(const Frame& frame) {
    if (frame.file.empty()) return stable_function(frame.function).starts_with("std::");
    const std::string file = folded_path(frame.file);
    // Rust's own library, crates from a registry, and the bindings that a build script has generated.
    if (!frame.symbol.empty() &&
        (holds_any(file, {"/rustc/", "/usr/src/rustc", "/rustlib/", "/.cargo/", "/cargo/registry/"}) ||
         (file.ends_with("bindings.rs") && holds_any(file, {"/out/"}))))
        return true;
    return starts_with_any(frame.file, {"/usr/include/", "/usr/lib/"}) ||
           holds_any(file, {"/include/c++/", "/vc/tools/msvc/", "/windows kits/", "/mingw-w64-crt/",
                            "/mingw-w64-libraries/", "/usr/share/mingw-w64/", "-w64-mingw32/include/"});
}

// System libraries have source lines too, on a machine that has their debug packages.
bool is_in_system_library(const Frame& frame) {
    return starts_with_any(frame.module_path, {"/usr/lib", "/lib"}) ||
           folded_path(frame.module_path).find(":/windows/") == 1;
}

Role role_of(const Frame& frame, bool among_scripts) {
    if (is_script(frame)) return role_of_script(frame);
    if (among_scripts && is_of_interpreter(frame)) return Role::glue;
    if (is_in_system_library(frame)) return Role::library;
    if (is_in_system_header(frame))
        return holds_any(frame.function, {"std::function<", "_Function_handler<", "std::__1::function<", "std::_Func_"})
                   ? Role::callback
                   : Role::glue;
    if (!frame.file.empty()) return Role::own;
    return within_packages(folded_path(frame.module_path)) ? Role::library : Role::bare;
}

}  // namespace

std::vector<Role> roles_of(const Stack& stack) {
    const bool among_scripts = std::ranges::any_of(stack, is_script);
    std::vector<Role> roles;
    roles.reserve(stack.size());
    for (const Frame& frame : stack) roles.push_back(role_of(frame, among_scripts));
    return roles;
}

bool is_glue(const Frame& frame) {
    const Role role = role_of(frame, true);
    return role == Role::glue || role == Role::callback;
}

}  // namespace sharecheck
