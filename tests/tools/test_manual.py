"""The manual's links lead somewhere, and the paths and options that it names exist."""
import functools
import re
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from running import COMMAND, ROOT, execute

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)

# A path is the repository's if it starts with one of these. Others, such as build/, are made later or are the user's.
TOP_FOLDERS = (".ci/", "docs/", "examples/", "layer/", "report/", "rules/", "session/", "subprojects/", "tests/",
               "tools/", "trace/")


@functools.cache
def blocks_of(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))


def spans_of(blocks):
    return [span for block in blocks for span in block.children or []]


def links_in(blocks):
    return [span.attrs["href" if span.type == "link_open" else "src"] for span in spans_of(blocks)
            if span.type in ("link_open", "image")]


def anchors_of(page):
    """As GitHub makes them from the headings."""
    blocks, anchors = blocks_of(page), set()
    for opening, heading in zip(blocks, blocks[1:]):
        if opening.type == "heading_open":
            words = "".join(span.content for span in heading.children)
            anchor = plain = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
            repeats = 0
            while anchor in anchors:
                repeats += 1
                anchor = f"{plain}-{repeats}"
            anchors.add(anchor)
    return anchors


def broken_links(page):
    def is_broken(link):
        parts = urlsplit(link)
        if parts.scheme or parts.netloc:
            return False
        target = page.parent / unquote(parts.path) if parts.path else page
        if not target.exists():
            return True
        return bool(parts.fragment) and target.suffix == ".md" and unquote(parts.fragment) not in anchors_of(target)

    return list(filter(is_broken, links_in(blocks_of(page))))


def pages_missing_from_the_table(readme):
    blocks = blocks_of(readme)
    cells = [cell for opening, cell in zip(blocks, blocks[1:]) if opening.type == "td_open"]
    listed = {readme.parent / urlsplit(link).path for link in links_in(cells)}
    return sorted(page.name for page in (readme.parent / "docs").glob("*.md") if page not in listed)


def words_in_backticks(page):
    return [word.removeprefix("./") for span in spans_of(blocks_of(page)) if span.type == "code_inline"
            for word in span.content.split()]


def missing_paths(page):
    return [word for word in words_in_backticks(page) if word.startswith(TOP_FOLDERS) and not any(ROOT.glob(word))]


def missing_short_paths(page):
    """For a page that speaks only of our own sources, and so may leave out the start of a path."""
    paths = [f"{path}/" if path.is_dir() else str(path) for top in TOP_FOLDERS
             for path in [ROOT / top, *(ROOT / top).rglob("*")]]
    return [word for word in words_in_backticks(page) if re.fullmatch(r"\w[\w/]*(/|\.(h|hpp|cpp|py|txt))", word)
            and not any(path.endswith(f"/{word}") for path in paths)]


@functools.cache
def help_of(*subcommand):
    return execute([COMMAND, *subcommand, "--help"], check=True).stdout


def commands_in(page):
    """The words of each sharecheck command in a code block, up to the `--` before the checked program's own."""
    code = "\n".join(block.content for block in blocks_of(page) if block.type in ("fence", "code_block"))
    for rest in re.findall(r"(?<![\w.-])sharecheck(?:\.exe)?(?=[ \t](.*))", code.replace("\\\n", " ")):
        without_strings = re.sub(r"""(?<=[\s=])("[^"]*"|'[^']*')""", "STRING", rest)
        # A quote that is left closes one in which the command itself stands.
        yield re.split(r"""\s--(?!\w)|\s#|[;|&'"]""", without_strings)[0].split()


def unknown_options(page):
    subcommands = re.findall(r"^  ([a-z]+) ", help_of().split("Subcommands:")[1], re.MULTILINE)
    unknown = []
    for words in commands_in(page):
        subcommand = [word for word in words if word in subcommands][:1]
        known = re.findall(r"^  (?:-\w,)?(--[a-z-]+)", help_of() + help_of(*subcommand), re.MULTILINE)
        options = [match[0] for word in words if (match := re.match(r"--[\w-]+", word))]
        unknown += [" ".join([*subcommand, option]) for option in options if option not in known]
    return unknown


@each_page
def test_every_link_leads_somewhere(page):
    assert broken_links(page) == []


def test_every_page_is_in_the_table_of_the_readme():
    assert pages_missing_from_the_table(README) == []


@each_page
def test_every_path_in_the_repository_exists(page):
    assert missing_paths(page) == []


def test_every_short_path_in_the_architecture_exists():
    assert missing_short_paths(ROOT / "docs/architecture.md") == []


@each_page
def test_every_option_is_one_that_help_knows(page):
    assert unknown_options(page) == []


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def test_broken_links_are_told_from_sound_ones(tmp_path):
    write(tmp_path / "other.md", "## The `a.dll`, again\n## Twice\n## Twice\n```sh\n# comment\n```\n")
    page = write(tmp_path / "page.md", """# Top
[a](#top) [b](other.md#the-adll-again) [c](other.md#twice-1) [d](https://example.org/gone.md) `[e](code.md)`
[f](#bottom) [wrapped
text](gone.md) [g](other.md#comment) [h](other.md#twice-2) ![i](gone.png)
""")
    assert broken_links(page) == ["#bottom", "gone.md", "other.md#comment", "other.md#twice-2", "gone.png"]


def test_a_link_outside_the_table_does_not_list_a_page(tmp_path):
    for name in "listed", "mentioned":
        write(tmp_path / f"docs/{name}.md", "")
    readme = write(tmp_path / "README.md", "[a](docs/mentioned.md)\n\n| Page |\n|---|\n| [b](docs/listed.md) |\n")
    assert pages_missing_from_the_table(readme) == ["mentioned.md"]


def test_missing_paths_are_told_from_present_ones_and_the_users_own(tmp_path):
    page = write(tmp_path / "page.md", "`tools/test tests/gone` `rules/*.toml` `rules/*.gone` `build/x` `./tools/gone`")
    assert missing_paths(page) == ["tests/gone", "rules/*.gone", "tools/gone"]


def test_a_short_path_must_end_a_real_one(tmp_path):
    page = write(tmp_path / "page.md", "`verdict/` `dict/` `state/command.hpp` `names/command.hpp` `/proc/`")
    assert missing_short_paths(page) == ["dict/", "names/command.hpp"]


def test_unknown_options_are_told_from_those_of_other_programs(tmp_path):
    page = write(tmp_path / "page.md", r"""```sh
sharecheck run --shake --fail-on=never -- ./app --its-own
sharecheck rules --json | jq --raw-output .   # not --this
sharecheck replay --shake app.trace
meson test --wrapper 'sharecheck run --wrapped' --verbose
bin\sharecheck.exe report "a;b.json" \
    --continued
sharecheck rules; sharecheck --second
```""")
    assert unknown_options(page) == ["replay --shake", "run --wrapped", "report --continued", "--second"]
