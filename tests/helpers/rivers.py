"""A straight test river, built in memory or written as files.

It flows west along y = 0 from x = 1,000 m. The left levee is at y = −60 and the right at y = 60.
"""

import json
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing

import numpy as np
import pytest
from shapely.geometry import LineString, MultiPoint, mapping
from sharing import run_warm

from teibo.core.base.feedback import Feedback
from teibo.core.commands.screening import screen
from teibo.core.io.layers import Feature, Layer
from teibo.core.river.inputs import Inputs
from teibo.core.river.terrain.dem import Raster
from teibo.core.steps.river import Options, River

CRS = "EPSG:6677"
ORIGIN = np.array([139.8333333333, 36.0])
METRES_PER_DEGREE = np.array([90154.0, 110948.0])  # of EPSG:6677 at its origin
DESIGN = {
    "km": 0,
    "hwl_m": 13,
    "normal_level_m": 8,
    "antecedent_rain_mm": 100,
    "design_rain_mm": 240,
    "rise_h": 18,
    "peak_h": 4,
    "fall_m_h": 0.5,
}
TESTED = {
    "clay": {"k_cm_s": 1e-6, "unit_weight_kn_m3": 17, "c_kpa": 40, "phi_deg": 0},
    "sand": {"k_cm_s": 1e-2, "unit_weight_kn_m3": 19, "c_kpa": 0, "phi_deg": 35},
    "gravel": {"k_cm_s": 5e-2, "unit_weight_kn_m3": 20, "c_kpa": 0, "phi_deg": 38},
}
WITH_NUMBERS = ("warnings", "assumed", "message_ids")  # fields of text
SAFE = ((4, "clay"), (20, "clay"))
THIN_COVER = ((4, "clay"), (4.8, "clay"), (20, "gravel"))


def flat_earth(xy, source, target):
    """Enough of a map projection for a river 1 km long at the zone's origin."""
    if source == target or CRS not in (source, target):
        return xy
    return (xy - ORIGIN) * METRES_PER_DEGREE if target == CRS else xy / METRES_PER_DEGREE + ORIGIN


def layer(*rows, name="layer", crs=CRS):
    features = [
        Feature(f"row {n}", {k: v for k, v in row.items() if k != "at"}, row.get("at"))
        for n, row in enumerate(rows, 1)
    ]
    return Layer(name, features, crs)


def centerline(bank="left", start=0.0, end=1.0, **more):
    y = -60 if bank == "left" else 60
    at = LineString([(1000 * start, y), (1000 * end, y)])
    return {"bank": bank, "start_km": start, "end_km": end, "at": at, **more}


def ground(x, y):
    """Land at 10 m, a channel down to 7 m, and levees 4 m high with 6 m crests and 1:3 slopes."""
    channel = np.interp(np.abs(y), [15, 24], [7, 10])
    return channel + np.clip(4 - (np.abs(np.abs(y) - 60) - 3) / 3, 0, 4) + 0 * x


def raster(surface=ground, west=-50, east=1050, cell=1.0, name="dem.tif"):
    x, y = np.meshgrid(
        np.arange(west + cell / 2, east, cell), np.arange(200 - cell / 2, -200, -cell)
    )
    z = surface(x, y)

    def read(column, row, width, height):
        return z[row : row + height, column : column + width]

    return Raster(name, CRS, (west, cell, 0, 200, 0, -cell), z.shape[1], z.shape[0], read)


def survey(x, surface=ground, **more):
    y = np.array([-130, -75, -63, -57, -45, -24, -15, 15, 24, 45, 57, 63, 75, 130], float)
    return {"at": MultiPoint([(x, v, float(surface(x, v))) for v in y]), **more}


def boring(x, layers=SAFE, y=-60, collar=14, tested=True, **more):
    lon, lat = flat_earth(np.array([x, y], float), CRS, "lon lat")
    head = {"boring_id": f"B{x}/{y}", "lon": lon, "lat": lat, "ground_z_m": collar, **more}
    return [
        {**head, "bottom_depth_m": depth, "soil": soil, **(TESTED.get(soil, {}) if tested else {})}
        for depth, soil in layers
    ]


def inputs(lines=None, borings=(), dem=None, design=(DESIGN,), **layers):
    tables = [layer(*(row for log in borings for row in log))] if borings else []
    named = {"centerline": lines or [centerline()], "design": design, **layers}
    dem = dem or ([] if "survey" in layers else [raster()])
    return Inputs({k: layer(*rows, name=k) for k, rows in named.items()}, dem, [], tables)


