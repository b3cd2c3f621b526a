"""Datasets built in the test's own process, without Snakemake."""

import csv
from functools import cache

from canalpipe.config.keys import Config
from canalpipe.dataset.parquet_files import write_parquet
from canalpipe.dataset.rows import compute
from canalpipe.dataset.schema import TABLES
from canalpipe.dataset.streaming import csv_files
from canalpipe.validation import census, monotone, signed_rules, walk
from canalpipe.validation.checks import FLOATS, OF_FILES, OF_VALUES, checks_by_reading
from canalpipe.validation.running import run
from canalpipe.validation.written_tables import WrittenTables

TALLIES = {
    module.__name__.rpartition(".")[2]: cache(module.tally_up_to)
    for module in (census, monotone, signed_rules, walk)
}

CHECKS = {check.name: check for check in (*OF_FILES, FLOATS, *OF_VALUES)}


def stage(folder, **values):
    """Write the tables, and return the config. The census and the walk are short by default."""
    config = Config.parse({"census_n_max": 4, "definition_n_max": 5} | values)
    for name in config.tables:
        compute(name, config.settings([name], config.p_grid), csv_files(folder)[name])
        write_parquet(TABLES[name], folder, config.version, config.fingerprint())
    return config


def check(folder, config, names=CHECKS, shards=None):
    """Run the checks with these names, and return their records.

    The tables in the folder `shards`, or else those under check, stand in for the shards.
    """
    jobs = [((name,), OF_FILES) for name in config.tables]
    jobs += checks_by_reading(config.tables).items()
    records = []
    for reading, checks in jobs:
        if chosen := [each for each in checks if each.name in names]:
            settings, evidence = config.settings(reading, config.p_grid), {}
            for needed in filter(None, (each.evidence for each in chosen)):
                n_max = min(getattr(config, needed.n_key), needed.stops_at)
                settings["reach"][needed.name] = n_max
                evidence[needed.name] = TALLIES[needed.name](n_max)
            files = {name: csv_files(folder)[name] for name in reading}
            # A second path to the file, since each path is read just once.
            shard = (shards or folder) / "tables/.." / TABLES[reading[0]].path("csv")
            records += run(chosen, WrittenTables(files, settings, evidence, [shard]))
    return records


def rows_of(folder, table):
    csv.field_size_limit(10**7)
    with (folder / TABLES[table].path("csv")).open() as file:
        return list(csv.DictReader(file))
