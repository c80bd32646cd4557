"""Teibo's public interface, as seen from outside, and its records in the folder `records`.

    /usr/bin/python3 tests/released/interface.py NAME [CHECKOUT]

writes records/NAME.json: what CHECKOUT (by default this one) has beyond the earlier records.
NAME is a version, or `unreleased`. This file must run with any release, so it uses public
names only.

A record is {subject: {name: facts}}, such as {"command screen": {"--jobs": {"kind": "int"}}}.
A fact that is false or empty is left out.
"""

import argparse
import dataclasses
import importlib
import inspect
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, suppress
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
RECORDS = Path(__file__).with_name("records")
RIVER = Path(__file__).with_name("stored") / "0.1.0"
UNRELEASED = "unreleased"
PUBLIC = (
    "teibo.core.formats.section_files.read_section",
    "teibo.core.formats.section_files.write_section",
    "teibo.core.section.file.section_from_dict",
    "teibo.core.section.file.section_to_dict",
    "teibo.core.checks.run.check_section",
    "teibo.cli.main.main",
)
INPUTS = {
    "centerline": "centerline.geojson",
    "design": "design.csv",
    "survey": "survey.geojson",
    "borings": "borings.csv",
    "works": "works.csv",
    "revetments": "revetments.csv",
}
RIVER_FLAGS = [
    word for key, name in INPUTS.items() for word in (f"--{key}", RIVER / "inputs" / name)
]
# Which of these words GDAL writes depends on its version.
SAME_TYPE = {"MEDIUMINT": "INTEGER", "FLOAT": "REAL", "DOUBLE": "REAL"}


def public(name):
    module, _, own = name.rpartition(".")
    return getattr(importlib.import_module(module), own)


def facts(**given):
    kept = {
        k: v for k, v in given.items() if v is not None and v is not False and v not in ("", [])
    }
    return json.loads(json.dumps(kept, default=str))


def commands():
    (choice,) = (each for each in _parser()._actions if each.nargs == argparse.PARSER)
    found = {f"command {name}": _arguments(_parser(name)) for name in choice.choices}
    return {"command": _arguments(_parser(), without=argparse.PARSER), **found}


def _parser(*words):
    """The one that answers `teibo WORDS --help`."""
    patch = mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True)
    with patch as print_help, suppress(SystemExit):
        public("teibo.cli.main.main")([*words, "--help"])
    return print_help.call_args.args[0]


def _arguments(parser, without=""):
    actions = [each for each in parser._actions if each.nargs != without]
    positionals = [each for each in actions if not each.option_strings]
    found = {}
    for each in actions:
        kind = {int: "int", float: "float"}.get(each.type, "text")
        for name in each.option_strings or [f"positional {positionals.index(each) + 1}"]:
            found[name] = facts(
                kind="switch" if each.nargs == 0 else kind,
                values=each.nargs or None,
                repeats=isinstance(each, argparse._AppendAction),
                choices=list(each.choices or ()),
                default=None if each.default == argparse.SUPPRESS else each.default,
                required=each.required,
            )
    return found


def python_names():
    found = {f"python {name}": _signature(public(name)) for name in PUBLIC}
    settings = public("teibo.core.checks.settings.CheckSettings")
    found["python CheckSettings"] = {
        field.name: facts(default=getattr(settings(), field.name))
        for field in dataclasses.fields(settings)
    }
    error = public("teibo.core.errors.InputError")
    bases = (each.__name__ for each in error.__mro__ if each.__module__ == "builtins")
    found["python InputError, caught as"] = {name: {} for name in bases}
    section = public(PUBLIC[0])(RIVER / "sections/L1_0.500.json")
    result = public(PUBLIC[4])(section, groups=["shape"])
    own = (name for name in ("status", "findings", "warnings", "to_dict") if hasattr(result, name))
    found["python check_section()"] = {name: {} for name in own}
    found["python check_section().to_dict()"] = _keys([result.to_dict()])
    return found


def _signature(function):
    return {
        name: facts(
            position=None if each.kind == each.KEYWORD_ONLY else number,
            by_position_only=each.kind == each.POSITIONAL_ONLY,
            default=None if each.default is each.empty else each.default,
            required=each.default is each.empty,
        )
        for number, (name, each) in enumerate(inspect.signature(function).parameters.items(), 1)
    }


