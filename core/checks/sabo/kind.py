"""The sabo dam as a kind of structure."""

from ...base.language import mark
from ..structure_kind import Kind
from .check import check_dam
from .criteria import CRITERIA, OUTLINE
from .keys import DIMENSIONS
from .model import read_dam
from .sizing import size_dam

SABO_DAM = Kind(
    "sabo_dam",
    mark("Sabo gravity dam"),
    DIMENSIONS,
    CRITERIA,
    read_dam,
    check_dam,
    size_dam,
    OUTLINE,
)
