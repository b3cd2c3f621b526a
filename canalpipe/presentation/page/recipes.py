"""The Python line and the command that give a value, with its key's columns in braces."""

from canalpipe.config.keys import Config
from canalpipe.dataset.schema import ENSEMBLES, Call, Column, Options, Table

_DEFAULT_DIGITS = Config.model_fields["digits"].default


def recipes(table: Table, column: Column, digits: int) -> dict[str, tuple[str, str]]:
    """By ensemble, or under "" for a table that has none.

    >>> from canalpipe.dataset.schema import TABLES
    >>> print(*recipes(TABLES["means"], TABLES["means"].values[1], 9)["nested"], sep="\\n")
    cp.mean_bias({n}, "{p}", kind="nested", digits=9)
    canalpipe mean-bias {n} {p} --kind nested --digits 9
    """
    source = column.source
    if source is None:
        raise ValueError(f"{table.name}, column {column.name}: the schema gives it no source.")
    if not isinstance(source, Call):
        imports = "import canalpipe as cp; " if "cp." in source else ""
        return {"": (source, f"python -X int_max_str_digits=0 -c '{imports}print({source})'")}
    key = {each.name: each.kind for each in table.key[1:]}
    options: Options = {
        **{name: f"{{{name}}}" for name, kind in key.items() if kind == "integer"},
        **source.options,
    }
    rounded = column.kind != "count" and digits != _DEFAULT_DIGITS
    precision = {"digits": str(digits)} if rounded else {}
    return {
        name: _spelled(source.function, "p" in key, {**options, **filters, **precision})
        for name, filters in (ENSEMBLES if "ensemble" in key else {"": {}}).items()
    }


def _spelled(function: str, takes_p: bool, options: Options) -> tuple[str, str]:
    arguments, words = (["{n}", '"{p}"'], ["{n}", "{p}"]) if takes_p else (["{n}"], ["{n}"])
    for name, value in options.items():
        is_word = isinstance(value, str) and value.isalpha()
        arguments.append(f'{name}="{value}"' if is_word else f"{name}={value}")
        words.append(f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}"))
    command = ["canalpipe", function.replace("_", "-"), *words]
    return f"cp.{function}({', '.join(arguments)})", " ".join(command)
