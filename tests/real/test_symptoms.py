"""docs/symptoms.md is true: its commands are run as they stand, on the programs of examples/symptoms."""
import re
import shlex
import shutil
import signal
from pathlib import Path
from textwrap import dedent

import pytest

from running import COMMAND, PROVOCATIONS, ROOT, execute, run

PAGE = (ROOT / "docs/symptoms.md").read_text()
SOURCES = ROOT / "examples/symptoms"
PACKAGES = {"glfw": "glfw3", "sdl": "sdl2", "qt": "Qt5Widgets"}
ORANGE, BLACK = "255 128 0", "0 0 0"

# The heading of each symptom's section.
SECTIONS = {"black": "A black texture in the second window", "flicker": "Flicker on one GPU",
            "closing": "A crash on closing"}
BLIT = "blitter.blit(logo, QMatrix4x4(), QOpenGLTextureBlitter::OriginBottomLeft);"
# The blamed line. Where that is in a shared header, the line of the example that leads to it follows.
GUILTY = {
    "black_glfw": ["glBindTexture(GL_TEXTURE_2D, logo);", 'draw_logo(logo, "second window");'],
    "black_sdl": ["glBindTexture(GL_TEXTURE_2D, logo);", 'draw_logo(logo, "second window");'],
    "black_qt": [BLIT, "void paintGL() override { draw_logo(logo, label); }"],
    "flicker_glfw": ["glDrawArrays(GL_TRIANGLES, 0, 3);", 'draw_logo(logo, "first frame");'],
    "flicker_sdl": ["glDrawArrays(GL_TRIANGLES, 0, 3);", 'draw_logo(logo, "first frame");'],
    "flicker_qt": [BLIT, 'void paintGL() override { draw_logo(loader.logo, "first frame"); }'],
    "closing_glfw": ["~Scene() { glDeleteTextures(1, &logo); }"],
    "closing_sdl": ["if (logo) glDeleteTextures(1, &logo);"],
    "closing_qt": ["glDeleteTextures(1, &logo);"],
}
CRASHES = "closing_glfw"


