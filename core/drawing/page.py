"""The page around a report's content, and how it prints on A4."""

from __future__ import annotations

from collections.abc import Mapping

from ..base.language import language, tr
from ..base.verdicts import NOTICE
from .legends import VERDICT_LINES
from .markup import Html, joined, printable, tag
from .scene import fitted
from .soil_colours import tinted
from .svg import FONTS

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"  # no-tr
_FONTS = ",".join(f"'{name}'" for name in FONTS) + ",sans-serif"
_MARGIN_FONT = f"font: 7.5pt {_FONTS}; color: #555"  # no-tr
_STYLE = (  # no-tr
    f"html {{ font: 8.5pt/1.4 {_FONTS} }}"
    """
html { color: #222; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { margin: 0; overflow-wrap: anywhere }
h1 { font-size: 16pt; margin: 0 0 2mm }
h2 { font-size: 12pt; margin: 5mm 0 2mm; border-bottom: 1.2pt solid #222 }
section > h2:first-child { margin-top: 0 }
h3 { font-size: 10pt; margin: 3.5mm 0 1mm }
h4 { font-size: 8.5pt; margin: 2mm 0 0.5mm }
h1, h2, h3, h4 { break-after: avoid }
p, ul { margin: 1mm 0 }
ul { padding-left: 5mm }
a { color: inherit }
figure { margin: 1.5mm 0 }
figure > svg { display: block; width: 100% }
table { border-collapse: collapse; width: 100%; margin: 1mm 0; font-size: 7.5pt; line-height: 1.3 }
th, td { border: 0.4pt solid #999; padding: 0.4mm 1mm; white-space: pre-line }
th { background: #F0F0F0; font-weight: normal; overflow-wrap: normal; word-break: keep-all }
td { min-width: 9mm }
tr, figure, .whole, .series, .notice, .alert { break-inside: avoid }
.n { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
.n.n { min-width: 0 }
.sums { font-weight: bold }
.pairs th { text-align: left; width: 30mm }
.series { width: auto }
.series th { width: 17mm }
.series td { width: 11.3mm; font-size: 7pt; padding: 0.3mm 0.8mm }
.slices { font-size: 7pt; line-height: 1.15 }
.slices th, .slices td { padding: 0.25mm 0.7mm; min-width: 0 }
.settings td:first-child { width: 54% }
.short { display: inline-block; width: max-content; max-width: 36mm }
.note, small { font-size: 7pt; color: #555 }
.formula { margin-left: 5mm; font-size: 9pt }
.notice, .alert { border: 1pt solid #222; padding: 1.5mm 2.5mm; margin: 2mm 0 }
.alert { border-color: #D55E00; background: #FDF3EC }
.verdict { padding: 0 1mm; white-space: nowrap; border-left: 1mm solid }
code { font-size: 6.5pt; white-space: nowrap }
section + section { break-before: page }
@media screen {
  html { background: #E4E4E4 }
  section { width: 180mm; margin: 6mm auto; padding: 15mm; background: #FFF }
}
"""
)


def page(title: str, sections: Mapping[str, tuple[str, object]]) -> str:  # no-tr
    """A whole HTML document. `sections` gives, by id, each one's running head and content."""
    rules = [
        _STYLE,
        "@page { size: A4; margin: 16mm 15mm;",
        f"@top-left {{ content: {_quoted(title)}; {_MARGIN_FONT} }}",
        f"@bottom-left {{ content: {_quoted(tr(NOTICE))}; {_MARGIN_FONT} }}",
        f'@bottom-right {{ content: counter(page) " / " counter(pages); {_MARGIN_FONT} }} }}',
    ]
    for status, look in VERDICT_LINES.items():
        fill = tinted(look.colour, 0.8)
        rules.append(f".{status} {{ border-color: {look.colour}; background: {fill} }}")
    for key, (name, _) in sections.items():
        rules.append(f"#{key} {{ page: {key} }}")
        rules.append(f"@page {key} {{ @top-right {{ content: {_quoted(name)}; {_MARGIN_FONT} }} }}")
    head = joined(
        Html('<meta charset="utf-8"><meta name="viewport" content="width=820">'),
        Html(f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'),
        tag("title", title),
        tag("style", Html("\n".join(rules))),
    )
    body = [(tag("section", content, id=key), "\n") for key, (_, content) in sections.items()]
    return "<!DOCTYPE html>\n" + tag("html", tag("head", head), tag("body", body), lang=language())


def _quoted(text: str) -> str:
    """A CSS string for half a line, in which no character has a meaning of its own."""
    line = fitted(" ".join(printable(text).split()), 400, 10)
    return '"' + "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in line) + '"'
