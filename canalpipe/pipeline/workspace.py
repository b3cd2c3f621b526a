"""The paths of a run. Working them out writes nothing.

They hold digests of the source and of the config. A change to either leads to paths that do not
exist yet, so no stale file can pass for a fresh one, whatever Snakemake's records say.
"""

import hashlib
import os
import re
from importlib.metadata import version
from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset.contents import MANIFEST, files_of
from canalpipe.errors import InputError
from canalpipe.files import BUNDLE, PACKAGE
from canalpipe.pipeline.scratch import DIGEST_LENGTH, ROOT, Lock

_LIBRARIES = ("gmpy2", "matplotlib", "mpmath", "numpy", "pyarrow", "python-flint")
# Snakemake takes these in a path for a wildcard and a path variable, and has no escape for them.
_PLACEHOLDER = re.compile(r"[{}]|<\w+>")


def source_digest() -> str:
    """A digest of all the code and templates that shape a dataset."""
    files = [BUNDLE / "Snakefile", *BUNDLE.glob("workflow/*/*"), *PACKAGE.glob("presentation/**/*")]
    files += PACKAGE.rglob("*.py")
    digest = hashlib.sha256(" ".join(map(version, _LIBRARIES)).encode())
    for path in sorted(set(files)):
        # An editor's swap and backup files come and go during a run.
        if re.fullmatch(r"\w+(\.\w+)*", path.name) and path.suffix != ".pyc" and path.is_file():
            digest.update(path.name.encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:DIGEST_LENGTH]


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
        self.files = files_of(config.plots)
        names = () if _PLACEHOLDER.search(str(outdir)) else (MANIFEST, *self.files)
        if module and not names:
            raise InputError(f"outdir is {outdir}, but in a module it cannot hold {{}} or <>.")
        self.targets = [outdir / name for name in names]

        # One workflow may hold several modules, and no two of its rules may share an output.
        owner = _digest(os.fsencode(outdir))
        root = ROOT / f"module-{owner}" if module else ROOT
        by_source = root / source_digest()[:DIGEST_LENGTH]
        # The census, the row walk and the monotone functions, which hold for any config.
        self.evidence = by_source / "evidence"
        self.settings_text = config.model_dump_json(exclude={"outdir"})
        self.run = by_source / _digest(self.settings_text.encode())
        self.settings = self.run / "config.json"
        self.staged = self.run / "dataset"
        self.receipt = self.run / "published"
        self.note = self.run / "note"
        self.stamp = self.run / "stamp"

    def memory_mb(self, *, long_counts: bool = False) -> int:
        """An upper estimate for a job, with or without the counts that double with each n."""
        config = self.config
        tables = 6 * config.probability_bytes + 20 * 4**config.weight_n_max
        return 500 + (tables + long_counts * 13 * 2**config.n_max) // 10**6
