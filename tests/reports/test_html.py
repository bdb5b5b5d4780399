"""The HTML report in headless Chromium."""
import html
import json
import os
import re
import shutil
import subprocess

import pytest

from saved_reports import crowded_report, frame, process, report, violation

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")

# The report admits no script but its own, so the probe works on it from an outer page.
PROBE = """<!DOCTYPE html><meta charset="utf-8"><pre id="answer"></pre><script>
function probe(page) {
  const one = (selector) => page.querySelector(selector);
  const all = (selector) => [...page.querySelectorAll(selector)];
  const texts = (selector) => all(selector).filter((node) => !node.closest("[hidden]")).map((node) => node.textContent);
  const type = (text) => { one("#filter").value = text; one("#filter").dispatchEvent(new Event("input")); };
  const seen = {drawn: !one("#plain"), verdict: one("#verdict").textContent};
  %s
  answer.textContent = JSON.stringify(seen);
}
</script><iframe src="report.html" width="1280" height="900" onload="probe(this.contentDocument)"></iframe>"""


def look(command, saved, script):
    command.review(saved, "--html", "report.html")
    return probe(command, script)


def probe(command, script):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--dump-dom",
             f"--user-data-dir={command.folder / 'profile'}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    page = command.folder / command.save("probe.html", PROBE % script)
    dom = subprocess.run([CHROMIUM, *flags, page.as_uri()], capture_output=True, encoding="utf-8", timeout=180).stdout
    seen = json.loads(html.unescape(re.search('<pre id="answer">(.*?)</pre>', dom, re.DOTALL)[1]))
    assert seen.pop("drawn")
    return seen


@pytest.mark.parametrize("saved, verdict", [(report(), "No findings"), (report(complete=False), "Incomplete check"),
                                            (report(processes=[]), "No OpenGL context was seen")])
def test_no_findings(command, saved, verdict):
    assert look(command, saved, 'seen.sections = texts("h2");') == {"verdict": verdict, "sections": []}


def test_findings_groups_and_lanes(command):
    assert look(command, command.fixtures / "report.json", """
        seen.stacks = texts("#finding-3 li code:first-child");
        seen.groups = texts("#groups text").filter((text) => !text.startsWith("WGL"));
        seen.lanes = texts("#lane-names div");
        seen.current = texts(".span title");
        seen.glyphs = [all("#lanes .flush").length, all("#lanes .fence").length, all("#lanes .order").length];
        const [earlier, offending] = all("#mark-3 circle").map((dot) => dot.getBBox());
        seen.link = [earlier.x < offending.x, earlier.y > offending.y];
        one("#mark-3").dispatchEvent(new Event("click"));
        seen.chosen = texts(".finding.chosen .rule");
        one("#show-baseline").click();
        seen.shown = [...texts("#shown"), all("#mark-3").length];
    """) == {
        "verdict": "1 new error, 1 new note",
        "stacks": ["Window::close()", "App::quit()", "main", "Loader::run()"],
        "groups": ["share group 1", "context #1", "context #2", "share group 3", "context #3",
                   "surface 1", "surface 2"],
        "lanes": ["thread 1 (main)", "thread 2 (loader)", "thread 3 (thumbnails)"],
        "current": [f"context #{context} is current with surface {surface}"
                    for context, surface in [(1, 1), (2, 2), (3, 1)]],
        "glyphs": [1, 1, 1], "link": [True, True], "chosen": ["destroy-current-elsewhere"],
        "shown": ["3 of 4 shown", 0]}


def test_many_findings_and_a_cut_history(command):
    seen = look(command, crowded_report(500), """
        const count = () => [texts(".finding").length, all("#lanes .mark").length];
        seen.counts = [count()];
        type("pass49 DRAW");
        seen.counts.push(count());
        seen.cut = [all(".gap").length, ...texts("#cut")];
    """)
    assert seen["counts"] == [[500, 500], [11, 11]]
    assert seen["cut"][0] == 1 and "4,976 events" in seen["cut"][1]


def test_a_page_that_leaves_events_out_says_so(command):
    saved = crowded_report(1)
    saved["processes"] *= 18
    saved["violations"] = [violation(frame(line=1 + index), process=index, moment=7000) for index in range(17)]
    command("report", "--html", "report.html", command.save("many.json", saved))
    seen = probe(command, 'seen.texts = [...texts("#notices li"), ...texts("#cut")];')
    assert "shortens 18 timelines" in seen["texts"][0] and "draws only 3,85" in seen["texts"][1]


def test_markup_in_the_programs_strings_stays_text(command):
    text = '</script></pre><!--<script><img src=x onerror="alert(1)">&amp;@PLAIN@@REPORT@'
    thread = {"id": 1, "name": text}
    saved = report(violation(frame(text, 1, text), message=text, call="", thread=thread,
                             objects=[{"kind": "sync", "name": 2**64 - 1, "label": text}]),
                   processes=[process(text, thread_names=[thread],
                                      timeline=[{"moment": 1, "kind": "bind", "thread": 1}])])
    assert look(command, saved, """
        seen.elements = all("img, script").length;
        seen.texts = texts("option, #lane-names div, .message");
        seen.objects = texts("dd").filter((text) => text.startsWith("sync"));
    """) == {"verdict": "1 error", "elements": 2, "texts": [text, f"thread 1 ({text})", text],
             "objects": [f'sync {2**64 - 1} "{text}"']}


def test_one_card_for_one_cause_with_the_blamed_line(command):
    line = '</script><img src=x> "é"'
    stack = [frame("std::invoke", 5, "/usr/include/c++/12/functional")] * 30 + [frame(source_line=line), frame("main")]
    others = [violation(frame(f"pass{index}()", index), cause="a", call="glFlush") for index in range(1, 13)]
    assert look(command, report(violation(*stack, cause="a"), *others), """
        seen.cards = all(".finding").length;
        seen.frames = [all(".place li").length, all(".glue").length];
        seen.blamed = texts(".blamed code");
        seen.listed = [all(".other").length, ...texts(".others button")];
        one(".others button").click();
        all(".other").at(-1).dispatchEvent(new Event("toggle"));
        seen.last = texts(".other .blamed code");
        type("pass12");
        seen.shown = texts("#shown");
    """) == {"verdict": "1 error", "cards": 1, "frames": [32, 30], "listed": [10, "and 2 more"],
             "blamed": ["Viewer::attach()", "/ci/app/src/viewer.cpp:141", line],
             "last": ["pass12()", "/ci/app/src/viewer.cpp:12"], "shown": ["1 of 1 shown"]}
