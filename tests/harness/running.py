"""Runs the command under test. Every report that comes back has been validated against the schema."""
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("SHARECHECK_BUILD", "build/linux")
COMMAND = BUILD / "tools/sharecheck"
LAYER = BUILD / "layer/linux/libsharecheck.so"
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "docs/report.schema.json").read_text()))

# For tests that nothing changes under these. PROVOCATIONS=--shake, say, runs them with one alone.
PROVOCATIONS = os.environ.get("PROVOCATIONS", "--distinct-names --shake --seed 1").split()

# A bound on a hang, not a measure of speed.
PATIENCE = 120


@dataclass
class Result:
    status: int
    stdout: str
    stderr: str
    report: dict | None

    @property
    def violations(self):
        assert self.report is not None, self.stderr
        return self.report["violations"]

    @property
    def findings(self):
        """Sorted "severity:rule" strings, one for each violation."""
        return sorted(f"{each['severity']}:{each['rule']}" for each in self.violations)

    @property
    def unchecked_processes(self):
        return [each["process"] for each in self.report["unchecked"] if "process" in each]


def read_report(path: str | Path) -> dict[str, Any]:
    report = json.loads(Path(path).read_text("utf-8"))
    SCHEMA.validate(report)
    return report


def execute(command, env=None, **keywords):
    """`env` adds to the environment; a value of None removes the variable."""
    merged = {name: str(value) for name, value in {**os.environ, **(env or {})}.items() if value is not None}
    if "input" not in keywords:
        keywords.setdefault("stdin", subprocess.DEVNULL)
    return subprocess.run([str(word) for word in command], env=merged, capture_output=True, encoding="utf-8",
                          errors="replace", timeout=PATIENCE, **keywords)


def sharecheck(subcommand, *arguments, command=COMMAND, wrapper=(), spell_path=str, **keywords):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.json"
        keywords.setdefault("cwd", folder)
        done = execute([*wrapper, command, subcommand, "--report", spell_path(path), *arguments], **keywords)
        return Result(done.returncode, done.stdout, done.stderr, read_report(path) if path.exists() else None)


def run(*program, options=(), **keywords):
    return sharecheck("run", *options, "--", *program, **keywords)
