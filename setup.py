"""pyproject.toml cannot find the packages of a repository whose root is itself the package."""

from setuptools import find_packages, setup

found = find_packages(include=["cli", "core", "core.*"])
setup(packages=["teibo", "teibo.i18n", *(f"teibo.{name}" for name in found)])
