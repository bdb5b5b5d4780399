"""Runs the command in a scratch folder, and checks every JSON report that it writes against the schema."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any

import jsonschema
import pytest

from saved_reports import Json

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("SHARECHECK_BUILD", "build/linux")
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "docs/report.schema.json").read_text()))


class Command:
    root, build, path = ROOT, BUILD, BUILD / "tools/sharecheck"
    fixtures = Path(__file__).resolve().parent / "schema1"

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.written: Json = {}

    def __call__(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.path, *arguments], cwd=self.folder, capture_output=True, encoding="utf-8")

    def save(self, name: str, content: Json | str) -> str:
        text = content if isinstance(content, str) else json.dumps(content, indent=1)
        (self.folder / name).write_text(text, "utf-8")
        return name

    def review(self, *arguments: Any) -> subprocess.CompletedProcess[str]:
        """Runs `report`, with each dictionary saved as a file. The resulting report is left in `written`."""
        words = [self.save(f"in{index}.json", item) if isinstance(item, dict) else item
                 for index, item in enumerate(arguments)]
        output = self.folder / "out.json"
        output.unlink(missing_ok=True)
        result = self("report", "--report", output, *words)
        self.written = json.loads(output.read_text("utf-8")) if output.exists() else {}
        if self.written:
            SCHEMA.validate(self.written)
        return result


@pytest.fixture
def command(tmp_path: Path) -> Command:
    return Command(tmp_path)
