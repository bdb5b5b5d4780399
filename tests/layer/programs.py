"""The small programs of tests/layer/programs."""
from running import BUILD, ROOT

PROGRAMS = BUILD / "tests/layer/programs"
LIVES = PROGRAMS / "lives"
HOST = PROGRAMS / "host"
STARTER = PROGRAMS / "starter"
MISTAKE = ["error:call-without-context"]


def line_of(file, text):
    lines = (ROOT / "tests/layer/programs" / file).read_text().splitlines()
    [number] = [number for number, line in enumerate(lines, 1) if text in line]
    return number


def top_frame(place):
    frame = place["stack"][0]
    return frame["function"], frame["file"].rsplit("/", 1)[-1], frame["line"]


def calls_without_context(result):
    return sorted(each["call"] for each in result.violations if each["rule"] == "call-without-context")


OFFENCE = ("break_rule", "lives.c", line_of("lives.c", "/* offence */"))
