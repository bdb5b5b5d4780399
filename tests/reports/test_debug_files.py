"""Separate debug files, on disk or on a debuginfod server, and the advice when none is found."""
import ctypes.util
import http.server
import shutil
import socket
import subprocess
import threading

import pytest

from raw_stacks import advice_in, assert_symbolised, build_id_of, raw_frame, raw_report, split_debug_file
from saved_reports import frame, report, violation

needs_client = pytest.mark.skipif(not ctypes.util.find_library("debuginfod"), reason="libdebuginfod1 is not installed")


class App:
    """A copy of one build of the program, and its raw report."""

    def __init__(self, built, folder):
        original, saved = built
        self.path = shutil.copy(original, folder / "app")
        self.build_id = build_id_of(original)
        self.debug_file = folder / "elsewhere/app.debug"
        own = {"module_path": str(self.path), "build_id": self.build_id}
        self.report = report(*(violation(*({**item, **own} if item["module"] == "app" else item
                                           for item in each["stack"])) for each in saved["violations"]))

    def strip(self):
        split_debug_file(self.path, self.debug_file)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    program = tmp_path_factory.mktemp("built") / "app"
    return program, raw_report(program, "-g", "-O2", "-Wl,--build-id")


@pytest.fixture
def app(built, tmp_path):
    return App(built, tmp_path)


@pytest.fixture(autouse=True)
def no_other_server(monkeypatch, tmp_path):
    for name in "DEBUGINFOD_TIMEOUT", "DEBUGINFOD_MAXTIME", "http_proxy", "all_proxy", "ALL_PROXY":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("DEBUGINFOD_URLS", "")
    monkeypatch.setenv("DEBUGINFOD_CACHE_PATH", str(tmp_path / "cache"))


@pytest.fixture
def server():
    """Serves the paths in `files`, and keeps the requests in `asked`."""
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            served.asked.append(self.path)
            file = served.files.get(self.path)
            self.send_response(200 if file else 404)
            self.end_headers()
            self.wfile.write(file.read_bytes() if file else b"")

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.files, served.asked, served.url = {}, [], f"http://127.0.0.1:{served.server_port}"
        threading.Thread(target=served.serve_forever, args=[0.01]).start()
        yield served
        served.shutdown()