def outputs(teibo, folder):
    """The layers and JSON keys that the commands give. `teibo` runs one as a process."""
    found = {}

    def run(*words, subject=None):
        done = teibo(*words)
        assert done.returncode == 0, done.stderr
        if "--json" in words:
            lines = [json.loads(line) for line in done.stdout.splitlines()]
            found[f"json {subject or words[0]}"] = _keys(lines)

    result, sections, inputs = folder / "result.gpkg", folder / "sections", RIVER / "inputs"
    screen = "screen", *RIVER_FLAGS, "--decisions", RIVER / "decisions-template.csv", "--jobs", 1
    run(*screen, "--out", result, "--dry-run")
    run(*screen, "--out", result, "--sections", sections)
    questions = {  # each with the least effort that it allows
        "strengthen": ("--effort-checks", 10, "--prices", inputs / "prices.csv"),
        "danger": ("--level-step-m", 0.5),
        "drill": ("--runs", 0),
    }
    with closing(sqlite3.connect(result)) as database:  # one that needs no solving
        query = "SELECT subreach_id FROM subreaches WHERE seepage_status = 'no_data'"
        (unchecked,) = database.execute(query).fetchone()
    for name, settings in questions.items():
        asked = *settings, "--jobs", 1, "--json"
        run(name, result, "--subreach", unchecked, *asked, subject=f"{name}, of a result")
        run(name, inputs / "small_section.json", *asked)
    refused = teibo("section", sections / "L1_0.748.json", inputs / "survey.geojson", "--json")
    found["json section, refused"] = _keys([json.loads(refused.stdout.splitlines()[-1])])
    run("section", RIVER / "sections/L1_0.300.json", "--json")
    run("flood", inputs / "flood.csv", "--hwl", 13, "--normal-level", 8, "--json")
    logs = inputs / "BED0001.XML", inputs / "borings.csv"
    run("borings", *logs, "--json", "--out", folder / "borings.gpkg")
    run("liquefaction", *logs, "--zone", "A2", "--json", "--out", folder / "liquefaction.gpkg")
    run("structure", RIVER / "structures", "--json", "--out", folder / "structures.gpkg")
    for path in sorted(folder.glob("*.gpkg")):
        found.update(_layers(path))
    return found


def _keys(lines):
    return {key: {} for line in lines for key in _paths(line)}


def _paths(value):
    """`findings.check` is the key `check` of the object, or of every object, under `findings`."""
    if isinstance(value, list) and value:
        first, *others = map(_paths, value)
        return [path for path in first if all(path in other for other in others)]
    if not isinstance(value, dict) or "format" in value:  # test_stored.py has the files' keys
        return []
    return [path for k, v in value.items() for path in (k, *(f"{k}.{p}" for p in _paths(v)))]


def _layers(path):
    with closing(sqlite3.connect(path)) as database:
        names = database.execute("SELECT table_name FROM gpkg_contents ORDER BY 1").fetchall()
        return {
            f"layer {name} of {path.name}": {
                field: facts(type=SAME_TYPE.get(kind, kind))
                for _, field, kind, *_ in database.execute(f'PRAGMA table_info("{name}")')
            }
            for (name,) in names
            if name != "layer_styles"  # QGIS's own table
        }


def algorithms():
    """With the bundled models, in a QGIS that has loaded the plugin."""
    from qgis.core import QgsApplication

    found = {}
    provider = QgsApplication.processingRegistry().providerById("teibo")
    for each in sorted(provider.algorithms(), key=lambda each: each.id()):
        parameters, given = each.parameterDefinitions(), each.outputDefinitions()
        found[f"algorithm {each.id()}"] = {own.name(): _parameter(own) for own in parameters}
        found[f"algorithm {each.id()}, outputs"] = {o.name(): facts(type=o.type()) for o in given}
    return found


