"""What the generator knows of one entry point, and the line format that both call tables use."""
from dataclasses import dataclass, field
from pathlib import Path


class TableError(Exception):
    """A row that does not fit the function that it matches."""


@dataclass
class Entry:
    name: str
    api: str  # gl, wgl, glx or egl
    result: str  # C++ types
    parameters: list[str]
    meaning: str | None = None  # The body of a struct; see rules/calls/meanings.hpp.
    accepts_any_name: bool = False
    deleter: str | None = None  # The function that frees the names that it generates.
    skipped: str | None = None  # Why names that it takes are not checked.
    owners: set[str] = field(default_factory=set)


def read_rows(path: Path) -> list[str]:
    """Drops comments and blank lines, and joins each indented line to the one before."""
    rows: list[str] = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith(" "):
            rows[-1] += " " + line.strip()
        elif line and not line.startswith("#"):
            rows.append(line)
    return rows


def mask(name: str, indices: set[int]) -> str:
    return f"static constexpr std::uint32_t {name} = {sum(1 << index for index in indices):#x};\n"
