"""Turns rules/catalogue.toml into the Rule enumeration and its table."""
import json
import tomllib
from pathlib import Path
from typing import Any

TEXT_FIELDS = ("summary", "explanation", "fix", "source", "wrong", "right")


def entry(rule_id: str, rule: dict[str, Any]) -> str:
    fields = [
        json.dumps(rule_id),
        f"Severity::{rule['severity']}",
        " | ".join(f"api_bit(Api::{api})" for api in rule["apis"]),
        json.dumps(rule.get("enabled", True)),
        json.dumps(rule.get("live_only", False)),
        *(json.dumps(rule[field].strip("\n")) for field in TEXT_FIELDS),
    ]
    return "{" + ", ".join(fields) + "},\n"


def sources(path: Path) -> list[str]:
    """Returns the enumerators and the table's rows."""
    rules = tomllib.loads(path.read_text(encoding="utf-8"))
    return [
        "".join(rule_id.replace("-", "_") + ",\n" for rule_id in rules),
        "".join(entry(rule_id, rule) for rule_id, rule in rules.items()),
    ]
