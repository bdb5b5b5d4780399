"""Prints docs/rules.md, made from rules/catalogue.toml."""
import re
import sys
from pathlib import Path
from typing import Any

import catalogue

CATALOGUE = Path(__file__).resolve().parents[2] / "rules/catalogue.toml"
INTRODUCTION = """\
<!-- Made from rules/catalogue.toml by: python3 tools/generate/reference.py > docs/rules.md -->
# Rules

Look a rule up here by the id in a finding's brackets, as in `error[change-not-flushed]`. Each has an explanation, a
wrong and a right example, the fix and its source; `sharecheck explain RULE` prints the same text. A finding gives only
the fix for its own case, and the source for its own API.

The table gives the highest severity that each rule reports, and the explanation names the cases that get less. A rule
that is *off* runs only with `--enable RULE`. One that is *live only* needs information that a capture lacks. If the
driver refuses to create a context and the program [recovers](getting-started.md#a-refused-context), the finding is
only a note.

To *bind* a context is to make it current, and to *release* it is to make it no longer current. A handle is *live* from
its creation until its destruction. A *DC* is a Windows device context.

| Rule | Severity | APIs | Reports |
|---|---|---|---|
"""


def prose(text: str) -> str:
    return re.sub(r"([*<|\\])", r"\\\1", text)


def severity(rule: dict[str, Any]) -> str:
    marks = ["off"] * (not rule.get("enabled", True)) + ["live only"] * rule.get("live_only", False)
    return ", ".join([rule["severity"], *marks])


def apis(rule: dict[str, Any]) -> str:
    return ", ".join(rule["apis"]).upper()


def section(rule_id: str, rule: dict[str, Any]) -> str:
    cases = "".join(f"  - {prose(case['when'])}: {prose(case['fix'])}.\n" for case in rule["cases"].values())
    return (f"\n## {rule_id}\n\n{prose(rule['summary'])} ({severity(rule)}; {apis(rule)}).\n\n"
            f"{prose(rule['explanation'])}\n\n"
            f"```c\n// Wrong\n{rule['wrong'].strip()}\n\n// Right\n{rule['right'].strip()}\n```\n\n"
            f"- Fix: {prose(rule['fix'])}.\n{cases}- Source: {prose(rule['source'])}.\n")


def page() -> str:
    rules = catalogue.read(CATALOGUE)
    index = "".join(f"| [{rule_id}](#{rule_id}) | {severity(rule)} | {apis(rule)} | {prose(rule['summary'])} |\n"
                    for rule_id, rule in rules.items())
    return INTRODUCTION + index + "".join(section(rule_id, rule) for rule_id, rule in rules.items())


if __name__ == "__main__":
    sys.stdout.write(page())
