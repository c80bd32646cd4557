"""Reading a report's three files with nothing but the standard library."""

import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
from rivers import THIN_COVER, boring, centerline, flat_earth, inputs, survey

from teibo.core.base.feedback import Feedback
from teibo.core.commands.screening import screen
from teibo.core.report.writing import river_contents, write_contents
from teibo.core.results.decisions.decision import Decision
from teibo.core.results.recheck import with_decisions
from teibo.core.steps.river import Options

SCRIPT = "</style></title></svg><script>document.documentElement.id='ran'</script>"
IMAGE = "\"'><img src=x onerror=\"document.documentElement.id='ran'\">"
REASONS = ("=1+1", "+cmd|' /C calc'!A0", "007", "2020-01-02", "旧河道の\x07調査", SCRIPT)
FILES = ["report.html", "results.xlsx", "sections.dxf"]


def decided_river():
    """It passes at km 0.1, fails at km 0.5 and has no data past km 0.7. Its texts are awkward."""
    given = inputs(
        [centerline(river="白川")],
        [boring(100, boring_id=IMAGE), boring(500, THIN_COVER, boring_id="{孔}\\P;1,(2)")],
        survey=[survey(x) for x in (100, 150, 500, 900)],
    )
    result = screen(given, flat_earth, Options(groups=("seepage",)), Feedback()).result
    decisions = [
        Decision("split", "", "left", 0.8, 0.8, REASONS[0]),
        Decision("alpha", "", "left", 0.0, 0.2, REASONS[1], alpha1=1.1),
        Decision("pin", "", "left", 0.15, 0.15, REASONS[2]),
        Decision("edit", "", "left", 0.5, 0.5, REASONS[3], layer=1, key="c_kpa", value=33.0),
        Decision("split", "", "right", 0.5, 0.5, REASONS[4]),
        Decision("merge", "", "left", 5.0, 6.0, REASONS[5]),
    ]
    return with_decisions(result, decisions, flat_earth, Feedback())


class _Tree(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = ElementTree.TreeBuilder()
        self.handle_data = self.builder.data

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, dict(attributes))
        if tag == "meta":
            self.builder.end(tag)

    def handle_endtag(self, tag):
        self.builder.end(tag)


def read_page(folder):
    parser = _Tree()
    parser.feed((folder / "report.html").read_text(encoding="utf-8"))
    return parser.builder.close()


def text(element):
    return "".join(element.itertext())


def tables(element, kind):
    """Each as rows of texts, its head first."""
    found = element.findall(f".//table[@class='{kind}']")
    return [[[text(cell) for cell in row] for row in table.iter("tr")] for table in found]


def read_workbook(folder):
    """Rows by sheet. A text cell gives a string, and a number a float; nothing else may occur."""
    with zipfile.ZipFile(folder / "results.xlsx") as book:

        def elements(name, tag):
            return ElementTree.fromstring(book.read(f"xl/{name}.xml")).findall(f".//{{*}}{tag}")

        strings = [each.text or "" for each in elements("sharedStrings", "t")]
        sheets = {}
        for number, sheet in enumerate(elements("workbook", "sheet"), 1):
            rows = []
            for row in elements(f"worksheets/sheet{number}", "row"):
                cells = {}
                for cell in row:
                    (value,) = cell  # a formula would be a second child
                    assert value.tag.endswith("}v") and cell.get("t") in ("s", None)
                    shared = cell.get("t") == "s"
                    column = cell.get("r").rstrip("0123456789")
                    cells[column] = strings[int(value.text)] if shared else float(value.text)
                rows.append(cells)
            sheets[sheet.get("name")] = [{rows[0][k]: v for k, v in r.items()} for r in rows[1:]]
    return sheets


def read_drawing(folder):
    """The header's variables, and each entity's kind, layer, points and text."""
    lines = (folder / "sections.dxf").read_bytes().decode("ascii").splitlines()
    assert max(map(len, lines)) <= 250
    pairs = list(zip(map(int, lines[::2]), lines[1::2]))
    header = {name: after[1].strip() for (code, name), after in zip(pairs, pairs[1:]) if code == 9}
    start = pairs.index((2, "ENTITIES")) + 1
    groups = []
    for code, value in pairs[start : pairs.index((0, "ENDSEC"), start)]:
        groups += [{}] if code == 0 else []
        groups[-1].setdefault(code, []).append(value)
    return header, [
        (
            own[0][0],
            own[8][0],
            np.array([own[10], own[20]], float).T,
            re.sub(r"\\U\+(.{4})", lambda m: chr(int(m[1], 16)), own.get(1, [""])[0]),
        )
        for own in groups
    ]


def write_report(writers, result, folder, title, feedback):
    """Through one shell's writers."""
    return write_contents(river_contents(result, title), folder, writers, feedback)
