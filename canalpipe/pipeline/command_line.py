"""Slips in Snakemake's arguments that it would ignore, or answer with a traceback."""

import argparse
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path

from canalpipe.errors import InputError
from canalpipe.pipeline import profiles

_CONFIG = ("--config", "-C")
_CONFIG_FILE = ("--configfile", "--configfiles")


def check_ignored(words: Sequence[str]) -> None:
    """Raise InputError for what Snakemake passes over: a repeated option, or an unknown profile."""
    for flags in (_CONFIG, _CONFIG_FILE):
        if sum(word.partition("=")[0] in flags for word in words) > 1:
            raise InputError(f"{flags[0]} is given twice; put all its values after one.")
    # With --directory, the folder that a profile's path starts from has been left by now.
    if not any(word.startswith(("-d", "--dir")) for word in words):
        profiles.find(take_profile(words)[0], Path.cwd())


def check_arguments(words: Sequence[str]) -> None:
    """Raise InputError for what would stop Snakemake before it reads the Snakefile."""
    for setting in _values(words, _CONFIG):
        if "=" not in setting:
            raise InputError(
                f"--config: {setting} is not key=value. Quote a value that has spaces, "
                "as in 'p_grid=[0.1, 0.2]', and put a target before --config."
            )
    for file in _values(words, _CONFIG_FILE):
        if not Path(file).is_file():
            raise InputError(f"--configfile: there is no file {file}.")
        # Snakemake's reader would unfold any number of aliases. The import is slow.
        from canalpipe.config.sources import read_file

        read_file(Path(file))


def take_profile(words: Sequence[str]) -> tuple[str | None, list[str]]:
    """The value of `--workflow-profile`, however it is abbreviated, and the other words.

    >>> take_profile(["-n", "--workflow-prof=slurm", "all"])
    ('slurm', ['-n', 'all'])
    """
    parser = argparse.ArgumentParser(add_help=False, exit_on_error=False)
    parser.add_argument("--workflow-profile")
    end = words.index("--") if "--" in words else len(words)
    try:
        found, others = parser.parse_known_args(words[:end])
    except argparse.ArgumentError:
        raise InputError("--workflow-profile needs a value, such as slurm.") from None
    return found.workflow_profile, [*others, *words[end:]]


def _values(words: Sequence[str], flags: Sequence[str]) -> Iterator[str]:
    for place, word in enumerate(words):
        flag, joined, value = word.partition("=")
        if joined and flag in flags:
            yield value
        elif word in flags:
            yield from takewhile(lambda value: not value.startswith("-"), words[place + 1 :])
