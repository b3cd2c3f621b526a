from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset.streaming import csv_files
from canalpipe.pipeline.reports import write_report
from canalpipe.pipeline.script_frame import job, read_settings
from canalpipe.validation.running import check_files

with job() as (report, folder, *inputs):
    config, shards = Config.parse(read_settings()), [Path(path) for path in inputs]
    tables = [csv_files(Path(folder))[name] for name in config.tables]
    records = check_files(tables, config.settings(config.tables, config.p_grid), shards)
    parquet = (path.with_suffix(".parquet") for path in tables)
    write_report(Path(report), [*tables, *parquet, *shards], records)
