"""What has been released is still there. tests/in_qgis/test_released.py has the algorithms."""

import pytest
from released.interface import (
    assert_kept,
    breaches,
    commands,
    merged,
    outputs,
    python_names,
    records,
)
from rivers import teibo

# All that a later record may change of an earlier one, and why.
CHANGED = {"highest_wall_m": "2 m became 1 m: a wall of over 1 m leaves its slope unchecked"}


def test_commands_and_their_flags():
    assert_kept(commands(), "command")


def test_python_names():
    assert_kept(python_names(), "python")


@pytest.mark.reuses_answers
def test_layers_and_json_keys(tmp_path):
    assert_kept(outputs(teibo, tmp_path), "layer", "json")


def test_a_later_record_only_adds():
    own = list(records().values())
    broken = [
        where.rpartition(": ")[2].lstrip("-").replace("-", "_").lower()
        for count in range(1, len(own))
        for where in breaches(merged(own[:count]), merged(own[: count + 1]))
    ]
    assert set(broken) == set(CHANGED)


@pytest.mark.parametrize(
    ("now", "kept"),
    [
        ({"A": {"options": ["x", "y", "z"]}, "B": {}}, True),
        ({"A": {"options": ["z", "x", "y"]}}, False),
        ({"A": {"options": ["x", "y"], "default": 1}}, False),
        ({"A": {"options": ["x", "y"]}, "B": {"required": True}}, False),
        ({}, False),
    ],
)
def test_only_optional_additions_keep_the_promise(now, kept):
    assert (not breaches({"one": {"A": {"options": ["x", "y"]}}}, {"one": now})) == kept
