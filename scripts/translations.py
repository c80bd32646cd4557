#!/usr/bin/env python3
"""Bring the gettext catalogs up to date with the source, and list what is left to translate.

A text that only one folder of core/checks uses has its Japanese in that folder's ja.po, and any
other in i18n/ja.po. Fill in each empty msgstr and run this again: Teibo reads the ja.mo beside it.
"""

from __future__ import annotations

import ast
import re
import string
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("core", "cli", "processing_provider", "plugin")
# Their last positional argument is a template. The methods are Feedback's, Record's and Keys'.
FUNCTIONS, METHODS = ("tr", "mark", "input_error"), ("warn", "error")
PRAGMA = "# no-tr"  # on a statement's first line, or a string's own: it is not for reading
# Two words, a word beside a field, or one capitalised word.
PROSE = re.compile(r"[A-Za-z]{2,}[,:;]? [A-Za-z]{2}|[a-z]{3,}:? \{|\} [a-z]{3}|^[A-Z][a-z]{2,}$")
JAPANESE = re.compile(r"[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]")
HEADER = {
    "Project-Id-Version": "Teibo",
    "Language": "ja",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
}


def sources(root: Path) -> list[Path]:
    return sorted(path for folder in FOLDERS for path in (root / folder).rglob("*.py"))


def scan(path: Path) -> tuple[list[str], list[str]]:
    """The texts that a source file gives to be translated, and the faults in its wording."""
    source = path.read_text(encoding="utf-8")
    lines, texts = source.splitlines(), []
    faults: list[str] = []

    def visit(node: ast.AST, exempt: bool, in_function: bool) -> None:
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return
        if isinstance(node, (ast.stmt, ast.Constant, ast.JoinedStr)):
            exempt = exempt or PRAGMA in lines[node.lineno - 1]
        children, causes = list(ast.iter_child_nodes(node)), []
        if isinstance(node, ast.Call) and _translates(node):
            causes = list(_call_faults(node, in_function))
            if isinstance(node.args[-1], ast.Constant):
                texts.append(str(node.args[-1].value))
                children.remove(node.args[-1])
        elif isinstance(node, (ast.Constant, ast.JoinedStr)):
            children = [each.value for each in children if isinstance(each, ast.FormattedValue)]
            if PROSE.search(_literal(node)) and not exempt:
                causes = [f"not translated: {_literal(node)[:70]!r}"]
        faults.extend(f"{path}:{getattr(node, 'lineno', 0)}: {cause}" for cause in causes)
        arguments = node.args if isinstance(node, (ast.FunctionDef, ast.Lambda)) else None
        for child in children:
            visit(child, exempt, in_function or arguments not in (None, child))

    visit(ast.parse(source), False, False)
    return texts, faults


def _translates(call: ast.Call) -> bool:
    name, method = getattr(call.func, "id", ""), getattr(call.func, "attr", "")
    return bool(call.args) and (name in FUNCTIONS or method in METHODS)


def _call_faults(call: ast.Call, in_function: bool) -> Iterator[str]:
    text, at_once = call.args[-1], getattr(call.func, "id", "") != "mark"
    if at_once and not in_function:
        yield "tr runs before the language is known; use mark"
    if isinstance(text, ast.JoinedStr):
        yield "an f-string cannot be looked up; use {fields}"
    if at_once and isinstance(text, ast.Constant):
        given = {str(keyword.arg) for keyword in call.keywords}
        wanted = {name for name, _ in fields(str(text.value))}
        if all(keyword.arg for keyword in call.keywords) and given != wanted:
            yield f"its fields are {sorted(wanted)}, but it gets {sorted(given)}"


def _literal(node: ast.AST) -> str:
    """A string's own words, with {} for each field of an f-string."""
    if isinstance(node, ast.JoinedStr):
        return "".join(_literal(each) or "{}" for each in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def fields(text: str) -> set[tuple[str, str | None]]:
    return {(name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name is not None}


def catalog_paths(root: Path) -> list[Path]:
    return [*root.glob("i18n/ja.po"), *sorted(root.glob("core/checks/*/ja.po"))]


def updated_catalogs(root: Path) -> tuple[dict[Path, polib.POFile], list[str]]:
    """Each catalog as it ought to be, with the Japanese that any has now; and all faults."""
    known = {
        entry.msgid: entry
        for path in catalog_paths(root)
        for entry in polib.pofile(str(path))
        if entry.msgstr and not entry.obsolete
    }
    users: dict[str, list[Path]] = defaultdict(list)
    faults = []
    for path in sources(root):
        texts, own_faults = scan(path)
        faults += own_faults
        for text in dict.fromkeys(texts):
            users[text].append(path.relative_to(root))
    catalogs: dict[Path, polib.POFile] = defaultdict(lambda: polib.POFile(wrapwidth=0))
    for text, files in users.items():
        path, entry = root / _folder(files) / "ja.po", known.get(text, polib.POEntry(msgid=text))
        entry.occurrences = [(file.as_posix(), "") for file in files]
        catalogs[path].append(entry)
        catalogs[path].metadata = HEADER
        if entry.fuzzy or not JAPANESE.search(entry.msgstr):
            faults.append(f"{path}: no Japanese: {text!r}")
        elif fields(text) != fields(entry.msgstr):
            faults.append(f"{path}: other fields: {text!r}")
    return catalogs, faults


def _folder(files: Iterable[Path]) -> Path:
    """That of the one subject whose files these are, or else i18n."""
    first, *others = {Path(*file.parent.parts[:3]) for file in files}
    return first if first.parent == Path("core/checks") and not others else Path("i18n")


def main() -> int:
    catalogs, faults = updated_catalogs(ROOT)
    for path, catalog in catalogs.items():
        catalog.save(str(path), newline="\n")
        catalog.save_as_mofile(str(path.with_suffix(".mo")))
    print("\n".join(faults) or "All text is translated.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
