"""The paths of a run: its jobs, and the folder in which their files become a dataset."""

import os
import re
from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset.contents import MANIFEST
from canalpipe.errors import InputError
from canalpipe.pipeline.job_code import code_of
from canalpipe.pipeline.plan import Plan, digest
from canalpipe.pipeline.scratch import ROOT, Lock

# Snakemake takes these in a path for a wildcard and a path variable, and has no escape for them.
_PLACEHOLDER = re.compile(r"[{}]|<\w+>")
# The scripts that write into the run's folder.
_OF_THE_DATASET = ("assemble", "check_files", "describe", "publish")


class Workspace:
    """The resolved config of a run, and where its jobs write, before a module's prefix."""

    def __init__(self, config: Config, *, module: bool = False) -> None:
        outdir = Path(config.outdir).expanduser()
        if outdir.resolve().is_relative_to(ROOT.resolve()):
            raise InputError(f"outdir is {outdir}, but {ROOT} is the scratch folder.")
        self.config = config
        self.outdir = outdir
        self.is_module = module
        self.lock = Lock()
        self.files = config.contents.files
        names = () if _PLACEHOLDER.search(str(outdir)) else (MANIFEST, *self.files)
        if module and not names:
            raise InputError(f"outdir is {outdir}, but in a module it cannot hold {{}} or <>.")
        self.targets = [outdir / name for name in names]

        # One workflow may hold several modules, and no two of its rules may share an output.
        root = ROOT / f"module-{digest(os.fspath(outdir))}" if module else ROOT
        self.jobs = root / "jobs"
        self.plan = Plan(config, self.jobs)
        self.memory_mb = self.plan.memory_mb(config.tables)
        # The dataset has the whole config in its files, so any change leads to a new folder.
        self.settings_text = config.model_dump_json(exclude={"outdir"})
        code = (code_of(script).digest for script in _OF_THE_DATASET)
        self.run = root / digest(self.settings_text, *code, *self.plan.jobs)
        self.settings = self.run / "config.json"
        self.staged = self.run / "dataset"
        self.receipt = self.run / "published"
        self.note = self.run / "note"
        self.stamp = self.run / "stamp"
