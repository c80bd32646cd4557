"""What the dock and the report say of a stored result: its α, and where it has gone stale."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..base.language import listed, tr
from ..base.terms import term
from ..checks.findings import Finding
from ..checks.run import of_stretch
from ..river.stretches import SubReach

SAME_VALUE = 2e-3  # libraries differ by less than this share


def differences(
    stored: Sequence[Finding], solved: Sequence[Finding]
) -> list[tuple[Finding | None, Finding | None]]:
    """Both findings of each check in which a section, solved again, disagrees with its record."""

    def close(x: float | None, y: float | None) -> bool:
        if x is None or y is None:
            return x is y
        return math.isclose(x, y, rel_tol=SAME_VALUE, abs_tol=1e-4)

    def agree(a: Finding, b: Finding) -> bool:
        return a.status == b.status and close(a.value, b.value) and close(a.limit, b.limit)

    old, new = ({f.check: f for f in side if not of_stretch(f)} for side in (stored, solved))
    pairs = [(old.get(check), new.get(check)) for check in {**old, **new}]
    return [(a, b) for a, b in pairs if not (a and b and agree(a, b))]


def alpha_lines(sub: SubReach) -> list[str]:
    """Why α1, α2 and the required Fs are what they are."""
    history = tr("the construction history is {history}", history=term(sub.history).lower())
    if sub.history_note:
        history += f" [{listed(sub.history_note.splitlines())}]"
    elif sub.history == "complex":
        history = tr("the construction history is taken as complex, as no input gives it")
    cautions = [
        f"{title} [{listed(note.splitlines())}]" if note else title
        for raised, title, note in (
            (sub.caution_landform, tr("a caution landform meets the levee"), sub.landform_note),
            (sub.past_damage, tr("there is past damage"), sub.damage_note),
        )
        if raised
    ]
    site = "; ".join(cautions) or tr("no input shows a caution landform or past damage")
    lines = [
        _alpha_line("α1", sub.alpha1, sub.standard_alphas[0], history),
        _alpha_line("α2", sub.alpha2, sub.standard_alphas[1], site),
    ]
    if sub.alpha_reason:
        reason = "; ".join(sub.alpha_reason.splitlines())
        lines.append(tr("Reason for the override: {reason}", reason=reason))
    product = f"1.2 × {sub.alpha1} × {sub.alpha2} = {1.2 * sub.alpha1 * sub.alpha2:.3f}"
    return [*lines, tr("Required Fs {fs:g}, from {product}", fs=sub.fs_required, product=product)]


def _alpha_line(name: str, value: float, standard: float, cause: str) -> str:
    if abs(value - standard) < 1e-9:
        return tr("{name} = {value:.1f}, since {cause}", name=name, value=value, cause=cause)
    return tr(
        "{name} = {value}, set by hand; it would be {standard:.1f}, since {cause}",
        name=name,
        value=value,
        standard=standard,
        cause=cause,
    )
