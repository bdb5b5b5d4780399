"""sharecheck.toml: severities, suppressions and what a faulty file is told."""
import pytest

from saved_reports import frame, report, violation

THROUGH_TOOLKIT = report(violation(
    frame("QOpenGLContext::makeCurrent(QSurface*)", 0, "", "libQt5Gui.so.5.15"), frame(),
    frame("QEventLoop::exec()", 0, "", "libQt5Core.so.5"), frame("main", 9, "/ci/app/main.cpp")))


def test_severity_and_off(command):
    command.save("sharecheck.toml", '[rules]\ncontext-current-elsewhere = "note"\ndc-leak = "off"\n')
    saved = report(violation(), violation(rule="dc-leak"))
    assert command.review(saved).returncode == 0
    assert [each["severity"] for each in command.written["violations"]] == ["note"]
    assert command.review(saved, "--enable", "dc-leak").returncode == 1


@pytest.mark.parametrize("patterns, covered", [
    ('rule = "context-*"', True), ('rule = "dc-*"', False),
    ('call = "eglMake*"', True), ('call = "glX*"', False),
    ('module = "libQt5Gui.so"', True), ('module = "libQt5Core*"', False),
    ('function = "Viewer::attach"', True), ('function = "Viewer::attach()"', True), ('function = "attach"', False),
    ('function = "main"', False), ('caller = "main"', True), ('caller = "other"', False),
    ('source = "src/*.cpp"', True), ("source = 'app\\src\\'", True), ('source = "iewer.cpp"', False),
    ('module = "libQt5Gui*"\nfunction = "Viewer::*"', False),
])
def test_what_a_suppression_covers(command, patterns, covered):
    command.save("sharecheck.toml", f'\n[[suppress]]\n{patterns}\nreason = "why"\n')
    result = command.review(THROUGH_TOOLKIT)
    assert result.returncode == int(not covered)
    assert command.written["summary"]["suppressed"] == int(covered)
    assert command.written["violations"][0].get("suppressed") == ("why" if covered else None)
    assert ("unused suppression: sharecheck.toml:2:" in result.stderr) == (not covered)
    assert ("error[" in result.stderr) == (not covered)


def test_generated_suppressions_cover_their_findings_and_no_others(command):
    saved = report(violation(), violation(frame(line=150)), violation(frame('a"b\\c\n', file="/é \x1b.cpp")),
                   violation(frame("", 0, "", "libvendor.so.3")), violation(stack=[], call="", rule="context-leak"),
                   violation(frame("bool operator< <int>(A<int>)")))
    entries = command.review(saved, "--gen-suppressions").stdout
    assert entries.count("[[suppress]]") == 5
    command.save("sharecheck.toml", entries)
    assert command.review(saved).returncode == 0
    assert (command.written["summary"]["suppressed"], command.written["unused_suppressions"]) == (6, [])
    assert command.review(report(violation(frame("Viewer::detach()")))).returncode == 1


def test_a_suppression_is_unused_only_if_no_shard_used_it(command):
    command.review(report(unused_suppressions=["a", "b"]), report(unused_suppressions=["b", "c"]))
    assert command.written["unused_suppressions"] == ["b"]


def test_a_removed_suppression_no_longer_applies(command):
    command.save("sharecheck.toml", "")
    assert command.review(report(violation(suppressed="once"))).returncode == 1


