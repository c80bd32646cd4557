"""Every command. Both shells offer what is listed here."""

from importlib import import_module

from .command import Command

# In the order of `teibo --help`. Every Command that one of these modules holds is offered.
_MODULES = (
    "demo",
    "screen",
    "section",
    "report",
    "advice",
    "steps",
    "borings",
    "flood",
    "structure",
    "templates",
)
COMMANDS = [
    each
    for name in _MODULES
    for each in vars(import_module(f".{name}", __package__)).values()
    if isinstance(each, Command)
]
