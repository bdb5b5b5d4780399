"""32 threads create, share, bind and destroy at once, with the layer built for each sanitizer."""
import shutil

import pytest

from running import BUILD, COMMAND, ROOT, run

STRESS = "tests/stress/stress"


def stand_in(build):
    """Mesa is not built for the sanitizers, and crashes on some of the illegal calls."""
    return {"LD_LIBRARY_PATH": build / "tests/fake_driver"}


@pytest.fixture(params=["thread", "address"])
def sanitized(request):
    build = ROOT / f"build/sanitize-{request.param}"
    if not (build / STRESS).exists():
        pytest.skip(f"{build.relative_to(ROOT)} is missing; tools/test makes it")
    return build


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("conduct", ["legal", "illegal"])
def test_clean_under_a_sanitizer(sanitized, conduct, seed, tmp_path):
    for file, place in ((COMMAND, "bin"), (sanitized / "layer/linux/libsharecheck.so", "lib")):
        (tmp_path / place).mkdir()
        shutil.copy(file, tmp_path / place)
    # The layer's state is never freed. GCC 12's runtimes cannot place their shadow memory under wide ASLR.
    options = {"ASAN_OPTIONS": "detect_leaks=0", "UBSAN_OPTIONS": "halt_on_error=1", "TSAN_OPTIONS": "halt_on_error=1"}
    result = run(sanitized / STRESS, conduct, seed, 10, wrapper=["setarch", "-R"],
                 command=tmp_path / "bin/sharecheck", env={**options, **stand_in(sanitized)})
    assert result.report["program_status"] == 0, result.stderr
    assert result.report["summary"]["threads"] == 33
    if conduct == "legal":
        assert result.findings == [], result.stderr
    else:
        assert {"error:context-current-elsewhere", "error:context-invalid"} <= set(result.findings)


def test_legal_program_gets_no_finding_in_100_runs():
    script = 'for seed in $(seq 100); do "$0" legal "$seed" 10 || exit; done'
    result = run("sh", "-c", script, BUILD / STRESS, options=["--fail-on", "note"], env=stand_in(BUILD))
    assert (result.findings, result.status, result.report["unchecked"]) == ([], 0, []), result.stderr
    assert len(result.report["processes"]) == 100


def test_legal_program_gets_no_finding_on_mesa():
    result = run(BUILD / STRESS, "legal", 1, 2, options=["--fail-on", "note"])
    assert (result.findings, result.status, result.report["unchecked"]) == ([], 0, []), result.stderr
