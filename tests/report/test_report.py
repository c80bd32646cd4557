"""The report: its arithmetic, its three files, and its pages in a real browser."""

import json
import math
import os
import re
import shutil
import subprocess
import unicodedata
from dataclasses import replace
from urllib.parse import unquote

import numpy as np
import pytest
from reports import (
    FILES,
    IMAGE,
    REASONS,
    SCRIPT,
    decided_river,
    read_drawing,
    read_page,
    read_workbook,
    tables,
    text,
    write_report,
)
from rivers import rows_of, teibo
from sections import CLAY, FILL, SAND, levee

from teibo.cli.exporting import writers
from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.checks.seepage.slip.search import CriticalCircle
from teibo.core.checks.seepage.slip.table import slice_table
from teibo.core.checks.seepage.slip.water import PhreaticWater
from teibo.core.drawing.scene import Label, Shape
from teibo.core.errors import Cancelled, InputError
from teibo.core.report.map_figure import map_scene
from teibo.core.section.file import section_from_dict
from teibo.core.section.strata import build_strata
from teibo.core.steps.painting import paint

NOTICES = {
    "en": "This is a screening. An engineer must review it.",
    "ja": "これは概略照査です。結果は必ず技術者が確認してください。",
}


@pytest.fixture(scope="module")
def river():
    return decided_river()


@pytest.fixture(scope="module")
def reports(river, tmp_path_factory):
    """A folder for each language."""
    folders = {code: tmp_path_factory.mktemp(code) / "報告 書" for code in NOTICES}
    for code, folder in folders.items():
        with speaking(code):
            assert (
                write_report(writers(), river, folder, SCRIPT, Feedback()) == folder / "report.html"
            )
    return folders


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """`teibo section --report` on sand, on a thin cover, with awkward names, and on a bad file."""
    folder = tmp_path_factory.mktemp("files")
    awkward = {**FILL, "name": IMAGE + "W" * 300, "sources": {"c_kpa": "test", "k_cm_s": "default"}}
    sections = {
        "a": levee(name="=1+1"),
        "b": levee((-1.2, CLAY), (-7, SAND), name=SCRIPT, body=awkward),
        "c": levee(name="007 断面\x01𠮷", no_data="nobody has drilled here", layers=[]),
        "d": {"format": "other"},
    }
    for name, data in sections.items():
        (folder / f"{name}.json").write_text(json.dumps(data))
    done = teibo("section", folder, "--json", "--report", folder / "out")
    assert done.returncode == 1, done.stderr
    return folder / "out", [json.loads(line) for line in done.stdout.splitlines()]


def sheets(folder):
    return read_page(folder).findall(".//section")[1:]


def by_hand(table, unit_weights):
    """Fs from a slice table's printed numbers, checking each product and sum on the way."""
    head, *rows, sums = table
    names = [name.split("\n")[0] for name in head]
    digit = 0.51 * 10.0 ** -len(sums[-1].split(".")[1])
    for row in rows:
        v = dict(zip(names, map(float, row)))
        alpha, phi = math.radians(v["α"]), math.radians(v["φ"])
        stress = sum(v.get(f"h{n}", 0) * gamma for n, gamma in enumerate(unit_weights, 1))
        assert v["W"] == pytest.approx(v["b"] * stress, abs=digit)
        assert v["u·b"] == pytest.approx(v["u"] * v["b"], abs=digit)
        assert v["b"] == pytest.approx(v["l"] * math.cos(alpha), abs=0.004)
        terms = [
            v["c"] * v["l"],
            max(v["W"] - v["u·b"], 0) * math.cos(alpha) * math.tan(phi),
            (v["W"] - v.get("B", 0)) * math.sin(alpha),
        ]
        assert list(map(float, row[-3:])) == pytest.approx(terms, abs=digit)
    totals = [sum(float(row[column]) for row in rows) for column in (-3, -2, -1)]
    assert totals == pytest.approx(list(map(float, sums[-3:])), abs=1e-6)
    return (totals[0] + totals[1]) / totals[2]


