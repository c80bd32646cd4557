"""Finds the product's text in its source. Run as a script, it lists the faults."""

import ast
import json
import re
import string
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = ("core", "cli", "processing_provider", "plugin")
PRAGMA = "# no-tr"  # on a statement's first line, or a string's own: it is not for reading
# Two words, a word beside a field, or one capitalised word.
PROSE = re.compile(r"[A-Za-z]{2,}[,:;]? [A-Za-z]{2}|[a-z]{3,}:? \{|\} [a-z]{3}|^[A-Z][a-z]{2,}$")
JAPANESE = re.compile(r"[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]")


def sources():
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py"))


def scan(path):
    """The translatable texts of a file, and its faults."""
    text = path.read_text(encoding="utf-8")
    lines, texts, faults = text.splitlines(), [], []

    def fault(node, cause):
        faults.append(f"{path.relative_to(ROOT)}:{node.lineno}: {cause}")

    def visit(node, exempt, in_function):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return
        if isinstance(node, (ast.stmt, ast.Constant, ast.JoinedStr)):
            exempt = exempt or PRAGMA in lines[node.lineno - 1]
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "mark"):
            first = node.args[0]
            if node.func.id == "tr" and not in_function:
                fault(node, "tr runs before the language is known; use mark")
            if isinstance(first, ast.JoinedStr):
                fault(node, "an f-string cannot be looked up; use {fields}")
            if isinstance(first, ast.Constant):
                texts.append(first.value)
                children.remove(first)
                given = {keyword.arg for keyword in node.keywords}
                wanted = {name for name, _ in fields(first.value)}
                if node.func.id == "tr" and None not in given and given != wanted:
                    fault(node, f"its fields are {sorted(wanted)}, but it gets {sorted(given)}")
        elif isinstance(node, ast.JoinedStr):
            whole = "".join(v.value if isinstance(v, ast.Constant) else "{}" for v in node.values)
            children = [v.value for v in node.values if isinstance(v, ast.FormattedValue)]
            if PROSE.search(whole) and not exempt:
                fault(node, f"not translated: {whole[:70]!r}")
        elif isinstance(node, ast.Constant) and not exempt and PROSE.search(_text(node)):
            fault(node, f"not translated: {node.value[:70]!r}")
        function = isinstance(node, (ast.FunctionDef, ast.Lambda))
        for child in children:
            visit(child, exempt, in_function or (function and child is not node.args))

    visit(ast.parse(text), False, False)
    return texts, faults


def _text(constant):
    return constant.value if isinstance(constant.value, str) else ""


def fields(text):
    return {(name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name is not None}


def catalogs():
    """Each file's pairs of English and Japanese."""
    return {
        path.name: json.loads(path.read_text(encoding="utf-8"), object_pairs_hook=list)
        for path in sorted((ROOT / "i18n/ja").glob("*.json"))
    }


def source_faults(paths):
    known = {english for pairs in catalogs().values() for english, _ in pairs}
    found = []
    for path in paths:
        texts, faults = scan(path)
        name = path.relative_to(ROOT)
        found += faults + [f"{name}: no Japanese: {t!r}" for t in texts if t not in known]
    return list(dict.fromkeys(found))


def catalog_faults():
    used = {text for path in sources() for text in scan(path)[0]}
    found, seen = [], {}
    for name, pairs in catalogs().items():
        for english, japanese in pairs:
            causes = {
                "not used": english not in used,
                f"also in {seen.get(english)}": english in seen,
                "not Japanese": not JAPANESE.search(japanese),
                "other fields": fields(english) != fields(japanese),
            }
            found += [f"{name}: {cause}: {english!r}" for cause, true in causes.items() if true]
            seen[english] = name
    return found


if __name__ == "__main__":
    named = [Path(each).resolve() for each in sys.argv[1:]]
    chosen = [p for p in sources() if not named or {p, *p.parents} & set(named)]
    own = [f for f in catalog_faults() if not named or f.split(":")[0] in {p.name for p in named}]
    print("\n".join(source_faults(chosen) + own) or "All text is translated.")
