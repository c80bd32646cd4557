"""`teibo report`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TextIO

from ..core.base.language import tr
from ..core.errors import InputError
from ..core.io.safe_writing import is_database
from ..core.results.reading import LAYERS, read_result
from ..core.results.result import Result
from .console import Console
from .exporting import write_report
from .reading import layer_names, read_layer, reproject


def run(arguments: argparse.Namespace) -> int:
    with Console() as console:
        result = open_result(arguments.result, console)
        report(result, arguments.out, arguments.result.stem, console)
    return 0


def open_result(path: Path, console: Console) -> Result:
    if not path.is_file():
        raise InputError(tr("{file}: there is no such file", file=path))
    names = layer_names(path) if is_database(path) else []
    layers = {name: read_layer(f"{path}|layername={name}") for name in LAYERS if name in names}
    return read_result(str(path), layers, reproject, console)


def report(
    result: Result, folder: Path, title: str, console: Console, stream: TextIO | None = None
) -> None:
    try:
        page = write_report(result, folder, title, console)
    except KeyboardInterrupt:
        stopped = tr("teibo: stopped; the result is whole, but its report is not finished")
        raise KeyboardInterrupt(stopped) from None
    console.close()
    print(tr("Wrote {file}", file=page), file=stream)
