"""Builds stack_printer.cpp, and makes reports of its raw stacks."""
import re
import subprocess
from pathlib import Path

from saved_reports import frame, report, violation

SOURCE = Path(__file__).with_name("stack_printer.cpp")
LINES = {match[1]: number for number, line in enumerate(SOURCE.read_text().splitlines(), 1)
         if (match := re.search(r"// in (\w+)", line))}


def raw_report(program, *flags, compiler="g++", source=SOURCE):
    subprocess.run([compiler, *flags, "-pthread", source.name, "-o", program], cwd=source.parent, check=True)
    lines = subprocess.check_output([program], text=True).splitlines()
    stacks = [re.findall(r"([^\t]+)\t(\d+)\t", line) for line in lines]
    return report(*(violation(*(frame("", 0, "", Path(path).name, module_path=path, offset=int(offset))
                                for path, offset in stack)) for stack in stacks))


def assert_symbolised(command, *arguments):
    assert "sharecheck: no s" not in command.review(*arguments).stderr
    first, second = (each["stack"] for each in command.written["violations"])
    assert [(each["file"], each["line"]) for each in first + second] == [
        (str(SOURCE), LINES[name]) for name in ("upload", "attach", "main", "lambda")]
    assert re.fullmatch(r"scene::upload(\(\))?", first[0]["function"])
    assert [each["function"] for each in first[1:]] == ["scene::Viewer::attach(int)", "main"]
    assert second[0]["function"].startswith("main::")


def build_id_of(module):
    return re.findall(r"Build ID: (\w+)", subprocess.check_output(["readelf", "-n", module], text=True))[0]


def split_debug_file(module, debug_file, tool="objcopy"):
    """Strips the module, and leaves a link to the debug file in it."""
    debug_file.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run([tool, "--only-keep-debug", module, debug_file], check=True)
    subprocess.run([tool, "--strip-all", f"--add-gnu-debuglink={debug_file}", module], check=True)


def raw_frame(module_path, offset, **more):
    name = re.split(r"[/\\]", str(module_path))[-1]
    return frame("", 0, "", name, module_path=str(module_path), offset=offset, **more)


def advice_in(result):
    return [line for line in result.stderr.splitlines() if line.startswith("sharecheck: no s")]
