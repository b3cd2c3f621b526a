from pathlib import Path

from canalpipe.dataset.shards import merge
from canalpipe.pipeline.script_frame import job

with job() as (output, *shards):
    merge([Path(shard) for shard in shards], Path(output))
