"""The error for bad input, and the warning for input that could be read in two ways."""

import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """An argument, a file or a config that cannot be used. The message names the cause.

    The command line shows it as one message. Any other ValueError is a bug, and gets a traceback.

    Examples
    --------
    >>> import canalpipe as cp
    >>> try:
    ...     cp.count(0)
    ... except cp.InputError as error:
    ...     print(error)
    n is 0, but it must lie between 1 and 30.
    """


class NoteWarning(UserWarning):
    """A remark on how a file was read, or on what was left out of a result.

    Examples
    --------
    To silence these warnings, and no others:

    >>> import warnings
    >>> import canalpipe as cp
    >>> warnings.filterwarnings("ignore", category=cp.NoteWarning)
    """


def warn_of(notes: Iterable[str], wrappers: int = 0) -> None:
    """Warn the caller of a public function, once for each file. A note starts with its file."""
    by_file: dict[str, list[str]] = {}
    for note in notes:
        by_file.setdefault(note.partition(": ")[0], []).append(note)
    for lines in by_file.values():
        warnings.warn("\n".join(lines), NoteWarning, stacklevel=3 + wrappers)