def blocks(language, text=PAGE):
    return [body for tag, body in re.findall(r"^```(\w*)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
            if re.fullmatch(language, tag)]


def section(symptom):
    return PAGE.split(f"\n## {SECTIONS[symptom]}\n")[1].split("\n## ")[0]


COMMANDS = "".join(blocks("sh")).splitlines()


def command(pattern):
    [line] = [line for line in COMMANDS if re.search(pattern, line)]
    return line


def examples(prefix=""):
    """Each stays with one worker, so that it is compiled once."""
    return [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in GUILTY if name.startswith(prefix)]


def serious(result):
    """Without the notes, which Qt's own drawing gets on some runs."""
    return [finding for finding in result.findings if not finding.startswith("note:")]


def colours(done):
    return [line.partition(": ")[2] for line in done.stdout.splitlines()]


def without_toolkit_frames(text):
    """The width of the columns depends on those frames, too."""
    return re.sub(" +", " ", re.sub(r"(^ +(at|by) .*\.so[.\d]*\+0x.*\n)+", " ...\n", text, flags=re.MULTILINE))


class Example:
    """A copy of the folder, in which one program has been compiled by the page's command."""

    def __init__(self, name, folder, x11, edit=None):
        self.name, self.folder, self.x11 = name, folder, x11
        self.symptom, toolkit = name.split("_")
        if execute(["pkg-config", "--exists", PACKAGES[toolkit]]).returncode:
            pytest.skip(f"the development package of {PACKAGES[toolkit]} is not installed")
        shutil.copytree(SOURCES, folder, dirs_exist_ok=True)
        if edit:
            edit(folder)
        done = execute(["sh", "-c", command(f" -o {name} ")], cwd=folder)
        assert (done.returncode, done.stderr) == (0, "")

    def environment(self):
        return {**self.x11, "QT_QPA_PLATFORM": "xcb", "SDL_VIDEODRIVER": "x11", "XDG_RUNTIME_DIR": self.folder,
                "XDG_CACHE_HOME": self.folder / "cache"}

    def parse(self, line):
        """The environment with the line's leading variables, and its other words."""
        words, env = shlex.split(line), self.environment()
        while "=" in words[0]:
            env.update([words.pop(0).split("=")])
        return env, words

    def bare(self, *arguments, env=None):
        return execute([f"./{self.name}", *arguments], env={**self.environment(), **(env or {})}, cwd=self.folder)

    def check(self, *arguments, options=(), line=None):
        env, words = self.parse(line or command(rf"sharecheck run .*\./{self.name}$"))
        assert words[:2] == [COMMAND.name, "run"]
        dashes = words.index("--")
        return run(*words[dashes + 1:], *arguments, options=[*words[2:dashes], *options], env=env, cwd=self.folder)


@pytest.fixture(scope="module")
def compiled(tmp_path_factory, x11):
    done = {}

    def compile_once(name):
        if name not in done:
            done[name] = Example(name, tmp_path_factory.mktemp(name), x11)
        return done[name]

    return compile_once


@pytest.mark.parametrize("name", examples())
def test_the_bug_gets_the_pages_rule_at_the_guilty_line(name, compiled):
    example = compiled(name)
    [rule] = re.findall(r"^error\[(.*?)\]", section(example.symptom), re.MULTILINE)
    result = example.check()
    assert serious(result) == [f"error:{rule}"], result.stderr
    assert result.status == (128 + signal.SIGSEGV if name == CRASHES else 1)

    [stack] = [each["stack"] for each in result.violations if each["severity"] == "error"]
    blamed = next(index for index, frame in enumerate(stack) if "source_line" in frame)
    frames = stack[blamed:blamed + len(GUILTY[name])]
    files = [Path(frame["file"]) for frame in frames]
    assert [(SOURCES / file.name).read_text().splitlines()[frame["line"] - 1].strip()
            for file, frame in zip(files, frames)] == GUILTY[name]
    assert files[-1].stem == name


@pytest.mark.parametrize("name", examples())
def test_the_fix_gets_no_error_or_warning_and_shows_the_logo(name, compiled):
    for options in [], PROVOCATIONS:
        result = compiled(name).check("fixed", options=options)
        assert (result.status, serious(result), result.report["unchecked"]) == (0, [], []), result.stderr
        assert set(colours(result)) == {ORANGE}


@pytest.mark.parametrize("name", examples("black"))
def test_the_second_window_is_black(name, compiled):
    assert compiled(name).bare().stdout == f"first window: {ORANGE}\nsecond window: {BLACK}\n"


@pytest.mark.parametrize("name", examples("flicker"))
def test_the_first_frame_is_black_only_on_zink_and_without_the_fix(name, compiled):
    example = compiled(name)
    assert colours(example.bare()) == [ORANGE]
    env, words = example.parse(command("zink"))
    assert words == ["./flicker_glfw"]
    if not shutil.which("glxinfo") or "renderer string: zink" not in execute(["glxinfo", "-B"], env=env).stdout:
        pytest.skip("glxinfo (mesa-utils) finds no zink on lavapipe (mesa-vulkan-drivers) for this X server")
    # The default, given two processors. In Mesa 25 only that thread's queue holds such an upload back.
    env = {**env, "GALLIUM_THREAD": "1"}
    assert colours(example.bare(env=env)) == [BLACK]
    assert colours(example.bare("fixed", env=env)) == [ORANGE]


@pytest.mark.parametrize("name", examples("closing"))
def test_only_glfw_crashes_on_mesa(name, compiled):
    assert compiled(name).bare().returncode == (-signal.SIGSEGV if name == CRASHES else 0)


QUOTES = [
    (r"run -- \./black_glfw$", "black_glfw", "error[object-wrong-share-group]"),
    (r"run -- \./black_glfw fixed$", "black_glfw", "sharecheck: 0 errors"),
    (r"run -- \./black_glfw$", "black_glfw", "sharecheck: share groups had equal names"),
    (r"run -- \./flicker_glfw$", "flicker_glfw", "error[change-not-flushed]"),
    (r"run -- \./closing_sdl$", "closing_sdl", "error[call-without-context]"),
]


@pytest.mark.parametrize("pattern, name, start", [
    pytest.param(*quote, marks=pytest.mark.xdist_group(quote[1]), id=quote[2]) for quote in QUOTES])
def test_quoted_output_is_real(pattern, name, start, compiled):
    [quote] = [block for block in blocks("text") if block.startswith(start)]
    printed = compiled(name).check(line=command(pattern)).stderr
    # A finding is quoted to its end, which is an empty line.
    end = "\n" if start.startswith("error") else ""
    assert without_toolkit_frames(quote) + end in without_toolkit_frames(printed), printed


@pytest.mark.xdist_group("black_qt")
def test_equal_names_hide_qts_black_window(compiled):
    result = compiled("black_qt").check(line="sharecheck run -- ./black_qt")
    assert (colours(result), serious(result)) == ([ORANGE, BLACK], [])
    assert "run with --distinct-names" in result.stderr


@pytest.mark.xdist_group("flicker_qt")
def test_qts_shader_cache_leaves_only_a_warning(compiled):
    example = compiled("flicker_qt")
    example.bare()
    assert serious(example.check(line="sharecheck run -- ./flicker_qt")) == ["warning:change-not-flushed"]


FLUSH, WAIT = "glFlush();", "glWaitSync(uploaded, 0, GL_TIMEOUT_IGNORED);"
BIND = "glBindTexture(GL_TEXTURE_2D, logo);"
VERTEX_ARRAY = "GLuint vertex_array = 0;\n    glGenVertexArrays(1, &vertex_array);"


# What the page says of mistakes near those of the examples. Each is made by replacing text in one.
@pytest.mark.parametrize("name, arguments, replacements, finding", [
    ("black_glfw", [], {"_CORE_PROFILE": "_COMPAT_PROFILE"}, "warning:object-wrong-share-group"),
    ("black_glfw", ["fixed"], {VERTEX_ARRAY: "static GLuint vertex_array; if (!vertex_array) "
                               "glGenVertexArrays(1, &vertex_array);", "glDeleteVertexArrays(1, &vertex_array);": ""},
     "error:container-wrong-context"),
    ("flicker_glfw", ["fixed"], {FLUSH: ""}, "warning:fence-not-flushed"),
    ("flicker_glfw", ["fixed"], {WAIT: ""}, "warning:change-not-completed"),
    ("flicker_glfw", ["fixed"], {f"{BIND}\n    glDrawArrays": "glDrawArrays", WAIT: BIND + WAIT},
     "warning:change-not-rebound"),
    ("flicker_glfw", ["fixed"], {"sem_post(&stop);\n    pthread_join(loader, NULL);": ""},
     "warning:display-closed-while-current"),
    ("flicker_sdl", ["fixed"], {"SDL_SemPost(stop);\n    SDL_WaitThread(loader, NULL);": ""},
     "warning:display-closed-while-current"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_neighbouring_mistake(name, arguments, replacements, finding, tmp_path, x11):
    def edit(folder):
        for old, new in replacements.items():
            files = [file for file in folder.iterdir() if old in file.read_text()]
            assert files, old
            for file in files:
                file.write_text(file.read_text().replace(old, new))

    example = Example(name, tmp_path, x11, edit)
    result = example.check(*arguments)
    assert serious(result) == [finding], result.stderr
    assert finding.partition(":")[2] in PAGE


@pytest.mark.parametrize("name", GUILTY)
def test_the_code_on_the_page_is_the_examples(name):
    symptom, toolkit = name.split("_")
    [part] = [part for part in section(symptom).split("\n### ") if re.match(f".* in {toolkit}\n", part, re.IGNORECASE)]
    [source] = SOURCES.glob(f"{name}.c*")
    lines = source.read_text().splitlines(keepends=True)
    assert blocks("c|cpp", part)
    for block in blocks("c|cpp", part):
        length = block.count("\n")
        assert block in [dedent("".join(lines[start:start + length])) for start in range(len(lines))]


def test_nothing_on_the_page_or_in_the_folder_escapes_these_tests():
    assert {path.stem for path in SOURCES.glob("*.c*")} == set(GUILTY)
    assert len(blocks(r"\w*")) == len(blocks("sh|text|c|cpp"))
    assert len(blocks("text")) == len(QUOTES)
    under_toolkits = re.findall(r"^### .* in (?:GLFW|SDL|Qt)\n((?:(?!##).*\n)*)", PAGE, re.MULTILINE)
    assert blocks("c|cpp", "".join(under_toolkits)) == blocks("c|cpp")
    patterns = ["zink", *(quote[0] for quote in QUOTES), *(f" -o {name} " for name in GUILTY),
                *(rf"sharecheck run .*\./{name}$" for name in GUILTY)]
    assert set(COMMANDS) == {command(pattern) for pattern in patterns}
