"""The two facts that the workflow needs and Snakemake has no documented way to give.

Both are only read. Everything else goes through documented directives and options.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from canalpipe.errors import InputError


def is_module(workflow: Any) -> bool:
    """Whether another workflow is reading the Snakefile as its module."""
    with _still_there("whether a Snakefile is a module"):
        return not workflow.modifier.is_main_snakefile()


def config_as_typed(workflow: Any) -> tuple[list[Path], list[str]]:
    """The `--configfile` paths and the `--config` words. In `config` they are floats already."""
    with _still_there("the config as it was typed"):
        given = workflow.config_settings
        return list(given.configfiles), list(given.config_args)


@contextmanager
def _still_there(what: str) -> Iterator[None]:
    try:
        yield
    except (AttributeError, TypeError):
        raise InputError(
            f"Snakemake {version('snakemake')} no longer tells canalpipe {what}. Upgrade "
            "canalpipe, or install the Snakemake that it was tested with: "
            "pip install 'snakemake==9.27.*'."
        ) from None
