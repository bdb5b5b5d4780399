"""Installed outside the checkout, sharecheck checks a program and a capture on its own."""
import shutil
import subprocess
import zipfile

import pytest

from running import BUILD, ROOT, execute, sharecheck
from wine import Windows, why_skipped

pytestmark = pytest.mark.xdist_group("packages")


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    if not (ROOT / "build/stage/linux").exists():
        pytest.skip("build/stage is missing; tools/test makes it")
    folder = tmp_path_factory.mktemp("dist")
    done = execute([ROOT / "tools/dist", "--staged", folder])
    assert done.returncode == 0, done.stderr
    return folder


def assert_works(prefix, folder):
    program = shutil.copy(BUILD / "tools/demo/demo-buggy", folder)
    capture = shutil.copy(ROOT / "tests/captures/wgl/delete_busy.trace", folder)
    command = prefix / "bin/sharecheck"
    live = sharecheck("run", "--", program, command=command, env={"LD_DEBUG": "files"})
    assert live.findings == ["error:change-not-flushed"]
    assert "libsharecheck.so" in live.stderr and str(ROOT / "build") not in live.stderr
    assert sharecheck("replay", capture, command=command).findings == ["error:destroy-current-elsewhere"]
    for pattern in ("include/sharecheck.h", "share/man/man1/sharecheck.1*", "share/bash-completion/*/sharecheck"):
        assert list(prefix.glob(pattern)), pattern


def test_deb(packages, tmp_path):
    [deb] = packages.glob("*.deb")
    assert "libdw1" in execute(["dpkg-deb", "--field", deb, "Depends"]).stdout
    execute(["dpkg-deb", "--extract", deb, tmp_path / "root"], check=True)
    assert_works(tmp_path / "root/usr", tmp_path)


def test_tarball_moved_to_an_awkward_folder(packages, tmp_path):
    execute(["tar", "-C", tmp_path, "-xf", *packages.glob("*.tar.gz")], check=True)
    prefix = next(tmp_path.iterdir()).rename(tmp_path / "my tools é")
    assert_works(prefix, tmp_path)
    assert f"{prefix}/bin/../lib/sharecheck/libdw.so.1" in execute(["ldd", prefix / "bin/sharecheck"]).stdout


def test_zip(packages):
    if not Windows("win64").stage.exists():
        pytest.skip(why_skipped("win64"))
    [archive] = packages.glob("*.zip")
    names = {name.rsplit("/", 1)[-1] for name in zipfile.ZipFile(archive).namelist()}
    assert {"sharecheck.exe", "sharecheck.dll", "opengl32.dll", "sharecheck.h", "LICENSE"} <= names


def test_clone_of_a_git_url(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    clone, prefix = tmp_path / "clone", tmp_path / "prefix"
    for command in (["git", "clone", "-q", ROOT.as_uri(), clone],
                    ["meson", "setup", clone / "build", clone, f"--prefix={prefix}", "--buildtype=plain",
                     "-Dtests=false", "-Dunity=on", "-Dunity_size=100"],
                    ["meson", "install", "-C", clone / "build"]):
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    shutil.rmtree(clone)
    assert_works(prefix, tmp_path)