@pytest.mark.parametrize("text, line, cause", [
    ("\n[rule]\n", 2, "did you mean 'rules'?"),
    ("[[suppressions]]\n", 1, "did you mean 'suppress'?"),
    ('dc-leak = "off"\n', 1, "belongs under a [rules] heading"),
    ('[rules]\ndc-leek = "off"\n', 2, "did you mean 'dc-leak'?"),
    ('[rules]\ndc-leak = "warn"\n', 2, "did you mean 'warning'?"),
    ("[rules]\ndc-leak = false\n", 2, "must be one string"),
    ('[rules]\ndc-leak = "off', 2, "end-of-file"),
    ("rules = 3\n", 1, "must be a table"),
    ('[suppress]\nrule = "dc-leak"\n', 1, "write [[suppress]]"),
    ('\n[[suppress]]\nrule = "dc-leak"\n', 2, "needs a 'reason'"),
    ('[[suppress]]\nrule = "dc-leak"\nreason = " "\n', 1, "needs a 'reason'"),
    ('[[suppress]]\nreason = "all"\n', 1, "to match"),
    ('[[suppress]]\nreason = "r"\nmodule = ""\n', 3, "is empty"),
    ('[[suppress]]\nreason = "r"\nfuntion = "f"\n', 3, "did you mean 'function'?"),
    ('[[suppress]]\nreason = "r"\nrule = "dc-leek"\n', 3, "did you mean 'dc-leak'?"),
    ('[[suppress]]\nreason = "r"\nsource = "src\\gl"\n', 3, "single quotes"),
])
def test_faulty_configuration(command, text, line, cause):
    result = command.review(report(), "--config", command.save("my.toml", text))
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert result.stderr.startswith(f"sharecheck: my.toml:{line}: ")
    assert cause in result.stderr


def dotted(parts, part="a"):
    return ".".join([part] * parts)


TRICKY_STRINGS = ", ".join(["'''x''''", "'\\'", '"""y\\"""""', '""'])
# Each gives one line that is this many levels deep.
NESTINGS = {
    "key": lambda depth: f"{dotted(depth)} = 1.5",
    "quoted key": lambda depth: dotted(depth, ' "a.\\"#" ') + " = 1",
    "numeric key": lambda depth: f"{dotted(depth, '1')} = 1",
    "header": lambda depth: f"[{dotted(depth)}]",
    "array of tables": lambda depth: f"[[{dotted(depth - 1)}]]",
    "key in an inline table": lambda depth: f"a = {{b.c = [1.5], {dotted(depth - 1)} = 1}}",
    "inline tables": lambda depth: "a = {" * (depth - 1) + "a = 1" + "}" * (depth - 1),
    "arrays": lambda depth: "a = " + "[[], " * (depth - 2) + "[1.5]" + "]" * (depth - 2),
    "mixture": lambda depth: "a.b.c = [{" * 7 + f"{dotted(depth - 28)} = 1" + "}]" * 7,
    "after strings": lambda depth: f"a = [{TRICKY_STRINGS}, {{{dotted(depth - 2)} = 1}}]",
}
TOO_DEEP = "nested deeper than the limit of 32 levels"


@pytest.mark.parametrize("nesting", NESTINGS)
@pytest.mark.parametrize("depth, cause", [(32, "unknown key"), (33, TOO_DEEP), (40_000, TOO_DEEP)])
def test_the_limit_of_nesting(command, nesting, depth, cause):
    result = command.review(report(), "--config", command.save("my.toml", f"# it's\n\n{NESTINGS[nesting](depth)}\n"))
    assert result.returncode == 2 and result.stderr.startswith("sharecheck: my.toml:3: ") and cause in result.stderr


@pytest.mark.parametrize("parts, cause", [(10, "my.toml:1: unknown key"), (11, "my.toml:5: keys, tables and arrays")])
def test_a_headers_depth_adds_to_that_of_its_keys(command, parts, cause):
    text = f"[{dotted(30, 'a')}]\n[a.{dotted(19, 'b')}]\nc = [\n  1.5, # [[[\n  {{{dotted(parts)} = 1}},\n]\n"
    assert cause in command.review(report(), "--config", command.save("my.toml", text)).stderr


@pytest.mark.parametrize("quotes", ['"', "'", '"""\n', "'''\n"])
def test_strings_comments_and_siblings_are_not_nesting(command, quotes):
    noise = dotted(50) + "[{" * 50
    entry = f'[[suppress]] # {noise}\ncall = "egl*"\nreason = {quotes}{noise}{quotes}\n'
    command.save("sharecheck.toml", entry * 50)
    assert command.review(report(violation())).returncode == 0
    assert command.written["violations"][0]["suppressed"] == noise
