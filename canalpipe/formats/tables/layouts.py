"""The titles that give a column its role, and the option `columns`, which overrides them."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from canalpipe.arguments import one_of
from canalpipe.errors import InputError
from canalpipe.wording import listed

# For each role, a column's title or its number from 1. None says that no column has the role.
# The role `ignore` may have several.
Columns: TypeAlias = Mapping[str, str | int | Sequence[str | int] | None]
WIRING_ROLES, SERIES_ROLES = ("source", "target", "sign", "optional"), ("time", "series")
# With the value at which each holds the genes that it names.
HELD_ROLES = {"knockout": 0, "overexpression": 1}
STATE_ROLES = (*SERIES_ROLES, *HELD_ROLES, "sample")

_GENE = "( ?(node|gene|name|id|symbol))?"
_SOURCE = f"(source|src|regulator|regulatory|from|fro|tf|parent|upstream|input|factor){_GENE}"
_TARGET = f"(target|tgt|to|regulated|child|downstream|output){_GENE}"
_OF_AN_EDGE = "((interaction|edge|regulation|regulatory) ?)?"
_NUMBERED = "( ?(id|name|number|no|nr))?"
_NODE = "(target|gene|node|variable|species|component|protein|output|name)"
_RULE = "(factor|function|rule|expression|formula|formulae|equation|logic|update|regulator)"
_OF_A_RULE = "((boolean|logic|logical|update|regulatory|transition) )*"
# Of the layouts that have the same roles, the first that matches is taken.
_LAYOUTS = {
    "OmniPath": {"source": "source (gene ?)?symbol", "target": "target (gene ?)?symbol"},
    "SIGNOR": {"source": "entity ?a", "target": "entity ?b"},
    "extended SIF": {"source": "participant a", "target": "participant b"},
    "edge list": {"source": _SOURCE, "target": _TARGET},
    "edge list, in the plural": {"source": f"{_SOURCE}s?", "target": f"{_TARGET}s?"},
    "pairs": {"source": f"(node|gene) ?[1a]{_GENE}", "target": f"(node|gene) ?[2b]{_GENE}"},
    "regulators of a gene": {"source": f"{_SOURCE}s?", "target": "gene"},
    "targets of a gene": {"source": "gene", "target": f"{_TARGET}s?"},
    "a source alone": {"source": f"{_SOURCE}s?"},
    "a target alone": {"target": f"{_TARGET}s?"},
    "signs": {"sign": f"{_OF_AN_EDGE}(sign|mor|polarity)s?"},
    "OmniPath's signs": {"activates": "is stimulation", "inhibits": "is inhibition"},
    "two flags": {"activates": "activation|activates", "inhibits": "inhibition|inhibits"},
    "weights": {"weight": "(edge ?)?weights?"},
    "directions": {"directed": "(is )?directed"},
    "relations": {
        "relation": f"{_OF_AN_EDGE}(effect|mode|type)s?|mode of regulation"
        "|interaction|relation|relationship|regulation|direction"
    },
    "doubtful edges": {"optional": "(is )?optional"},
    "knock-outs": {"knockout": "(knock ?outs?|knocked ?out)( genes?)?"},
    "overexpression": {"overexpression": "over ?express(ions?|ed)( genes?)?"},
    "perturbations": {
        "sample": f"((steady )?state|sample|label|series|experiment|condition){_NUMBERED}",
        "gene": "(gene|node)( ?(name|symbol))?",
        "value": "(held )?(value|level)",
    },
    "times": {
        "time": r"(t|time|step|time ?(point|step)|hour|minute|day|iteration|(\w+ )?pseudo ?time)s?"
        "( (in )?(h|hrs?|hours|min|minutes|s|sec|seconds|d|days))?"
    },
    "series": {
        "series": "((time )?series|trajectory|traj|experiment|exp|replicate|rep|run|condition"
        f"|treatment|simulation|subject|patient|cell line){_NUMBERED}"
    },
    "labels": {"label": f"((steady )?state|sample|cell|name|label|id){_NUMBERED}"},
    "remarks": {"remarks": "(comment|description|note|reference|remark)s?"},
    "BoolNet": {
        "gene": "(target|gene|node)s?",
        "factors": "(factor|function|rule)s?( probabilities)?",
    },
    "rules": {"node": f"(target )?{_NODE}s?( names?)?", "rule": f"{_OF_A_RULE}{_RULE}s?"},
    "BoolNet's chances": {"chance": "probabilit(y|ies)"},
    "MIDAS": {"measured at": "da .+", "measured value": "dv .+"},
}
# Titles that mark an export whose other columns are known not to matter.
_EXPORTS = {
    "OmniPath": {"is stimulation", "is inhibition"},
    "DoRothEA in R": {"confidence", "target", "mor"},
    "DoRothEA in Python": {"confidence", "target", "weight"},
    "SIGNOR": {"entitya", "entityb"},
    "extended SIF": {"participant a", "participant b"},
    "the edges.csv of a fit": {"share", "using", "candidates"},
}


def titled(titles: Sequence[str], *roles: str) -> dict[str, list[int]]:
    """The columns that have each role, by the first layout whose titles are all there.

    >>> titled(["Target", "TF", "PMID"], "source", "target"), titled(["PMID"], "sign")
    ({'source': [1], 'target': [0]}, {})
    """
    words = _words(titles)
    for layout in _LAYOUTS.values():
        if tuple(layout) == roles:
            found = {
                role: [place for place, word in enumerate(words) if re.fullmatch(pattern, word)]
                for role, pattern in layout.items()
            }
            if all(found.values()):
                return found
    return {}


def is_known_export(titles: Sequence[str]) -> bool:
    """Whether a wiring has the titles of a database that the manual lists."""
    words = set(_words(titles))
    return any(marks <= words for marks in _EXPORTS.values())


def _words(titles: Sequence[str]) -> list[str]:
    """Operators stay, so that the rule `Factor, !Gene` is no header."""
    return [re.sub(r"(?:[^\w&|!~]|_)+", " ", title.lower()).strip() for title in titles]


def check_columns(columns: object, roles: tuple[str, ...] = WIRING_ROLES + STATE_ROLES) -> Columns:
    """The option as a user gave it, or an error."""
    if not isinstance(columns, Mapping | None):
        raise TypeError(f'columns must be a dict, like {{"source": "TF"}}, not {columns!r}.')
    for role in columns or ():
        one_of("a key of columns", role, (*roles, "ignore"))
    return dict(columns or {})


def places_of(wanted: object, titles: Sequence[str]) -> list[int]:
    """The columns that a title or a number in the option `columns` may mean."""
    by_title = [i for i, title in enumerate(titles) if title == wanted]
    in_any_case = [i for i, title in enumerate(titles) if title.lower() == str(wanted).lower()]
    by_number = [i for i in range(len(titles)) if str(i + 1) == str(wanted)]
    return by_number if isinstance(wanted, int) else by_title or in_any_case or by_number


def unclear(problem: str, titles: Sequence[str], *roles: str) -> InputError:
    """The error that lists a table's columns, and asks which of them have some roles."""
    names = [f'"{title}"' if title else str(place) for place, title in enumerate(titles, 1)]
    example = ",".join(f"{role}=..." for role in roles)
    return InputError(
        f"{problem}. Its columns are {listed(names, most=40)}. Give a title or a number with "
        f"--columns {example} (in Python, columns=)"
    )
