"""The scripts of tools/, on a small project and a machine whose packages are made up."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from running import ROOT, execute

COMPILER = "x86_64-w64-mingw32-g++-posix"
TESTS = """
from scenarios import wgl_parameters
import pytest

def test_linux(): pass
def test_windows(windows): assert False

@pytest.mark.parametrize("scenario", wgl_parameters())
def test_wgl_scenario(scenario, windows): assert False
"""
SNAPPY_TESTS = """
from wine import needs_snappy

def test_linux(): pass
def test_windows(windows): pass

@needs_snappy
def test_snappy(windows): assert False
"""


class Checkout:
    def __init__(self, folder):
        self.root, self.programs = folder / "checkout", folder / "bin"
        for name in ("tools/scripts", "tools/cross", "tests/harness"):
            shutil.copytree(ROOT / name, self.root / name)
        for name in ("tools/build", "tools/test", "tests/conftest.py", "setup.cfg", "meson_options.txt",
                     "docs/report.schema.json", "rules/catalogue.toml"):
            self.write(name, (ROOT / name).read_text("utf-8"))
        self.write("tests/test_both.py", TESTS)
        self.programs.mkdir()
        self.lack("nothing")
        self.fake("apt-get", "exit 100")
        self.fake("sudo", 'exec "$@"')
        self.fake("nproc", "echo 0")
        self.write("tools/scripts/fetch-snappy", "#!/bin/sh\n")

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
        path.chmod(0o755)

    def fake(self, program, script):
        self.write(self.programs / program, f"#!/bin/sh\n{script}\n")

    def lack(self, package):
        self.fake("dpkg-query", f'[ "$3" = {package} ] || echo ii')

    def run(self, script, *arguments):
        inherited = {name: None for name in os.environ if name.startswith(("SHARECHECK_", "PYTEST_"))}
        return execute([self.root / script, *arguments],
                       env={**inherited, "PATH": f"{self.programs}:{os.environ['PATH']}"})


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


@pytest.fixture
def with_warning(checkout):
    """The real project() call, over one file that draws a warning."""
    project = re.match(r"project\(.*?\)\n", (ROOT / "meson.build").read_text(), re.DOTALL)[0]
    checkout.write("meson.build", project + "executable('program', 'program.cpp')\n")
    checkout.write("program.cpp", "int main() { int unused; }\n")
    checkout.lack("g++-mingw-w64-x86-64-posix")
    return checkout


@pytest.fixture
def without_compiling(checkout):
    checkout.fake("meson", 'case "$*" in install*win64) mkdir -p build/stage/win64/bin; '
                           "touch build/stage/win64/bin/sharecheck.exe; esac")
    for program in ("ninja", "wine", COMPILER):
        checkout.fake(program, "")
    return checkout


def test_a_warning_does_not_stop_plain_meson(with_warning):
    execute(["meson", "setup", "plain"], cwd=with_warning.root, check=True)
    done = execute(["ninja", "-C", "plain"], cwd=with_warning.root)
    assert done.returncode == 0 and "-Wunused-variable" in done.stdout, done.stdout


def test_a_warning_stops_only_the_tests_whichever_script_had_the_folder_last(with_warning):
    for _ in range(2):
        built = with_warning.run("tools/build", "linux")
        assert built.returncode == 0, built.stdout + built.stderr
        tested = with_warning.run("tools/test", "--build-only")
        assert tested.returncode != 0 and "-Werror=unused-variable" in tested.stdout, tested.stdout + tested.stderr


@pytest.mark.parametrize("part, cause", [("g++-mingw-w64-x86-64-posix", "MinGW could not be installed"),
                                         ("wine64", "Wine could not be installed")])
def test_a_missing_windows_part_skips_only_the_windows_tests(without_compiling, part, cause):
    without_compiling.lack(part)
    done = without_compiling.run("tools/test")
    lines = done.stdout.splitlines()
    assert (done.returncode, lines[-1:]) == (0, ["1 passed, 0 failed, 2 skipped"]), done.stdout + done.stderr
    skips = [line for line in lines if line.startswith("SKIPPED")]
    assert skips and all(cause in line for line in skips), done.stdout


def test_without_snappy_only_its_own_tests_are_skipped(without_compiling):
    without_compiling.write("tools/scripts/fetch-snappy", (ROOT / "tools/scripts/fetch-snappy").read_text())
    without_compiling.write("tests/test_both.py", SNAPPY_TESTS)
    for program in ("wineserver", "setarch"):
        without_compiling.fake(program, "")
    done = without_compiling.run("tools/test")
    assert (done.returncode, done.stdout.splitlines()[-1:]) == (0, ["2 passed, 0 failed, 1 skipped"]), done.stderr
    assert "snappy's source package is unavailable" in done.stdout
    assert without_compiling.run("tools/build", "win64").returncode == 1, "a release must read Snappy captures"


@pytest.mark.parametrize("missing", ["nothing", "wine64"])
@pytest.mark.parametrize("tool", ["meson", "ninja"])
def test_a_windows_build_that_fails_stops_the_tests(without_compiling, tool, missing):
    without_compiling.lack(missing)
    without_compiling.fake(tool, 'case "$*" in *win64*) echo "it does not compile"; exit 1; esac')
    done = without_compiling.run("tools/test")
    assert done.returncode == 1 and "it does not compile" in done.stdout + done.stderr
    assert "passed" not in done.stdout


@pytest.mark.parametrize("arguments", [["--on"], ["--on", "-k", "share"], ["--on=../trixie"]])
def test_on_needs_a_suite(checkout, arguments):
    done = checkout.run("tools/test", *arguments)
    assert done.returncode == 2 and "needs the name of a Debian release" in done.stderr


@pytest.fixture
def with_mirror(checkout, tmp_path, monkeypatch):
    """A machine whose mirror has only the release "known"."""
    if os.getuid() != 0:
        pytest.skip("tools/test --on runs as root")
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    checkout.fake("apt-get", """[ "$1" != indextargets ] || exec echo file:/mirror
        grep -q " known " "$TMPDIR"/*/sources.list || { echo "E: no Release file"; exit 100; }""")
    return checkout


def test_on_names_a_suite_that_the_mirror_lacks(with_mirror, tmp_path):
    done = with_mirror.run("tools/test", "--on", "trixy")
    assert done.returncode == 2 and "no release named 'trixy'" in done.stderr and "no Release file" in done.stderr
    assert not list((tmp_path / "scratch").iterdir())


def test_on_leaves_nothing_when_it_is_interrupted(with_mirror, tmp_path):
    if execute(["unshare", "--mount", "--pid", "--fork", "--mount-proc", "true"]).returncode != 0:
        pytest.skip("this machine allows no mount namespace")
    with_mirror.fake("mmdebstrap", """root=$(echo "$TMPDIR"/*)/root
        mkdir -p "$root/proc" && mount -t tmpfs tmpfs "$root/proc" && echo mounted && exec sleep 100""")
    path = f"{with_mirror.programs}:{os.environ['PATH']}"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("SHARECHECK_")}
    with subprocess.Popen([with_mirror.root / "tools/test", "--on", "known"], env=environment | {"PATH": path},
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as script:
        assert script.stdout.readline() == b"mounted\n"
        script.terminate()
        # The pipe stays open for as long as any process is left.
        script.communicate(timeout=50)
    assert script.returncode == 143
    assert not list((tmp_path / "scratch").iterdir())
    assert str(tmp_path) not in Path("/proc/mounts").read_text()
