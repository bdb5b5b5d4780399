// How names are compared: by suppressions, and across builds.
#include <doctest/doctest.h>

#include "report/site.hpp"
#include "tools/command/config/suppression.hpp"

namespace sharecheck {
namespace {

TEST_CASE("globs") {
    CHECK(glob_matches("*", ""));
    CHECK(glob_matches("a*bc", "abxbbc"));
    CHECK(glob_matches("caf?", "café"));
    CHECK(glob_matches("operator[]", "operator[]"));
    CHECK_FALSE(glob_matches("a*b", "abc"));
    CHECK_FALSE(glob_matches("a?", "a"));
    CHECK_FALSE(glob_matches("*a*a*a*a*a*a*a*a*b", std::string(1000, 'a')));
}

TEST_CASE("a Windows module matches in any case") {
    const auto in = [](const char* module) { return Violation{.place = {.stack = {{.module = module}}}}; };
    CHECK(covers({.module = "vendor.dll"}, in("VENDOR.DLL")));
    CHECK_FALSE(covers({.module = "libvendor.so"}, in("libVendor.so")));
}

TEST_CASE("a function keeps its name from build to build") {
    CHECK(stable_function("ns::(anonymous namespace)::upload(int)") == "ns::upload");
    CHECK(stable_function("(anonymous namespace)::upload()") == "upload");
    CHECK(stable_function("unsigned int Pool<A<int> >::take<float>(float) const &") == "Pool::take");
    CHECK(stable_function("A::f() const::{lambda(int)#2}::operator()(int) const") == "A::f::operator");
    CHECK(stable_function("draw.constprop.0") == "draw");
    CHECK(stable_function("Label::name[abi:cxx11]() [clone .cold]") == "Label::name");
    CHECK(stable_function("void construct<int>()") == "construct");
}

TEST_CASE("the blame passes over system headers and libraries") {
    const Stack stack{{.module = "libSDL2.so"},
                      {.file = "./src/qt.cpp", .module_path = "/usr/lib/libQt5Gui.so"},
                      {.file = "/usr/include/c++/12/memory"},
                      {.file = "/home/app.cpp"}};
    CHECK(blamed_frame(stack) == &stack.back());
}

}  // namespace
}  // namespace sharecheck
