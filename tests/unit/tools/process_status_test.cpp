// The fields of /proc/PID/stat, whose second one may look like several.
#include "session/process_status.hpp"

#include <doctest/doctest.h>

TEST_CASE("a process's name does not shift the fields after it") {
    using sharecheck::session::number_in;
    using sharecheck::session::StatusField;
    const std::string_view status = "41 (a) R 7 (b) S 40 41 39 0 -1 4194304 90 0 0 0 0 0 0 0 20 0 3 0 123456 1 2";
    CHECK(number_in<int>(status, StatusField::pid) == 41);
    CHECK(field_of(status, StatusField::name).compare("a) R 7 (b") == 0);
    CHECK(field_of(status, StatusField::state).compare("S") == 0);
    CHECK(number_in<int>(status, StatusField::parent) == 40);
    CHECK(number_in<int>(status, StatusField::session) == 39);
    CHECK(number_in<int>(status, StatusField::threads) == 3);
    CHECK(number_in<int>(status, StatusField::start_time) == 123456);
    CHECK(field_of(status, StatusField::stack_start).empty());
    CHECK(number_in<int>("", StatusField::parent) == 0);
}
