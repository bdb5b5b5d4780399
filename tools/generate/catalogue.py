"""Turns rules/catalogue.toml into the Rule and Case enumerations and their tables."""
import json
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from calls import TableError

TEXT_FIELDS = ("summary", "explanation", "fix", "source", "wrong", "right")
APIS = ("wgl", "glx", "egl")


def cite(sources: dict[str, str], wanted: Iterable[str]) -> str:
    return "; ".join(text for key, text in sources.items() if key in wanted)


def complete(rule_id: str, rule: dict[str, Any]) -> dict[str, Any]:
    """Gives a rule `sources` by API, `source` as all of them, and `cases` that each have a `when` and a `fix`."""
    sources = rule["source"] if isinstance(rule["source"], dict) else {"all": rule["source"]}
    for key in sources.keys() - {"all", *APIS}:
        raise TableError(f"{rule_id}: source.{key} names no API")
    for api in rule["apis"]:
        if not cite(sources, ["all", api]):
            raise TableError(f"{rule_id} has no source for {api}")
    cases = {api: {"when": f"In {api.upper()}", "fix": fix} for api, fix in rule.get("fix_in", {}).items()}
    for api in cases.keys() - set(rule["apis"]):
        raise TableError(f"{rule_id}: fix_in.{api} names none of its APIs")
    return rule | {"sources": sources, "source": cite(sources, sources), "cases": cases | rule.get("case", {})}


def read(path: Path) -> dict[str, dict[str, Any]]:
    rules = tomllib.loads(path.read_text(encoding="utf-8"))
    return {rule_id: complete(rule_id, rule) for rule_id, rule in rules.items()}


def enumerator(name: str) -> str:
    return name.replace("-", "_")


def row(*fields: str) -> str:
    return "{" + ", ".join(fields) + "}"


def rule_row(rule_id: str, rule: dict[str, Any]) -> str:
    return row(json.dumps(rule_id),
               f"Severity::{rule['severity']}",
               " | ".join(f"api_bit(Api::{api})" for api in rule["apis"]),
               json.dumps(rule.get("enabled", True)),
               json.dumps(rule.get("live_only", False)),
               *(json.dumps(rule[field].strip("\n")) for field in TEXT_FIELDS))


def advice_row(rule_id: str, case_id: str, case: dict[str, str]) -> str:
    return row(f"Rule::{enumerator(rule_id)}", f"Case::{enumerator(case_id)}",
               *map(json.dumps, [case_id, case["when"], case["fix"]]))


def source_row(sources: dict[str, str]) -> str:
    return row(row(*(json.dumps(cite(sources, ["all", api])) for api in APIS)), json.dumps(cite(sources, ["all"])))


def sources(path: Path) -> list[str]:
    """Returns the enumerators of Rule and its table's rows, those of Case, and the rows of sources."""
    rules = read(path)
    cases = [(rule_id, *case) for rule_id, rule in rules.items() for case in rule["cases"].items()]
    lists: list[Iterable[str]] = [
        map(enumerator, rules),
        (rule_row(rule_id, rule) for rule_id, rule in rules.items()),
        map(enumerator, dict.fromkeys([*APIS, *(case_id for _, case_id, _ in cases)])),
        (advice_row(*case) for case in cases),
        (source_row(rule["sources"]) for rule in rules.values()),
    ]
    return ["".join(item + ",\n" for item in items) for items in lists]
