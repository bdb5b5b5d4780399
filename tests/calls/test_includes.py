"""Includes run one way: between the top folders, and inside rules/."""
import re

import pytest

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
# Each top folder, with those that it may include beside itself.
USES = {
    "rules": [],
    "report": ["rules"],
    "session": ["rules", "report"],
    "layer": ["rules", "report", "session"],
    "trace": ["rules"],
    "tools/command": ["rules", "report", "session", "trace"],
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


@pytest.mark.parametrize("folder", USES)
def test_a_top_folder_includes_only_those_below_it(folder):
    found = [(str(path.relative_to(ROOT)), included) for path in sorted((ROOT / folder).rglob("*.[ch]pp"))
             for included in re.findall(r'#include "((?:rules|report|session|layer|trace|tools|tests)/.*)"',
                                        path.read_text())]
    assert found
    allowed = tuple(f"{name}/" for name in [folder, *USES[folder]])
    assert [pair for pair in found if not pair[1].startswith(allowed)] == []