def assert_followed_by_hand(sheet, values):
    """`values` are the stored ones, by check. Returns how many were worked."""
    soils = [soil for table in tables(sheet, "soils") for soil in table[1:]]
    unit_weights = [float(soil[4].split()[0]) for soil in soils]
    worked = []
    for table in tables(sheet, "slices"):
        fs = by_hand(table, unit_weights)
        worked.append("slip_riverside" if "B\nkN" in table[0] else "slip_landside")
        assert f"/ {table[-1][-1]} = {fs:.3f}" in text(sheet)
        assert len(table) <= 42
        assert values[worked[-1]] in (None, pytest.approx(fs, rel=0.01))
    for _, *ends in tables(sheet, "heads"):
        (x0, z0, h0), (x1, z1, h1) = (map(float, end[1:]) for end in ends)
        worked.append("piping_vertical" if x0 == x1 else "piping_horizontal")
        gradient = max(h0 - h1, 0) / math.hypot(x1 - x0, z1 - z0)
        assert gradient == pytest.approx(values[worked[-1]], rel=0.01, abs=0.002)
    for _, *layers, _ in tables(sheet, "cover"):
        weight = sum(float(gamma) * float(thickness) for _, gamma, thickness, _ in layers)
        head_m = float(re.search(r"head P is (\S+) m", text(sheet))[1])
        worked.append("uplift")
        assert weight / (9.8 * head_m) == pytest.approx(values["uplift"], rel=0.005)
    assert {check for check, value in values.items() if value is not None} <= {
        *worked,
        "overtopping",
    }
    return len(worked)


def test_a_checker_can_follow_every_value_from_the_printed_numbers(files):
    folder, printed = files
    counts = [
        assert_followed_by_hand(sheet, {f["check"]: f["value"] for f in result["findings"]})
        for sheet, result in zip(sheets(folder), printed)
    ]
    assert counts == [4, 3, 0]


