from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.pipeline.describing import describe
from canalpipe.pipeline.reports import read_reports
from canalpipe.pipeline.script_frame import job, read_settings, with_suffix

with job() as (folder, *inputs):
    reports, plots = with_suffix(".json", inputs), with_suffix((".png", ".pdf"), inputs)
    describe(Path(folder), Config.parse(read_settings()), read_reports(reports), plots)
