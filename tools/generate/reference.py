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

`sharecheck explain RULE` prints the same text. A rule's severity is the highest that it reports. A rule that is *off*
runs only with `--enable`, and one that is *live only* needs facts that a capture lacks. A refused creation that the
program [recovers from](getting-started.md#a-refused-context) is only a note. A finding gives the fix for its
own case, and cites the source for its own API.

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
