"""The rule reference is generated from the catalogue, and committed so that it can be read without a build."""
import sys

from running import ROOT, execute


def test_the_rule_reference_is_current():
    generated = execute([sys.executable, ROOT / "tools/generate/reference.py"]).stdout
    assert generated == (ROOT / "docs/rules.md").read_text("utf-8"), "run tools/generate/reference.py > docs/rules.md"
