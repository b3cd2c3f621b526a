"""The frame around every workflow script: its arguments, its log and its errors."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from canalpipe.errors import InputError
from canalpipe.validation.written_tables import Mismatch


@contextmanager
def job() -> Iterator[list[str]]:
    """Yield the script's arguments after the first, which is the path of its log.

    Progress and errors go to the log and the terminal. The log ends with the job's CPU time.
    """
    log, *arguments = sys.argv[1:]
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
