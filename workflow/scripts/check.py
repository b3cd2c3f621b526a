from pathlib import Path

from canalpipe.pipeline.reports import write_report
from canalpipe.pipeline.script_frame import job, read_settings, with_suffix
from canalpipe.validation.running import check_values

with job() as (report, *inputs):
    tables, evidence = with_suffix(".csv", inputs), with_suffix(".json", inputs)
    write_report(
        Path(report), [*tables, *evidence], check_values(tables, read_settings(), evidence)
    )
