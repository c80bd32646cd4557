"""Boring logs from any mix of XML files, tables, folders and zips."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..base.language import input_error, tr
from ..errors import InputError
from ..io.archives import File, files_in, suffix
from ..io.columns import meanings
from ..io.crs import distance_m
from ..io.csv_table import table_from_text
from ..io.text import MAX_FILE_BYTES, decode, read_text
from ..io.units import squash
from ..io.xml_tree import MAX_XML_BYTES, parse_xml
from .fields import BORING_FIELDS, BORING_ID, REQUIRED, SOIL
from .log import Boring
from .log_set import BoringSet, Refused, with_warnings
from .soil_names import SoilNames, name_key
from .soil_tests import LIST_ROOT, SoilTests, read_soil_tests, with_samples
from .table import borings_from_layer
from .xml_log import LOG_ROOT, XmlLog, read_log

_LIMITS = {".xml": MAX_XML_BYTES, ".csv": MAX_FILE_BYTES, ".tsv": MAX_FILE_BYTES}
# Every survey has its own B-1: a soil-test list must also lie at the log, or near it in its survey.
_SAME_PLACE_M = 5.0
_SAME_SURVEY_M = 500.0  # allows for one of the two stating the wrong datum


def read_borings(
    paths: Sequence[str | Path], soil_names: Mapping[str, str] | None = None
) -> BoringSet:
    """Every log under `paths`, in their order. A bad log is refused, and the rest are read.

    Raises InputError for a path that does not exist, or a named table that is not one of borings.
    """
    for path in paths:
        if not Path(path).exists():
            raise input_error("{file}: there is no such file or folder", file=path)
    reader = _Reader(soil_names)
    for path in map(Path, paths):
        kind = suffix(path.name)
        if path.is_dir() or kind == ".zip":
            reader.delivery(path)
        elif kind == ".xml":
            reader.xml(next(files_in(path, _LIMITS)), named=True)
        else:
            table = table_from_text(str(path), read_text(path), BORING_FIELDS)
            reader.found.add(borings_from_layer(table, soil_names))
    return reader.finish()


def boring_json(boring: Boring) -> dict[str, Any]:
    """A log as `teibo borings --json` prints it."""
    return {
        "file": boring.file,
        "name": boring.name,
        "lon": round(boring.lon, 8),
        "lat": round(boring.lat, 8),
        "ground_z_m": boring.ground_z_m,
        "water_depth_m": boring.water_depth_m,
        "layers": [
            {"bottom_depth_m": layer.bottom_depth_m, "name": layer.name, "soil": layer.soil}
            for layer in boring.layers
        ],
        "spt": [{"depth_m": test.depth_m, "n": test.n} for test in boring.spt],
        "warnings": list(boring.warnings),
    }


class _Reader:
    def __init__(self, soil_names: Mapping[str, str] | None) -> None:
        self.soil_names = soil_names
        self.names = SoilNames(soil_names)
        self.found = BoringSet()
        self.xml_logs: dict[int, XmlLog] = {}  # by position in found.logs
        self.lists: list[SoilTests] = []

    def delivery(self, path: Path) -> None:
        before = self._count()
        for file in files_in(path, _LIMITS):
            if suffix(file.name) in (".csv", ".tsv"):
                self.table(file)
            else:
                self.xml(file, named=False)
        if self._count() == before:
            self.found.warnings.append(tr("{file}: there are no boring logs in it", file=path))

    def xml(self, file: File, named: bool) -> None:
        try:
            root = parse_xml(file.read(), file.name, (LOG_ROOT, LIST_ROOT))
            if root.tag == LOG_ROOT:
                log = read_log(root, file.name, self.names)
                self.xml_logs[len(self.found.logs)] = log
                self.found.logs.append(log.boring)
            elif root.tag == LIST_ROOT:
                self.lists.append(read_soil_tests(root, file.name))
            elif named:
                raise input_error(
                    "{file}: this is not a boring log: its root is <{root}>, not <{expected}>",
                    file=file.name,
                    root=root.tag[:40],
                    expected=LOG_ROOT,
                )
        except InputError as error:
            self.found.refused.append(Refused(file.name, str(error)))

    def table(self, file: File) -> None:
        """A table met in a delivery. It is passed over unless its headers are those of borings."""
        text = ""
        try:
            text = decode(file.read(), file.name)
            if _looks_like_borings(text):
                table = table_from_text(file.name, text, BORING_FIELDS)
                self.found.add(borings_from_layer(table, self.soil_names))
        except InputError as error:
            if text:
                self.found.refused.append(Refused(file.name, str(error)))
            else:
                self.found.warnings.append(tr("{error}; it is passed over", error=error))

    def finish(self) -> BoringSet:
        samples = {index: list(log.samples) for index, log in self.xml_logs.items()}
        by_name: defaultdict[str, dict[int, XmlLog]] = defaultdict(dict)
        for index, log in self.xml_logs.items():
            by_name[squash(log.boring.name)][index] = log
        for tests in self.lists:
            owners = _owners(tests, by_name[squash(tests.boring_name)])
            for index in owners:
                samples[index] += tests.samples
            if not owners:
                self.found.warnings.append(
                    tr(
                        "{file}: no one log matches the soil tests of '{name}' by name and by "
                        "place or survey; they are not used",
                        file=tests.file,
                        name=tests.boring_name,
                    )
                )
        logs = self.found.logs
        self.found.logs = with_warnings(
            with_samples(log, samples[i]) if samples.get(i) else log for i, log in enumerate(logs)
        )
        return self.found

    def _count(self) -> int:
        return len(self.found.logs) + len(self.found.refused) + len(self.lists)


def _looks_like_borings(text: str) -> bool:
    # Without quotes, and cut short, so that a fault further down cannot hide the header.
    lines = text[:20_000].replace('"', "").splitlines()[:50]
    for line in lines:
        cells = line.replace("\t", ",").replace(";", ",").split(",")[:100]
        fields = {field for cell in cells for field in meanings(cell.strip(), REQUIRED)}
        if {BORING_ID, SOIL} <= fields and len(fields) >= 4:
            return True
    return False


def _owners(tests: SoilTests, namesakes: Mapping[int, XmlLog]) -> list[int]:
    """The log that a list belongs to, and any copies of that log."""
    places = {i: (log.boring.lon, log.boring.lat) for i, log in namesakes.items()}
    away = {i: distance_m(place, tests.position or place) for i, place in places.items()}
    survey = name_key(tests.survey)
    surveyed = [i for i, log in namesakes.items() if survey and name_key(log.survey) == survey]
    there = [i for i in namesakes if tests.position and away[i] <= _SAME_PLACE_M]
    owners = (
        [i for i in there if i in surveyed]
        or there
        or [i for i in surveyed if away[i] <= _SAME_SURVEY_M]
    )
    for index in owners[1:]:
        apart = distance_m(places[index], places[owners[0]]) > _SAME_PLACE_M
        if apart or namesakes[index].boring.layers != namesakes[owners[0]].boring.layers:
            return []
    return owners
