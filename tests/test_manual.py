"""The manual's commands, code and steps are run as they are printed."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from helpers import DATA

import yarddesign
from yarddesign.layout import KINDS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MAKE = runpy.run_path(str(ROOT / "docs" / "make.py"))


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.stem)
def test_commands_and_code(page, cli, tmp_path, monkeypatch, qapp):
    for folder in ("resources/examples", "tests/data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for language, text in blocks(page):
        if language == "python":
            exec(text, {})
            continue
        if language == "toml":
            head = 'units = "ft"\nclearance = 13\ndeficiency = 0.25\ncar_length = 55\n' * text.startswith(
                "[[rule]]"
            )
            for name in ("own.toml", "own.yard"):
                Path(name).write_text(head + text, "utf-8")
            uses = {
                "[[rule]]": "check tests/data/spur.yard --rules own.toml",
                "format": "check own.yard",
                "units": "study own.toml",
            }
            text = "yarddesign " + uses.get(text.split()[0], "table own --catalog own.toml")
        for command in text.splitlines():
            command, _, target = command.partition(" > ")
            status, out, err = cli(*shlex.split(command)[1:])
            assert (status, err) == (0, ""), command
            if target:
                Path(target).write_text(out, "utf-8")


def test_the_first_yard_comes_out_as_told(user):
    seen = {}

    def picture(name, widget=None):
        user.qtbot.wait(80)
        seen[name] = [problem.rule for problem in user.canvas.live.problems]

    MAKE["first_yard"](user, picture)
    assert (len(user.network.turnouts), user.document.problems) == (16, [])
    assert seen["first-drag"] == ["centers"]


def test_the_list_of_keys_is_current(user):
    assert MAKE["keys_page"](user.window) == (ROOT / "docs" / "keys.md").read_text("utf-8"), (
        "run docs/make.py"
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.is_file(), target
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE) if anchor else [""]
        assert anchor in [heading.lower().replace(" ", "-") for heading in headings], anchor


def test_a_file_of_format_1_opens_whole(tmp_path):
    """Never change that file: it stands for those that users have saved."""
    layout = yarddesign.load(DATA / "format-1.yard")
    assert len({element.kind for element in layout.elements.values()}) == 32 <= len(KINDS)
    yarddesign.save(layout, tmp_path / "again.yard")
    assert yarddesign.load(tmp_path / "again.yard").elements == layout.elements
    report = yarddesign.report(layout)
    assert not [problem for problem in report["problems"] if problem["rule"] in ("unsolved", "waiting")]
    assert sum(track["length"] for track in report["tracks"]) == pytest.approx(6305.816091, abs=1e-5)
    assert len(yarddesign.study(layout)) == 13
