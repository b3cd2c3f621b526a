"""What a run shows on the terminal. Snakemake's log file still gets everything."""

from __future__ import annotations

import logging
import re
from typing import TYPE_CHECKING

from snakemake.logging import get_event, logger
from snakemake_interface_logger_plugins.common import LogEvent

if TYPE_CHECKING:
    from snakemake.workflow import Workflow

_ROUTINE_EVENTS = {
    LogEvent.WORKFLOW_STARTED,
    LogEvent.RESOURCES_INFO,
    LogEvent.RUN_INFO,
    LogEvent.JOB_STARTED,
    LogEvent.JOB_INFO,
    LogEvent.JOB_FINISHED,
}
_ROUTINE_TEXTS = (
    "Assuming unrestricted shared filesystem",
    "Building DAG of jobs",
    "Complete log(s)",
    "Elapsed time",
    "Select jobs to execute",
    "Shutting down",
    "Touching output file",
    "Using shell",
)
_FAILED_COMMAND = re.compile(r"CalledProcessError.*' (returned non-zero|died with)([^\n]*)", re.S)
_PROGRESS_LINES = 10


class _Brief(logging.Filter):
    """Lets through a line for each tenth of the jobs, and whatever is out of the ordinary."""

    def __init__(self, workflow: Workflow) -> None:
        super().__init__()
        self.workflow = workflow
        self.shown = 0

    def filter(self, record: logging.LogRecord) -> bool:
        if self.workflow.execution_settings is None or self.workflow.dryrun:
            return True
        event, fields = get_event(record), vars(record)
        if event == LogEvent.PROGRESS:
            before, self.shown = self.shown, _PROGRESS_LINES * fields["done"] // fields["total"]
            return self.shown > before
        return event not in _ROUTINE_EVENTS and not str(record.msg).startswith(_ROUTINE_TEXTS)


class _BriefErrors(logging.Formatter):
    """Leaves the lists of files and the command out of a failure, so that its cause stands out."""

    def __init__(self, full: logging.Formatter) -> None:
        super().__init__()
        self.full = full

    def format(self, record: logging.LogRecord) -> str:
        if get_event(record) == LogEvent.JOB_ERROR:
            fields: dict[str, object] = {**vars(record), "input": [], "output": []}
            fields.update(shellcmd=None, msg=fields.get("rule_msg"))
            return self.full.format(logging.makeLogRecord(fields))
        text = self.full.format(record)
        if failure := _FAILED_COMMAND.search(text):
            return f"A job {failure[1]}{failure[2]}"
        return text


def shorten(workflow: Workflow) -> None:
    """Fit a run on a screen, unless the user asked for more or brought a logger of their own."""
    asked = workflow.output_settings
    if asked.verbose or asked.printshellcmds or asked.debug_dag:
        return
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(_Brief(workflow))
            handler.setFormatter(_BriefErrors(handler.formatter))


def expect_published_files(rule: str) -> None:
    """Drop the warning that the outputs of `rule` appeared early: publishing has just made them."""
    warning = f"Warning: the following output files of rule {rule} were not present"
    logger.addFilter(lambda record: not str(record.msg).startswith(warning))
