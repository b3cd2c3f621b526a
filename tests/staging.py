"""Datasets built in the test's own process, without Snakemake."""

import csv

from canalpipe.config.keys import Config
from canalpipe.dataset.rows import MAKERS
from canalpipe.dataset.schema import COMPUTED, TABLES
from canalpipe.dataset.writing import write_table
from canalpipe.files import write_json
from canalpipe.validation import monotone
from canalpipe.validation.checks import GROUPS, validate


def stage(folder, **values):
    """Write the tables, but the costly unate counts only to n = 5, and return the config."""
    config = Config.parse(values)
    for name in COMPUTED:
        short = name == "counts_unate" and config.n_max > 5
        rows = MAKERS[name](Config.parse({"n_max": 5}) if short else config)
        write_table(TABLES[name], rows, config, folder)
    return config


def check(folder, config):
    """Run the checks but for the census and the walk, and return their report's path in a list."""
    write_json(folder / "unate.json", monotone.tally_up_to(config.n_max))
    records = [
        record
        for group in GROUPS
        if group not in ("census", "walk")
        for record in validate(group, folder, config.recorded(), folder.glob(f"{group}.json"))
    ]
    write_json(folder / "report.json", records)
    return [folder / "report.json"]


def rows_of(folder, table):
    csv.field_size_limit(10**7)
    with (folder / TABLES[table].path("csv")).open() as file:
        return list(csv.DictReader(file))
