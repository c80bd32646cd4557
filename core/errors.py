"""The three ways in which work stops."""


class InputError(ValueError):
    """Input that is refused. The message names the file, the row or feature, and the cause."""


class SolverError(RuntimeError):
    """A calculation that did not finish. The message says where."""


class Cancelled(Exception):  # noqa: N818 (not a fault)
    """The user stopped the run."""
