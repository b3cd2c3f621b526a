from pathlib import Path

from canalpipe.dataset.plots import draw_all
from canalpipe.pipeline.job import job

with job() as (folder,):
    draw_all(Path(folder))
