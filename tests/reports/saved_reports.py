"""Builds the JSON reports that these tests feed to `sharecheck report`."""
from typing import Any

Json = dict[str, Any]


def frame(function: str = "Viewer::attach()", line: int = 141, file: str = "/ci/app/src/viewer.cpp",
          module: str = "app", **more: Any) -> Json:
    return {"function": function, "file": file, "line": line, "module": module, **more}


def violation(*stack: Json, **fields: Any) -> Json:
    return {"rule": "context-current-elsewhere", "severity": "error", "api": "egl", "count": 1,
            "message": "context #1 is current on thread 2", "call": "eglMakeCurrent", "driver": "rejected",
            "thread": {"id": 1, "name": "main"}, "stack": list(stack) or [frame()], "related": [], **fields}


def process(name: str = "app", **fields: Any) -> Json:
    return {"name": name, "threads": 2, "contexts": 2, "share_groups": 1, **fields}


def report(*violations: Json, **fields: Any) -> Json:
    return {"schema": 1, "violations": list(violations), "processes": [process()], **fields}


def crowded_report(findings: int) -> Json:
    """Four threads that take turns with six contexts, for longer than the history keeps."""
    kinds = ["bind", "flush", "fence", "wait", "swap", "release"]
    events = [{"moment": number, "kind": "create", "api": "egl", "thread": 1, "context": number,
               "group": 1 + number // 5} for number in range(1, 7)]
    for moment in [*range(7, 1025), *range(6001, 9073)]:
        turn, step = divmod(moment - 7, len(kinds))
        context = 1 + turn % 6
        events.append({"moment": moment, "kind": kinds[step], "api": "egl", "thread": 1 + turn % 4, "context": context,
                       "group": 1 + context // 5, "surface": step == 0 and 1 + context % 3 or 0,
                       "fence": {2: turn + 1, 3: turn}.get(step, 0)})
    violations = [
        violation(frame(f"Pass{index}::draw()", 10 + index), frame("main", 7, "/ci/app/main.cpp"),
                  severity=["error", "warning", "note"][index % 3], moment=12 + 18 * index, count=1 + index % 7,
                  thread={"id": 1 + index % 4},
                  related=[{"what": "made current here", "call": "eglMakeCurrent", "moment": 6 + 18 * index,
                            "thread": {"id": 1 + (index + 1) % 4}, "stack": [frame("Loader::run()", 30)]}])
        for index in range(findings)]
    return report(*violations, processes=[process(threads=4, contexts=6, share_groups=2, timeline=events,
                                                  events_dropped=4976)])
