"""The frame around every workflow script: its arguments, its log and its errors."""

import json
import logging
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from canalpipe.errors import InputError
from canalpipe.validation.written_tables import Mismatch


@contextmanager
def job() -> Iterator[list[str]]:
    """Yield the script's own arguments.

    Two come before them: the time of the newest file of its code, and the path of its log.
    Progress and errors go to the log and the terminal. The log ends with the job's CPU time.
    """
    newest, log, *arguments = sys.argv[1:]
    logger = logging.getLogger("canalpipe")
    logger.setLevel(logging.DEBUG)
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.INFO)
    terminal.setFormatter(logging.Formatter(f"{Path(log).stem}: %(message)s"))
    logger.addHandler(terminal)
    # On a full disk the log cannot be written either, which is no cause for a traceback.
    logging.raiseExceptions = False
    try:
        logger.addHandler(logging.FileHandler(log, "w", encoding="utf-8"))
        yield arguments
        _check_code_unchanged(int(newest))
    except (InputError, Mismatch, OSError) as error:
        logger.error("%s", error)
        sys.exit(1)
    except MemoryError:
        logger.error("there is not enough memory for this job.")
        sys.exit(1)
    except Exception:
        logger.exception("the job met an error in canalpipe itself.")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    logger.debug("done in %.2f s of CPU time", time.process_time())


def read_settings() -> dict[str, Any]:
    """A job's settings come on standard input, since a grid can be too long for an argument."""
    return json.load(sys.stdin.buffer)


def with_suffix(suffixes: str | tuple[str, ...], paths: Iterable[str]) -> list[Path]:
    """The inputs of one kind."""
    return [Path(path) for path in paths if path.endswith(suffixes)]


def _check_code_unchanged(newest: int) -> None:
    """The output's path has the digest of the code as it was when the build began."""
    for name, module in list(sys.modules.items()):
        is_ours = name == "__main__" or name.partition(".")[0] == "canalpipe"
        if is_ours and Path(str(module.__file__)).stat().st_mtime_ns > newest:
            raise InputError(f"{module.__file__} changed during the build. Start it again.")