def move(file, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    file.rename(target)


@pytest.mark.parametrize("place", [".debug/app.debug", "two/app.debug", "two{folder}/app.debug",
                                   "two/.build-id/{head}/{tail}.debug"])
def test_places_of_a_debug_file(command, app, place):
    app.strip()
    target = place.format(folder=command.folder, head=app.build_id[:2], tail=app.build_id[2:])
    move(app.debug_file, command.folder / target)
    for name in "one", "two":
        (command.folder / name).mkdir(exist_ok=True)
    assert_symbolised(command, app.report, "--debug-dir", "one", "--debug-dir", "two")


def test_a_debug_file_of_another_build_is_not_used(command, app):
    app.strip()
    other = app.debug_file.read_bytes().replace(bytes.fromhex(app.build_id), bytes(len(app.build_id) // 2))
    (command.folder / "app.debug").write_bytes(other)
    assert advice_in(command.review(app.report)) == [
        "sharecheck: no symbols for app: keep the app.debug of this build beside it, "
        "or pass --debug-dir with its folder"]


def test_a_debug_file_is_enough_when_the_module_is_gone(command, app):
    app.strip()
    app.path.unlink()
    assert "is gone" in advice_in(command.review(app.report))[0]
    assert_symbolised(command, app.report, "--debug-dir", "elsewhere")


@pytest.mark.skipif(not shutil.which("dwz"), reason="dwz is not installed")
def test_the_shared_file_of_dwz(command, app):
    shutil.copy(app.path, command.folder / "twin")
    (command.folder / "unpacked/.dwz").mkdir(parents=True)
    subprocess.run(["dwz", "-m", "unpacked/.dwz/shared.debug", "-M", "/usr/lib/debug/.dwz/shared.debug", "app", "twin"],
                   cwd=command.folder, check=True)
    command.review(app.report)
    assert "upload" not in command.written["violations"][0]["stack"][0]["function"]
    assert_symbolised(command, app.report, "--debug-dir", "unpacked")


@needs_client
@pytest.mark.parametrize("option", ["--debuginfod", "--debuginfod {}", "--debuginfod={}"])
def test_a_server_is_asked_only_by_option(command, app, server, monkeypatch, option):
    app.strip()
    server.files[f"/buildid/{app.build_id}/debuginfo"] = app.debug_file
    if "{}" not in option:
        monkeypatch.setenv("DEBUGINFOD_URLS", server.url)
    assert len(advice_in(command.review(app.report))) == 1 and not server.asked
    assert_symbolised(command, *option.format(server.url).split(), app.report)
    assert server.asked == list(server.files)


@needs_client
def test_a_server_that_lacks_the_file(command, app, server):
    app.strip()
    assert "debuginfod does not have it" in advice_in(command.review(app.report, "--debuginfod", server.url))[0]


@needs_client
@pytest.mark.parametrize("listens, trouble", [(True, "too slow"), (False, "refused")])
def test_a_server_that_does_not_answer_loses_no_finding(command, app, monkeypatch, listens, trouble):
    app.strip()
    app.report["violations"].append(violation(raw_frame("/ci/gone.so", 1, build_id="00c0ffee")))
    monkeypatch.setenv("DEBUGINFOD_TIMEOUT", "1")
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        result = command.review(app.report, "--verbose", f"--debuginfod=http://127.0.0.1:{silent.getsockname()[1]}")
    assert (result.returncode, len(command.written["violations"])) == (1, 3)
    assert trouble in advice_in(result)[0]
    assert ("asking debuginfod for 00c0ffee" in result.stderr) != listens


@needs_client
@pytest.mark.parametrize("inherited", [None, "file:///nowhere"])
def test_the_program_keeps_its_environment(command, server, monkeypatch, inherited):
    monkeypatch.delenv("DEBUGINFOD_URLS")
    if inherited:
        monkeypatch.setenv("DEBUGINFOD_URLS", inherited)
    # A baseline is symbolised before the program starts.
    baseline = command.save("known.json", report(violation(raw_frame("/ci/gone.so", 1, build_id="00c0ffee"))))
    result = command("run", "--baseline", baseline, "--debuginfod", server.url, "printenv", "DEBUGINFOD_URLS")
    assert (result.stdout.split(), server.asked) == ([inherited] if inherited else [], ["/buildid/00c0ffee/debuginfo"])


@pytest.mark.parametrize("option, complaint", [("--debuginfod", "no server to ask"), ("--debuginfod=x", "needs a URL"),
                                               ("--debug-dir=absent", "absent is not a folder")])
def test_options_that_cannot_be_followed(command, option, complaint):
    result = command("run", option, "echo", "ran")
    assert (result.returncode, result.stdout) == (2, "") and complaint in result.stderr


@pytest.mark.parametrize("flag, lack", [("--strip-debug", "source lines"), ("--strip-all", "symbols")])
def test_advice_comes_once_for_a_module_right_before_the_summary(command, app, flag, lack):
    subprocess.run(["strip", flag, app.path], check=True)
    result = command.review(app.report)
    assert advice_in(result) == [f"sharecheck: no {lack} for app: build it with -g and do not strip it"]
    assert result.stderr.splitlines()[-2] == advice_in(result)[0]


@pytest.mark.parametrize("blamed, advice", [
    (raw_frame("/usr/bin/env", 1), "install its debug package, or pass --debuginfod"),
    (raw_frame("/usr/bin/env", 1, build_id="00decade"), "it was rebuilt"),
    (raw_frame("/ci/a\x1b[2J.so", 1), "/ci/a\\x1b[2J.so is gone"),
])
def test_advice_fits_the_case(command, blamed, advice):
    assert advice in advice_in(command.review(report(violation(blamed))))[0]


@pytest.mark.parametrize("finding", [
    violation(raw_frame("/ci/gone.so", 1), suppressed="known"),
    violation(raw_frame("/ci/gone.so", 1), call_no=7),
    violation(frame("draw", 0, "", "app.jar", module_path="/ci/app.jar", language="java")),
    violation(raw_frame("/ci/gone.so", 1), frame()),
])
def test_no_advice(command, finding):
    result = command.review(report(finding))
    assert (len(command.written["violations"]), advice_in(result)) == (1, [])


def test_no_advice_for_a_finding_in_the_baseline(command):
    saved = report(violation(raw_frame("/ci/gone.so", 1)))
    result = command.review(saved, "--baseline", saved)
    assert (result.returncode, advice_in(result)) == (0, [])