def test_the_shirakawas_sheets_can_be_followed_and_printed(shirakawa, tmp_path):
    done = teibo("report", shirakawa[1], "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    findings, worked = rows_of(shirakawa[1], "findings"), 0
    for sheet in sheets(tmp_path):
        name = text(sheet.find("h2")).split(": ")[1]
        values = {row["check"]: row["value"] for row in findings if row["section_id"] == name}
        worked += assert_followed_by_hand(sheet, values)
    assert worked > 30
    assert not read_page(tmp_path).findall(".//*[@class='alert']")
    assert measured(tmp_path, tmp_path) == {"ran": False, "outside": [], "taller": []}


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("drowned", [False, True])
def test_slices_meet_the_closed_form_for_a_segment_of_clay(side, drowned):
    """A chord of half angle θ on a plane slope β: Fs = 3·c·θ / (γ·R·sin³θ·sin β)."""
    radius, theta, beta = 8.0, 0.7, math.atan(1 / 3)
    data = levee((-7, CLAY), body=CLAY, riverside_toe_x_m=-30, landside_toe_x_m=30)
    data["surface_xz_m"] = [[-60, 0], [-30, 0], [-3, 9], [3, 9], [30, 0], [100, 0]]
    x, z = np.array([15, 5]) + radius * math.cos(theta) * np.array([math.sin(beta), math.cos(beta)])
    half = radius * math.sin(theta) * math.cos(beta)
    gamma = 17 - 9.8 * drowned
    fs = 3 * 40 * theta / (gamma * radius * math.sin(theta) ** 3 * math.sin(beta))
    circle = CriticalCircle(
        fs, 0, side * x, z, radius, side * (15 - half), side * (15 + half), None
    )
    dry = PhreaticWater(np.array([-60.0, 100]), np.full((1, 2), -7.0))
    strata = build_strata(section_from_dict(data))
    table = slice_table(strata, circle, side, dry, 20.0 if drowned else None)
    assert len(table.x_m) == 16
    assert table.fs == pytest.approx(fs, rel=0.005)
    area = radius**2 * (theta - math.sin(theta) * math.cos(theta))
    assert table.weight_kn.sum() == pytest.approx(17 * area, rel=0.005)


def test_the_summary_adds_up_lengths_and_links_each_sub_reach_to_its_sheets(river, reports):
    page = read_page(reports["en"])
    ((_, *rows),) = tables(page, "verdicts")
    km = {row[0]: float(row[1]) for row in rows}
    # The second boring speaks for km 0.3 to 0.7. The override cuts off km 0.2 to 0.3, sectionless.
    assert (km["Pass"], km["Fail"], km["No data"], km["Σ"]) == (0.2, 0.4, 0.4, 1.0)
    assert tables(page, "causes")[0][1] == ["Uplift G/W", "0.400", "0.400"]
    lines = page.findall(".//table[@class='subreaches']/tbody/tr")
    assert len(lines) == len(river.screened.subreaches)
    for line in lines:
        assert line.findall(".//a")
        for link in line.findall(".//a"):
            sheet = page.find(f".//section[@id='{link.get('href')[1:]}']")
            assert text(link) in text(sheet.find("h2"))
            assert text(line[0]) in text(sheet.find("table"))


def test_decisions_are_shown_with_their_reasons_whether_applied_or_not(reports):
    summary, *pages = read_page(reports["en"]).findall(".//section")
    ((_, *rows),) = tables(summary, "decisions")
    outcomes = {row[3]: row[4] for row in rows}
    reasons = [reason.replace("\x07", " ") for reason in REASONS]
    assert [outcomes[reason] for reason in reasons] == ["Applied"] * 4 + ["Not applied"] * 2
    assert "is not applied: no levee lies there" in text(summary)
    assert "it lowers the required Fs" in text(summary)
    assert "Pinned by the engineer" in text(pages[0])
    assert f"Reason for the override: {REASONS[1]}" in text(pages[0])
    (edited,) = (page for page in pages if "_0.500" in text(page.find("h2")))
    assert tables(edited, "soils")[0][1][5] == "33\nUser"
    assert [row[3] for row in tables(edited, "decisions")[0][1:]] == [REASONS[3]]


def test_a_sheet_without_a_verdict_is_short_and_says_why(reports, files):
    empty, unlogged = sheets(reports["en"])[-2:]
    assert "No section was cut in this sub-reach." in text(empty)
    assert "No data no boring lies within" in text(unlogged)
    assert "nobody has drilled here" in text(sheets(files[0])[2])
    assert not any(tables(each, "slices") or tables(each, "soils") for each in (empty, unlogged))


def test_a_sheet_states_the_stored_findings_and_owns_up_to_another_solution(river, tmp_path):
    findings = {
        name: [
            replace(f, status="pass", value=1.5) if f.status == "fail" else f for f in own.findings
        ]
        for name, (_, own) in river.sections.items()
    }
    parts = [each.sectioned for each in river.screened.subreaches]
    forged, feedback = replace(river, screened=paint(parts, findings, ("seepage",))), Feedback()
    write_report(writers(), forged, tmp_path, "", feedback)
    summary, sheet = read_page(tmp_path).findall(".//*[@class='alert']")
    assert [text(summary)] == feedback.warnings and text(summary).endswith("_0.500")
    check, stored, again = map(text, sheet.find(".//tbody/tr"))
    assert (check, stored[:10], again[:7]) == ("Uplift G/W", "Pass 1.500", "Fail 0.")


def test_section_files_are_reported_with_their_origins_and_refusals(files):
    folder, printed = files
    assert [each["status"] for each in printed][2:] == ["no_data", "error"]
    assert re.search(r"Refused, and not checked: .*d\.json", text(read_page(folder)))
    body = tables(sheets(folder)[1], "soils")[0][1]
    assert (body[3], body[5]) == ("2.00e-03\nDefault", "2\nTest")
    book = read_workbook(folder)
    assert [row["Section ID"] for row in book["Sections"]] == ["=1+1", SCRIPT, "007 断面 𠮷"]
    values = [f["value"] for each in printed[:3] for f in each["findings"]]
    assert [row.get("Value") for row in book["Findings"]] == pytest.approx(values)


@pytest.mark.old_libraries
def test_the_workbook_keeps_text_as_text_and_numbers_as_numbers(river, reports):
    book = read_workbook(reports["en"])
    names = ["Sub-reaches", "Sections", "Findings", "Engineer's decisions", "Notice and run"]
    assert list(book) == names
    reasons = {row["Reason"] for row in book["Engineer's decisions"]}
    assert reasons == {reason.replace("\x07", " ") for reason in REASONS}
    assert [row["Chainage (km)"] for row in book["Sections"]] == [0.1, 0.15, 0.5, 0.9]
    assert len(book["Findings"]) == 5 * len(river.sections)
    assert book["Notice and run"][0]["Value"] == NOTICES["en"]
    japanese = read_workbook(reports["ja"])["細分区間"]
    assert {row["判定"] for row in japanese} == {"満足", "不満足", "データ不足"}
    assert {row["河川名"] for row in japanese} == {"白川"}


@pytest.mark.old_libraries
def test_the_drawing_is_in_metres_at_true_elevations_without_overlap(river, reports):
    header, entities = read_drawing(reports["ja"])
    assert header["$INSUNITS"] == "6"
    layers = {"GROUND", "SOILS", "WATER", "CIRCLES", "BORINGS", "AXES", "TEXT"}
    assert {layer for _, layer, _, _ in entities} == layers
    assert {kind for kind, *_ in entities} == {"LWPOLYLINE", "MTEXT"}
    grounds = [xy for _, layer, xy, _ in entities if layer == "GROUND"]
    sections = [s.cut.section for each in river.screened.subreaches for s in each.key_sections]
    assert len(grounds) == len(sections) >= 3
    for xy, section in zip(grounds, sections):
        shift = xy - section.surface_xz_m
        assert np.abs(shift - [round(shift[0, 0], -1), 0]).max() < 1e-3
    assert all(a[-1, 0] + 10 < b[0, 0] for a, b in zip(grounds, grounds[1:]))
    texts = [each for *_, each in entities]
    assert texts.count(NOTICES["ja"]) == len(sections)
    assert "｛孔｝＼P;1,(2)（離れ 0 m）" in texts
    assert any("33 kPa" in each and each.endswith("φ = 0°") for each in texts)


class Stopping(Feedback):
    def __init__(self, left):
        super().__init__()
        self.left = left

    def progress(self, stage, done, total):
        assert stage == "Writing the report"
        if total - done <= self.left:
            raise Cancelled


@pytest.mark.parametrize("steps_left", [99, 1, 0])
def test_a_cancelled_report_leaves_the_earlier_one_whole(river, tmp_path, steps_left):
    for name in FILES:
        (tmp_path / name).write_text("earlier")
    with pytest.raises(Cancelled):
        write_report(writers(), river, tmp_path, "", Stopping(steps_left))
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == dict.fromkeys(FILES, "earlier")


def test_no_file_is_replaced_unless_all_can_be(river, tmp_path):
    (tmp_path / "results.xlsx").write_text("earlier")
    (tmp_path / "sections.dxf").mkdir()
    with pytest.raises(InputError, match=r"sections\.dxf: the report cannot be written"):
        write_report(writers(), river, tmp_path, "", Feedback())
    assert (tmp_path / "results.xlsx").read_text() == "earlier"


def test_the_maps_scale_bar_and_km_labels_are_true(river):
    scene = map_scene(river.screened, 680, 400)
    labels = {each.text: each for each in scene.items if isinstance(each, Label)}
    start, end = scene.axes.pixels([(0, -60), (1000, -60)])
    assert (labels["0k"].x, labels["1k"].x) == pytest.approx((start[0], end[0]), abs=0.5)
    assert labels["0k"].y > start[1]  # the left bank's land lies south
    assert labels["200 m"].x - labels["0"].x == pytest.approx((end[0] - start[0]) / 5)
    cores = [
        e for e in scene.items if isinstance(e, Shape) and e.clip and e.pen.colour == "#FFFFFF"
    ]
    assumed = [e for e in river.screened.subreaches if e.basis == "assumed"]
    assert sum(len(core.parts) for core in cores) == len(assumed) > 0


def chromium(profile, *arguments):
    program = shutil.which("chromium")
    assert program, "these tests need Debian's chromium, poppler-utils and fonts-noto-cjk"
    quiet = ("gpu", "quic", "background-networking", "component-update", "sync")
    flags = ["--headless", "--no-first-run", *(f"--disable-{each}" for each in quiet)]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return output(program, *flags, f"--user-data-dir={profile / 'profile'}", *arguments)


def output(*command):
    return subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()


MEASURE = """<script>onload = () => {
  const outside = [], taller = [], mm = 96 / 25.4;
  for (const section of document.querySelectorAll("section")) {
    const left = section.getBoundingClientRect().left + 15 * mm;
    for (const each of section.querySelectorAll(":not(svg *), text")) {
      const box = each.getBoundingClientRect(), name = each.outerHTML.slice(0, 200);
      if (box.width && (box.left < left - 2 || box.right > left + 180 * mm + 2)) outside.push(name);
      if (getComputedStyle(each).breakInside == "avoid" && box.height > 265 * mm) taller.push(name);
    }
  }
  const ran = document.documentElement.id == "ran";
  document.body.textContent = encodeURIComponent(JSON.stringify({ran, outside, taller}));
}</script>"""


def measured(folder, scratch):
    """The page's own ban on scripts is lifted, so that only its escaping can stop one."""
    page = (folder / "report.html").read_text(encoding="utf-8")
    page, count = re.subn('<meta http-equiv="Content-Security-Policy"[^>]*>', MEASURE, page)
    assert count == 1
    (scratch / "open.html").write_text(page, encoding="utf-8")
    dom = chromium(scratch, "--dump-dom", (scratch / "open.html").as_uri())
    return json.loads(unquote(re.search("<body>(.*)</body>", dom)[1]))


@pytest.mark.parametrize("which", ["en", "ja", "files"])
def test_in_a_browser_nothing_overflows_and_no_name_runs(reports, files, which, tmp_path):
    folder = reports.get(which, files[0])
    assert sorted(path.name for path in folder.iterdir()) == FILES
    assert measured(folder, tmp_path) == {"ran": False, "outside": [], "taller": []}
    page = read_page(folder)
    assert SCRIPT in text(page.find("body")) and IMAGE in text(page.find("body"))
    assert not {"script", "img", "link"} & {each.tag for each in page.iter()}
    assert all(each.get("href", "#")[0] == "#" and not each.get("src") for each in page.iter())


@pytest.mark.parametrize("code", NOTICES)
def test_it_prints_on_a4_with_the_notice_and_a_number_on_every_page(reports, code, tmp_path):
    def squeezed(words):
        return "".join(unicodedata.normalize("NFKC", words).split())

    pdf = tmp_path / "report.pdf"
    address = (reports[code] / "report.html").as_uri()
    chromium(tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={pdf}", address)
    pages = output("pdftotext", "-layout", pdf, "-").split("\f")[:-1]
    sizes = re.findall(r"size: .* pts \((\w+)\)", output("pdfinfo", "-l", "999", pdf))
    assert sizes == ["A4"] * len(pages)
    tops = []
    for number, page in enumerate(pages, 1):
        lines = [squeezed(line) for line in page.splitlines() if line.strip()]
        assert lines[-1] == squeezed(f"{NOTICES[code]}{number}/{len(pages)}")
        assert len(lines) > 3
        tops.append(lines[1])  # under the running head
    titles = [squeezed(text(sheet.find("h2"))) for sheet in sheets(reports[code])]
    assert [top for top in tops if top in titles] == titles
