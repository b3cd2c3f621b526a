"""The scratch folder of a run.

Its paths hold digests of the source and of the config. A change to either leads to paths that do
not exist yet, so no stale file can pass for a fresh one, whatever Snakemake's records say.
"""

import fcntl
import hashlib
import shutil
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from canalpipe.config.sources import read_config
from canalpipe.dataset.publishing import check_destination, is_published
from canalpipe.files import BUNDLE, PACKAGE, write_json, write_text
from canalpipe.pipeline.command_line import check_repeats

ROOT = Path(".canalpipe")
_LIBRARIES = ("matplotlib", "mpmath", "numpy", "pandas", "pyarrow", "python-flint")


def source_digest() -> str:
    """A digest of all the code that shapes a dataset."""
    files = [BUNDLE / "Snakefile", PACKAGE / "dataset" / "card.md", *sorted(PACKAGE.rglob("*.py"))]
    files += sorted(path for path in BUNDLE.glob("workflow/*/*.*") if path.is_file())
    digest = hashlib.sha256(" ".join(map(version, _LIBRARIES)).encode())
    for path in files:
        digest.update(path.name.encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


class Workspace:
    """The resolved config of a run, and where its jobs write."""

    def __init__(self, config_files: Sequence[Path], arguments: Sequence[str]) -> None:
        default = [path for path in [Path("config.yaml")] if path.exists()]
        self.config = read_config([*default, *config_files], arguments)
        self.outdir = Path(self.config.outdir).expanduser()
        by_source = ROOT / source_digest()[:12]
        # The census and the row walk, which hold for any config.
        self.evidence = by_source / "evidence"
        self.run = by_source / self.config.fingerprint()[:12]
        self.settings = self.run / "config.json"
        self.staged = self.run / "dataset"
        self.receipt = self.run / "published"

    def open(self, command_line: Sequence[str]) -> None:
        """Prepare a run. Call it once, before any job starts."""
        if self.outdir.resolve().is_relative_to(ROOT.resolve()):
            raise ValueError(f"outdir is {self.outdir}, but {ROOT} is the scratch folder.")
        check_repeats(command_line)
        check_destination(self.outdir)
        self._lock()
        write_text(ROOT / ".gitignore", "*\n")
        if not self.settings.exists():
            write_json(self.settings, self.config.recorded())
        if not is_published(self.staged, self.outdir):
            self.receipt.unlink(missing_ok=True)

    def _lock(self) -> None:
        """Unlike Snakemake's own lock, this one ends with the process, even a killed one."""
        ROOT.mkdir(exist_ok=True)
        self._lock_file = (ROOT / "lock").open("w")
        # Some cluster file systems have no locks; a run there goes ahead without one.
        with suppress(OSError):
            try:
                fcntl.flock(self._lock_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise ValueError("another build is running in this folder.") from None

    def tidy(self) -> None:
        """Remove what earlier sources and configs left in the scratch folder."""
        for folder in [*ROOT.glob("*/*/"), *ROOT.glob("*/")]:
            if folder not in (self.run.parent, self.run, self.evidence):
                shutil.rmtree(folder, ignore_errors=True)

    def memory_mb(self, *, long_counts: bool = False) -> int:
        """An upper estimate for a job, with or without the counts that double with each n."""
        config = self.config
        tables = 5 * config.probability_bytes + 20 * 4**config.weight_n_max
        return 500 + (tables + long_counts * 12 * 2**config.n_max) // 10**6
