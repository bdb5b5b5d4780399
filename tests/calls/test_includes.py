"""Includes in rules/ run one way."""
import re

from running import ROOT

# Each folder, with those that it may include beside itself and the plain values at the top.
BELOW = {
    "": [],
    "findings": [],
    "objects/history": [],
    "objects/glsl": [],
    "objects/names": ["findings"],
    "objects/verdict": ["findings", "objects/history", "objects/names"],
    "objects/state": ["findings", "objects/history", "objects/glsl", "objects/names", "objects/verdict"],
    "contexts": ["findings", "objects/state"],
    "calls": ["contexts", "objects/state"],
}


def includes():
    for path in sorted((ROOT / "rules").rglob("*.[ch]pp")):
        for included in re.findall(r'#include "rules/(.*\.hpp)"', path.read_text()):
            yield str(path.relative_to(ROOT / "rules")), included


def test_no_file_includes_one_from_a_later_stage():
    def allowed(name, included):
        folder = name.rpartition("/")[0]
        return included.rpartition("/")[0] in ["", folder, *BELOW[folder]]

    found = list(includes())
    assert len(found) > 100
    assert [pair for pair in found if not allowed(*pair)] == []
