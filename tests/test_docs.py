"""The manual is true: its examples run, its links resolve and its generated parts are current."""

import re
import runpy
import shlex
from pathlib import Path
from urllib.parse import unquote

import pytest

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.components.base import TYPES
from wendewerk.core import limits

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return FENCED.sub("", read(page))


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def commands(script):
    """The arguments of each `wendewerk` line, up to a pipe or redirection."""
    for line in script.replace("\\\n", " ").splitlines():
        if line.startswith("wendewerk "):
            yield shlex.split(re.split(r" [>|] ", line)[0], comments=True)[1:]


def with_real_data(arguments, request):
    """The arguments with the reference data in place of a download; None if that data is absent."""
    changed = list(arguments)
    for position, source in enumerate(arguments[1:], start=1):
        if arguments[position - 1] == "--data" and source != "synthetic" and not Path(source).exists():
            try:
                shared = request.getfixturevalue("shared")
            except pytest.skip.Exception:
                return None
            changed[position] = str(shared / (source.partition("../shared/")[2] or "data/germany/2024"))
    return changed


def run_command(arguments):
    with pytest.raises(SystemExit) as stop:
        main([*arguments, "--set", "time.steps=48"] if arguments[0] == "run" else arguments)
    assert not stop.value.code, f"wendewerk {shlex.join(arguments)}"


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    """Work in an empty folder, and forget the component types that an example defines."""
    monkeypatch.chdir(tmp_path)
    before = dict(TYPES)
    yield
    TYPES.clear()
    TYPES.update(before)


@each_page
@pytest.mark.usefixtures("empty_folder")
@pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")
def test_examples_run(page, request):
    text = read(page)
    blocks = list(FENCED.finditer(text))
    files = {
        named[1]: block[2]
        for block in blocks
        if block[1] == "yaml" and (named := re.match(r"# (\S+\.yaml)\n", block[2]))
    }
    for name, content in files.items():
        Path(name).write_text(content, encoding="utf-8")
    for name in files:
        assert name.endswith("-pathway.yaml") or ww.load(name).components
    namespace = {"__name__": "example"}
    for block in blocks:
        if block[1] == "python":
            padding = "\n" * text.count("\n", 0, block.start(2))  # a traceback then names the page's line
            exec(compile(padding + block[2], str(page), "exec"), namespace)
        elif block[1] == "sh":
            for arguments in commands(block[2]):
                if runnable := with_real_data(arguments, request):
                    run_command(runnable)


@each_page
def test_relative_links_resolve(page):
    broken = []
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if re.match(r"[a-z]+:", target):
            continue
        path, _, anchor = unquote(target).partition("#")
        file = page.parent / path if path else page
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file)):
            broken.append(target)
    assert broken == []


def test_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in read(PAGES[0])] == []


def test_generated_text_is_current():
    regenerated = runpy.run_path(str(ROOT / "docs" / "generate.py"))["regenerated"]
    stale = [page.name for page in PAGES if regenerated(read(page)) != read(page)]
    assert not stale, f"Out of date: {', '.join(stale)}. Run: python docs/generate.py"


def test_size_limits_are_those_of_the_code():
    stated = re.findall(r"\| ([\d,]+) \| `(MAX_\w+)` \|", read(ROOT / "docs" / "limits.md"))
    actual = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    assert {name: int(value.replace(",", "")) for value, name in stated} == actual
