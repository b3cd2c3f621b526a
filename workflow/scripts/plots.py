from pathlib import Path

from canalpipe.pipeline.script_frame import job, read_settings
from canalpipe.presentation.plots import draw

with job() as (folder, *tables):
    draw(read_settings()["plots"], {path.stem: path for path in map(Path, tables)}, Path(folder))
