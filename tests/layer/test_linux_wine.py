"""The Linux command around `wine`, where the layer sees what Wine makes of a WGL program's calls."""
import os
import subprocess

import pytest

from running import PATIENCE, run
from scenarios import WGL_PROGRAM
from wine import WINE, wine_variables


@pytest.fixture
def under_wine(windows, programs):
    if windows.target != "win64":
        pytest.skip("the Linux layer is for 64-bit processes")
    # Wine's desktop may not be up yet, and would hold on to the pipes of the program that starts it.
    subprocess.run([*WINE, programs / "upload.exe"], env={**os.environ, **wine_variables()}, check=True,
                   timeout=PATIENCE, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return lambda *command: run(*WINE, *command, env=wine_variables())


@pytest.fixture
def upload(under_wine, programs):
    return lambda mode: under_wine(programs / "upload.exe", mode)


def test_a_legal_program_ends_normally(upload):
    result = upload("finished")
    assert (result.status, result.stdout, result.findings) == (0, "done\n", []), result.stderr
    assert result.report["summary"]["contexts"] >= 2 and "wine sharecheck.exe run" in result.stderr


def test_an_unflushed_upload_is_found(upload):
    result = upload("unflushed")
    assert (result.status, result.stdout, result.findings) == (1, "done\n", ["error:change-not-flushed"]), result.stderr


@pytest.mark.parametrize("scenario, findings", [("upload_during_a_wgl_draw", ["warning:write-after-read"]),
                                                ("read_from_dc_of_other_format", []),
                                                ("ask_for_undefined_version", ["error:create-undefined-version"])])
def test_the_program_is_judged_and_not_wine(scenario, findings, under_wine, windows):
    result = under_wine(windows.build / WGL_PROGRAM, scenario, "compatibility")
    assert (result.report["program_status"], result.findings) == (0, findings), result.stderr
