"""The Snakemake logger of `canalpipe build`: progress, and whatever is out of the ordinary.

Snakemake's log file still gets everything.
"""

import re
import sys
from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_ROUTINE_EVENTS = {
    LogEvent.WORKFLOW_STARTED,
    LogEvent.RESOURCES_INFO,
    LogEvent.RUN_INFO,
    LogEvent.JOB_STARTED,
    LogEvent.JOB_INFO,
    LogEvent.JOB_FINISHED,
}
# If Snakemake rewords one of these, that line shows, and nothing else changes.
_ROUTINE_TEXT = re.compile(
    "Assuming unrestricted|Building DAG|Complete log|Elapsed time|Select jobs|Shutting down"
    "|Touching output|Using shell|Warning: the following output files of rule dataset"
)
_FAILED_COMMAND = re.compile(r"CalledProcessError.*' ((returned non-zero|died with)[^\n]*)", re.S)
_PROGRESS_LINES = 10


class LogHandler(LogHandlerBase):
    """Fits a run on a screen, unless it is a dry run or the user asked for more."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False
    _tenths_shown = 0

    def emit(self, record: LogRecord) -> None:
        asked = self.common_settings
        in_full = asked.dryrun or asked.verbose or asked.printshellcmds or asked.debug_dag
        if text := self.format(record) if in_full else self._brief(record):
            print(text, file=sys.stdout if asked.dryrun else sys.stderr, flush=True)

    def _brief(self, record: LogRecord) -> str:
        fields, text = vars(record), self.format(record)
        event = fields.get("event")
        if event == LogEvent.PROGRESS:
            before = self._tenths_shown
            self._tenths_shown = _PROGRESS_LINES * fields["done"] // fields["total"]
            return text if self._tenths_shown > before else ""
        if event == LogEvent.JOB_ERROR and not self.common_settings.show_failed_logs:
            return f"Error in rule {fields['rule_name']}. Its log: {', '.join(fields['log'])}"
        if failure := _FAILED_COMMAND.search(text):
            return f"A job {failure[1]}"
        return "" if event in _ROUTINE_EVENTS or _ROUTINE_TEXT.match(text) else text
