"""Forms of a graph that are no list of edges. Each is refused with the way to convert it."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from canalpipe.formats.tables.values import is_word, number_of
from canalpipe.formats.text.binary_files import UnreadFormat
from canalpipe.formats.text.source import Source

_THEN = (
    "Pass that graph as the wiring, or save it with "
    '`nx.to_pandas_edgelist(graph).to_csv("wiring.csv", index=False)`'
)
# Each format's name, what its text starts with or has as a line, and what reads it.
_FORMATS = (
    ("a GraphML file", r"<graphml\b", "nx.read_graphml(path)"),
    ("a GEXF file", r"<gexf\b", "nx.read_gexf(path)"),
    ("a DOT file", r"^\s*(strict\s+)?(di)?graph\b[^\n,;]*\s*\{", "nx.nx_pydot.read_dot(path)"),
    ("a GML file", r"^\s*graph\s*\[", "nx.read_gml(path)"),
    ("a Pajek file", r"(?i)^\*vertices\s+\d", "nx.read_pajek(path)"),
    (
        "a graph as node-link JSON",
        r'\A\{\s*"(directed|multigraph)"\s*:',
        "nx.node_link_graph(json.load(open(path)))",
    ),
    (
        "an edge list in the format of networkx",
        r"^[^\s#]+\s\S+\s\{('.*)?\}\s*$",
        "nx.read_edgelist(path, create_using=nx.DiGraph)",
    ),
)
_ADJACENCY_LIST = "an adjacency list"
_MATRIX = "an adjacency matrix"
_SOURCES_IN_ROWS = "which takes the rows for the regulators; add `.reverse()` if the columns are"


def _refusal(what: str, call: str, remark: str = "") -> UnreadFormat:
    how = ", ".join(filter(None, [f"`graph = {call}`", remark]))
    return UnreadFormat(what, f"networkx makes a graph of it with {how}. {_THEN}")


def refuse_graph_file(source: Source) -> None:
    """Raise UnreadFormat if a file is in one of networkx's formats."""
    for name, pattern, call in _FORMATS:
        if re.search(pattern, source.opening, re.MULTILINE):
            raise _refusal(name, call)
    if source.suffix == ".adjlist":
        raise _refusal(_ADJACENCY_LIST, "nx.read_adjlist(path, create_using=nx.DiGraph)")


def refuse_adjacency_list(given: Mapping[Any, Any]) -> None:
    """Raise UnreadFormat if a dict has each node's neighbours, and not each column's cells."""
    lists = [list(each) for each in given.values()]
    has_its_keys = any(item in given for each in lists for item in each if isinstance(item, str))
    has_numbered_nodes = not any(isinstance(key, str) for key in given)
    if has_its_keys or has_numbered_nodes or len(set(map(len, lists))) > 1:
        remark = "which takes the keys for the regulators; add `.reverse()` if they are the targets"
        raise _refusal(_ADJACENCY_LIST, "nx.DiGraph(lists)", remark)


def refuse_sparse_matrix() -> NoReturn:
    """Raise UnreadFormat for one of SciPy's."""
    call = "nx.from_scipy_sparse_array(table, create_using=nx.DiGraph)"
    raise _refusal(_MATRIX, call, _SOURCES_IN_ROWS)


def refuse_matrix(rows: Sequence[Sequence[str]], is_file: bool, smallest: int = 3) -> None:
    """Raise UnreadFormat if a table's rows, its header among them, are an adjacency matrix."""
    header, body = rows[0], rows[1:]
    if _is_bare_matrix(rows, smallest):
        frame = 'pd.read_csv(path, sep=None, engine="python", header=None)' if is_file else "table"
        call = f"nx.from_numpy_array(np.array({frame}), create_using=nx.DiGraph)"
    elif _is_named_matrix(header, body) or (
        not header[0] and _is_bare_matrix([row[1:] for row in body], smallest)
    ):
        frame = 'pd.read_csv(path, sep=None, engine="python", index_col=0)' if is_file else "table"
        call = f"nx.from_pandas_adjacency({frame}, create_using=nx.DiGraph)"
    else:
        return
    raise _refusal(_MATRIX, call, _SOURCES_IN_ROWS)


def _is_bare_matrix(rows: Sequence[Sequence[str]], smallest: int) -> bool:
    """As edges, the first two columns would number no more than two genes, or none at all."""
    if len(rows) < smallest or any(len(row) != len(rows) for row in rows):
        return False
    if any(number_of(cell) is None for row in rows for cell in row):
        return False
    ends = {number_of(cell) or 0 for row in rows for cell in row[:2]}
    return ends <= {0, 1} or any(end < 0 or end % 1 for end in ends)


def _is_named_matrix(header: Sequence[str], body: Sequence[Sequence[str]]) -> bool:
    """Its names are along the top and down the side, and all else is numbers."""
    names = {row[0] for row in body}
    if not (body and all(map(is_word, names)) and all(map(is_word, header[1:]))):
        return False
    if any(len(row) < 3 or any(map(is_word, row[1:])) for row in body):
        return False
    return len(body[0]) > 3 or not names.isdisjoint(header[1:])
