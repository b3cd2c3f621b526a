"""Results as CSV in which users' text stays text."""

import re

import pandas as pd

# Some spreadsheets split a line at semicolons too, so a formula may start after one.
# Signs alone, such as +-?, are no formula.
_FORMULA_START = re.compile(r"(?<![^;])(?![-+?]+(?:;|\Z))(?=\s*[=+@-])")


def csv_text(table: pd.DataFrame, header: bool = True) -> str:
    """With true and false in lower case, and a tuple's items joined by semicolons."""
    cells = {}
    for name, column in table.items():
        if column.dtype == bool:
            cells[str(name)] = column.map({True: "true", False: "false"})
        elif column.dtype == object or isinstance(column.dtype, pd.StringDtype):
            cells[str(name)] = pd.Series([*map(_cell, column.tolist())], column.index, dtype=object)
    return table.assign(**cells).to_csv(header=header, index=False, lineterminator="\n")


def _cell(value: object) -> object:
    """Escape the stray bytes of a file name, and what a spreadsheet would take for a formula."""
    if isinstance(value, tuple):
        value = ";".join(map(_item, value))
    if not isinstance(value, str):
        return value
    return _FORMULA_START.sub("'", value.encode(errors="backslashreplace").decode())


def _item(value: object) -> str:
    """In quotes where need be, so that a CSV reader can split the cell at its semicolons."""
    text = str(value)
    return '"{}"'.format(text.replace('"', '""')) if ";" in text or text.startswith('"') else text