def _parameter(own):
    stored = own.toVariantMap()
    default = own.defaultValue()
    return facts(
        type=own.type(),
        integer=own.type() == "number" and own.dataType() == own.Integer,
        folder=own.type() == "file" and own.behavior() == own.Folder,
        options=stored.get("options"),
        by_text=stored.get("uses_static_strings"),
        several=stored.get("allow_multiple"),
        default=None if str(default) == "NULL" else default,
        required=not own.flags() & own.FlagOptional,
    )


def records():
    """By name, the oldest first."""

    def age(path):
        return [float("inf")] if path.stem == UNRELEASED else list(map(int, path.stem.split(".")))

    paths = sorted(RECORDS.glob("*.json"), key=age)
    return {path.stem: json.loads(path.read_text("utf-8")) for path in paths}


def merged(several):
    whole = {}
    for record in several:
        for subject, names in record.items():
            whole.setdefault(subject, {}).update(names)
    return whole


def breaches(promised, found):
    """Where `found` does not keep to `promised`: {"subject: name": how}."""
    broken = {subject: "it is gone" for subject in promised if subject not in found}
    for subject in promised.keys() & found.keys():
        before, now = promised[subject], found[subject]
        for name, old in before.items():
            if name not in now or not _keeps(old, now[name]):
                broken[f"{subject}: {name}"] = f"it was {old}, and is {now.get(name, 'gone')}"
        for name in now.keys() - before.keys():
            if now[name].get("required"):
                broken[f"{subject}: {name}"] = "it is new, so it must be optional"
    return broken


def _keeps(old, new):
    """Choices may be added; an enum's only at the end, since models store their numbers."""
    new = dict(new)
    if "choices" in old and set(old["choices"]) <= set(new.get("choices", ())):
        new["choices"] = old["choices"]
    if "options" in old:
        new["options"] = new.get("options", [])[: len(old["options"])]
    return new == old


def assert_kept(found, *kinds):
    """Of the recorded subjects, those whose first word is among `kinds`."""
    promised = {k: v for k, v in merged(records().values()).items() if k.split()[0] in kinds}
    assert {subject.split()[0] for subject in promised} == set(kinds)
    broken = breaches(promised, found)
    assert not broken, "\n".join(f"{where}: {how}" for where, how in sorted(broken.items()))


def _whole_interface(folder):
    from qgis.core import QgsApplication

    def teibo(*words):
        command = [sys.executable, "-m", "teibo", *map(str, words)]
        return subprocess.run(command, capture_output=True, text=True, cwd=folder)

    found = {**commands(), **python_names(), **outputs(teibo, folder)}
    application = QgsApplication([], True)
    application.initQgis()
    sys.path.append(str(Path(application.pkgDataPath(), "python/plugins")))
    public("processing.core.Processing.Processing").initialize()
    plugin = public("teibo.classFactory")(None)
    plugin.initProcessing()
    found.update(algorithms())
    plugin.unload()
    return found


def write_record(name, checkout=ROOT):
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "teibo").symlink_to(Path(checkout).resolve())
        Path(scratch, "out").mkdir()
        sys.path.insert(0, scratch)
        places = dict.fromkeys(("PYTHONPATH", "XDG_CACHE_HOME", "QGIS_CUSTOM_CONFIG_PATH"), scratch)
        os.environ.update(places, TEIBO_LANG="en", LANG="C.UTF-8", QT_QPA_PLATFORM="offscreen")
        os.environ["XDG_CACHE_HOME"] += "/cache"
        found = _whole_interface(Path(scratch, "out"))
    known = merged(own for key, own in records().items() if key not in (name, UNRELEASED))
    parts = []
    for subject, names in found.items():
        lines = [
            f"  {json.dumps(key, ensure_ascii=False)}: {json.dumps(own, ensure_ascii=False)}"
            for key, own in names.items()
            if known.get(subject, {}).get(key) != own
        ]
        if lines:
            parts.append(f' "{subject}": {{\n' + ",\n".join(lines) + "\n }")
    (RECORDS / f"{UNRELEASED}.json").unlink(missing_ok=True)
    (RECORDS / f"{name}.json").write_text("{\n" + ",\n".join(parts) + "\n}\n", "utf-8")
    for where, how in breaches(known, found).items():
        print(f"{where}: {how}")


if __name__ == "__main__":
    write_record(*sys.argv[1:])
