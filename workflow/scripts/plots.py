from pathlib import Path

from canalpipe.pipeline.job import job
from canalpipe.presentation.plots import draw_all

with job() as (folder,):
    draw_all(Path(folder))
