from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.pipeline.assembling import assemble
from canalpipe.pipeline.script_frame import job, read_settings

with job() as (folder, *tables):
    assemble(Path(folder), Config.parse(read_settings()), map(Path, tables))
