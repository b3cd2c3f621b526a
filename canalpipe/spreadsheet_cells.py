"""Results as CSV in which users' text stays text."""

import pandas as pd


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
        value = ";".join(map(str, value))
    if not isinstance(value, str):
        return value
    text = value.encode(errors="backslashreplace").decode()
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and text not in ("+", "-")
    return f"'{text}" if is_formula else text
