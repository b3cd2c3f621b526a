"""The jobs that compute, check and draw the tables of a config. Working them out writes nothing.

A job's folder has a digest of all that its output depends on: its settings, its code and the
digests of its inputs. A change to any of them leads to a path that does not exist yet, so no stale
file can pass for a fresh one, whatever Snakemake's records say.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from canalpipe.config.keys import Config
from canalpipe.dataset import shards
from canalpipe.dataset.contents import PLOT_FILES
from canalpipe.dataset.declarations import Table
from canalpipe.dataset.schema import TABLES
from canalpipe.pipeline.job_code import code_of
from canalpipe.pipeline.scratch import DIGEST_LENGTH
from canalpipe.validation.checks import Check, TablesRead, checks_by_reading

# What any job may take, and how many times its size as CSV a table with a grid may take beside it.
BASE_MB, _HELD_PER_BYTE = 400, 6


@dataclass(frozen=True)
class Job:
    """One run of a rule. `settings` is JSON."""

    rule: str
    name: str
    digest: str
    folder: Path
    settings: str
    tables: tuple[Path, ...]
    evidence: tuple[Path, ...]
    memory_mb: int

    def output(self, extension: str) -> Path:
        """The path that its rule gives an output."""
        return self.folder / f"{self.name}.{extension}"


def digest(*parts: str) -> str:
    """A short digest of some texts."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:DIGEST_LENGTH]


class Plan:
    """`jobs` has each job by its digest. Its folder lies under `root`."""

    def __init__(self, config: Config, root: Path) -> None:
        self._config, self._root = config, root
        self._grids = shards.cut(config.p_grid)
        self.jobs: dict[str, Job] = {}
        # The config keys that some job reads.
        self.keys_read: set[str] = set()
        self._shards = {name: self._compute(TABLES[name]) for name in config.tables}
        self._whole = {name: self._merge(name) for name in config.tables}
        for reading, checks in checks_by_reading(config.tables).items():
            self._check(reading, checks)
        self.plots = self._draw()

    @property
    def tables(self) -> list[Path]:
        """The CSV file of each table."""
        return [job.output("csv") for job in self._whole.values()]

    @property
    def plot_files(self) -> list[Path]:
        """The PNG and the PDF file of each plot."""
        if not self.plots:
            return []
        drawn = (path for path in self._config.contents.extras if path in PLOT_FILES)
        return [self.plots.folder / Path(path).name for path in drawn]

    def outputs(self, rule: str, extension: str) -> list[Path]:
        """The file of each job of a rule."""
        return [job.output(extension) for job in self.jobs.values() if job.rule == rule]

    def memory_mb(self, tables: Iterable[str], biases: Sequence[Fraction] = ()) -> int:
        """An upper estimate for a job that reads these tables at some biases, or else at all."""

        def held(table: Table) -> int:
            of_grid = self._config.grid_bytes(table, biases or self._config.p_grid)
            return table.needs.memory(self._config.reach(table)) + _HELD_PER_BYTE * of_grid

        return BASE_MB + max(held(TABLES[name]) for name in tables) // 10**6

    def _grids_of(self, table: Table) -> Sequence[Sequence[Fraction]]:
        """The biases of each shard. A table with no grid is one shard."""
        return self._grids if table.has_grid else [()]

    def _compute(self, table: Table) -> list[Job]:
        self.keys_read |= {table.needs.n_key, *table.settings}
        return [
            self._add(
                "table",
                table.name,
                self._config.settings([table.name], biases),
                memory_mb=self.memory_mb([table.name], biases),
            )
            for biases in self._grids_of(table)
        ]

    def _merge(self, name: str) -> Job:
        parts = self._shards[name]
        return parts[0] if len(parts) == 1 else self._add("merge", name, {}, parts)

    def _check(self, reading: TablesRead, checks: Sequence[Check]) -> None:
        """A job for each shard of the table under check."""
        reach = {}
        for needed in filter(None, (check.evidence for check in checks)):
            self.keys_read.add(needed.n_key)
            reach[needed.name] = min(getattr(self._config, needed.n_key), needed.stops_at)
        evidence = [self._add("evidence", name, {"n_max": n}) for name, n in reach.items()]
        for place, biases in enumerate(self._grids_of(TABLES[reading[0]])):
            settings = self._config.settings(reading, biases)
            settings["reach"] |= reach
            tables = [self._shards[name][place if TABLES[name].has_grid else 0] for name in reading]
            memory_mb = self.memory_mb(reading, biases)
            self._add("check", "+".join(reading), settings, tables, evidence, memory_mb)

    def _draw(self) -> Job | None:
        if not (plots := self._config.contents.plots):
            return None
        names = dict.fromkeys(name for plot in plots.values() for name in plot.tables)
        tables = [self._whole[name] for name in names]
        memory_mb = self.memory_mb(names)
        return self._add("plots", "plots", {"plots": list(plots)}, tables, memory_mb=memory_mb)

    def _add(
        self,
        rule: str,
        name: str,
        settings: Mapping[str, Any],
        tables: Sequence[Job] = (),
        evidence: Sequence[Job] = (),
        memory_mb: int = BASE_MB,
    ) -> Job:
        text = json.dumps(settings, sort_keys=True)
        inputs = [job.digest for job in (*tables, *evidence)]
        script = name if rule == "evidence" else rule
        own = digest(rule, name, text, code_of(script).digest, *inputs)
        self.jobs[own] = Job(
            rule,
            name,
            own,
            self._root / name / f"{rule}-{own}",
            text,
            tuple(job.output("csv") for job in tables),
            tuple(job.output("json") for job in evidence),
            memory_mb,
        )
        return self.jobs[own]
