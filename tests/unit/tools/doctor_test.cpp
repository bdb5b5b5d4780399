// What the doctor keeps out of a bug report, with the paths of either system.
#include <doctest/doctest.h>

#include "tools/command/doctor/text.hpp"

TEST_CASE("a bug report loses the home folder and the user's name, and no other word") {
    using sharecheck::doctor::without_identity;
    const sharecheck::doctor::Identity on_linux{{"/home/ann/", "", "/"}, {"ann", ""}};
    CHECK(without_identity("/home/ann/lib/a.so: cannot open /home/ann", on_linux) == "~/lib/a.so: cannot open ~");
    CHECK(without_identity("/home/anne/x /media/ann/y", on_linux) == "/home/anne/x /media/USER/y");

    const sharecheck::doctor::Identity on_windows{{R"(C:\Users\Zoë Ng)", R"(C:\Users\ZONG~1)"}, {"user"}};
    CHECK(without_identity(R"(c:/users/Zoë ng/a C:\Users\ZONG~1\b D:\User\user32.dll)", on_windows) ==
          R"(~/a ~\b D:\USER\user32.dll)");
}