def river(options=None, **given):
    data, feedback = inputs(**given), Feedback()
    made = River(data.layers["centerline"], data, flat_earth, options or Options(), feedback)
    return made, feedback


def subreaches(**given):
    made = river(**given)[0]
    return made.subdivide(made.segment())


def cuts(**given):
    made = river(**given)[0]
    return made.cut(made.subdivide(made.segment()))


def screened(**given):
    """The result's rows by table."""
    result = screen(inputs(**given), flat_earth, Options(), Feedback())
    return {table.name: table.rows for table in result.tables}


def write_geojson(path, rows):
    features = [
        {
            "type": "Feature",
            "properties": {key: value for key, value in row.items() if key != "at"},
            "geometry": mapping(row["at"]),
        }
        for row in rows
    ]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6677"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return path


def write_csv(path, rows):
    keys = list(dict.fromkeys(key for row in rows for key in row))
    lines = [keys, *([row.get(key, "") for key in keys] for row in rows)]
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines), encoding="utf-8")
    return path


def write_river(folder):
    """A surveyed river that passes at km 0.1, fails at km 0.5 and has no data past km 0.7."""
    return {
        "centerline": write_geojson(folder / "line.geojson", [centerline()]),
        "design": write_csv(folder / "design.csv", [DESIGN]),
        "survey": write_geojson(folder / "survey.geojson", [survey(x) for x in (100, 500, 900)]),
        "borings": write_csv(folder / "logs.csv", boring(100) + boring(500, THIN_COVER)),
    }


def flags(files):
    return [word for name, path in files.items() for word in (f"--{name.replace('_', '-')}", path)]


def teibo(*arguments, **options):
    """The command. With any option but `cwd`, such as `env`, it starts in a new interpreter."""
    words = list(map(str, arguments))
    if options.keys() <= {"cwd"}:
        if words[:1] == ["screen"] and "--jobs" not in words:
            words += ["--jobs", "1"]  # starting workers costs more than a small river does
        return run_warm(words, **options)
    command = [sys.executable, "-m", "teibo", *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


def rows_of(path, table):
    """A GeoPackage table, read with nothing but SQLite."""
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        found = database.execute(f"SELECT * FROM {table}").fetchall()
    return [{k: v for k, v in dict(row).items() if k not in ("fid", "geom")} for row in found]


def assert_same_results(a, b, tolerance=1e-6):
    for table in ("reaches", "subreaches", "sections"):
        first, second = rows_of(a, table), rows_of(b, table)
        assert len(first) == len(second) > 0
        for ours, theirs in zip(first, second):
            assert ours.keys() == theirs.keys()
            for key, value in theirs.items():
                if isinstance(value, float):
                    assert ours[key] == pytest.approx(value, rel=tolerance, abs=tolerance), key
                elif tolerance <= 1e-6 or key not in WITH_NUMBERS:
                    assert ours[key] == value, key


def write_xlsx(path, rows):
    """A workbook as Japanese Excel saves it: shared strings, each with its reading."""
    strings, body = [], ""
    for number, row in enumerate(rows, 1):
        body += f'<row r="{number}">'
        for letter, value in zip("BCDEFGHIJKLM", row):
            kind = ' t="s"' if isinstance(value, str) else ""
            body += f'<c r="{letter}{number}"{kind}><v>{len(strings) if kind else value}</v></c>'
            strings += [f"<si><t>{value}</t><rPh><t>ヨミ</t></rPh></si>"] if kind else []
        body += "</row>"
    schemas = "http://schemas.openxmlformats.org"
    main = f'xmlns="{schemas}/spreadsheetml/2006/main"'
    links = f"{schemas}/officeDocument/2006/relationships"
    parts = {
        "[Content_Types].xml": '<Types><Override ContentType="application/vnd.openxmlformats-'
        'officedocument.spreadsheetml.worksheet+xml"/></Types>',
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{links}">'
        '<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="rId1" Type="worksheet"'
        ' Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/sharedStrings.xml": f"<sst {main}>{''.join(strings)}</sst>",
        "xl/worksheets/sheet1.xml": f"<worksheet {main}><sheetData>{body}</sheetData></worksheet>",
    }
    with zipfile.ZipFile(path, "w") as book:
        for name, text in parts.items():
            book.writestr(name, text)
    return path
