// The command's standard streams and arguments, in UTF-8 on every system.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sharecheck {

// In the order of their descriptors.
enum class Stream { in, out, err };

// Makes a closed or broken stream harmless, in ways that a child process does not inherit.
void guard_streams();
// Without the command's own name.
std::vector<std::string> command_arguments(int count, char** arguments);

// For file operands, where the shell leaves that to the program. A pattern that matches nothing stays as it is.
std::vector<std::string> expand_wildcards(std::vector<std::string> files);

bool is_terminal(Stream stream);
bool wants_colour(Stream stream);
// Unbuffered. A failure stops nothing, because the report files and the exit status still matter.
// What a CI server would take for a command in the middle of a line is spelt out; see without_log_marks.
void write_to(Stream stream, std::string_view text);
// A reader that went away wanted no more, but a full disk has lost what was asked for.
bool stdout_ran_out_of_room();

}  // namespace sharecheck
