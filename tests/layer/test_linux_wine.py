"""The Linux command around `wine`, where the layer sees what Wine makes of a WGL program's calls."""
import os
import subprocess

import pytest

from running import PATIENCE, run
from wine import WINE, wine_variables


@pytest.fixture
def upload(windows, programs):
    if windows.target != "win64":
        pytest.skip("the Linux layer is for 64-bit processes")
    command = [*WINE, programs / "upload.exe"]
    # Wine's desktop may not be up yet, and would hold on to the pipes of the program that starts it.
    subprocess.run(command, env={**os.environ, **wine_variables()}, check=True, timeout=PATIENCE,
                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return lambda mode: run(*command, mode, env=wine_variables())


def test_a_legal_program_ends_normally(upload):
    result = upload("finished")
    assert (result.status, result.stdout, result.findings) == (0, "done\n", []), result.stderr
    assert result.report["summary"]["contexts"] >= 2 and "wine sharecheck.exe run" in result.stderr


def test_an_unflushed_upload_is_found(upload):
    result = upload("unflushed")
    assert (result.status, result.stdout, result.findings) == (1, "done\n", ["error:change-not-flushed"]), result.stderr
