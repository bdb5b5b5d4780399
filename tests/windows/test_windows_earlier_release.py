"""What release 0.1.0 saved under Wine, with dbghelp's names, still covers the program's findings."""
import pytest

from running import ROOT, execute
from wine import windows_path

SAVED = ROOT / "tests/reports/saved_by_0.1.0"


@pytest.mark.parametrize("level", ["O0", "O2"])
def test_gate(level, windows, tmp_path):
    if windows.target != "win64":
        pytest.skip("the saved files are those of a 64-bit program")
    program = tmp_path / "inlined.exe"
    execute(["x86_64-w64-mingw32-g++-posix", "-std=c++20", "-gdwarf-4", f"-{level}", "-fno-optimize-sibling-calls",
             "-static", f"-I{ROOT}/tests/stacks", SAVED / "inlined.cpp", "-o", program, "-lopengl32", "-lgdi32"],
            check=True)
    baseline = ["--baseline", windows_path(SAVED / f"inlined-{level}.json")]
    suppressions = ["--config", windows_path(SAVED / f"inlined-{level}.toml")]
    for options, arguments, status in (baseline, [], 0), (suppressions, [], 0), (baseline, ["more"], 1):
        result = windows.inject(program, *arguments, options=options)
        assert (result.status, len(result.violations)) == (status, 10 + len(arguments)), result.stderr
