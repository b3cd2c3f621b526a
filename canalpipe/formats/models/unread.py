"""Formats that are not read, each with its name and a way to convert it."""

import re

from canalpipe.formats.models.xml_elements import root_tag
from canalpipe.formats.text.binary_files import UnreadFormat
from canalpipe.formats.text.source import Source

_EXPORT = "export the model as .bnet or SBML-qual"
_MABOSS = (
    "a MaBoSS model",
    "convert it with `MaBoSS -c model.cfg -l model.bnd > model.txt`",
)
_BMA = (
    "a BMA (Bio Model Analyzer) model",
    "convert it with biodivine-aeon's BooleanNetwork.from_bma_json or from_bma_xml, and to_bnet",
)
_BOOLSIM = "a boolSim model", "convert it with `bioLQM -if boolsim model.net model.bnet`"
_SIF = (
    "a SIF list of interactions",
    "it has no rules, so write them as .bnet, or export SBML-qual from the tool that made it",
)
_REGULATIONS = (
    "a list of regulations with no rules",
    f"add `$target: rule` lines, or if it is {_BOOLSIM[0]}, {_BOOLSIM[1]}",
)
QUANTITATIVE = (
    "a quantitative or reaction model, not SBML-qual",
    "it has no logical rules, but CaSQ infers them from a CellDesigner map",
)

_BY_SUFFIX = {
    ".bnd": _MABOSS,
    ".bma": _BMA,
    ".boolsim": _BOOLSIM,
    ".sif": _SIF,
    ".mnet": ("a multi-valued bioLQM model", "convert it with `bioLQM model.mnet model.sbml`"),
    ".cellml": ("a quantitative CellML model", "it has no logical rules, so write them as .bnet"),
}
_BY_ROOT = {
    "AnalysisInput": _BMA,
    "Model": _BMA,
    "COPASI": ("a quantitative COPASI model", "it has no logical rules, so write them as .bnet"),
    "graphml": ("a GraphML graph", _EXPORT),
    "html": ("a web page", "download the raw file that it shows"),
}
# In a folder, a file with one of these is looked at, so that it can be named.
SUFFIXES = (*_BY_SUFFIX, ".net", ".json", ".graphml", ".cps", ".xls", ".xlsx", ".ods")
SUFFIXES += (".zip", ".omex", ".gz", ".tgz", ".bz2", ".xz", ".7z", ".tar")

_MABOSS_NODE = re.compile(r"^node\s+\w+\s*\{", re.IGNORECASE | re.MULTILINE)
_ARROW = re.compile(r"([^\s,;$=:]+?(?:\s*&\s*[^\s&]+)*)\s*-[>|?]\??\s*[^\s,;]+")
_INTERACTION = re.compile(
    r"\w[^\s,]*\s+([-+]?1|[-+]|p[pd]|(activat|inhibit|interact|repress|stimulat|controls-)\S*)"
    r"(\s+[^\W\d][^\s&|]*)+",
    re.IGNORECASE,
)


def refuse_by_suffix(suffix: str) -> None:
    """Raise UnreadFormat if a file's suffix belongs to a format that is not read."""
    if suffix in _BY_SUFFIX:
        raise UnreadFormat(*_BY_SUFFIX[suffix])


def refuse_by_content(source: Source) -> None:
    """Raise UnreadFormat if the start of a text shows a format that is not read."""
    if kind := _in_markup(source) if source.opening.startswith("<") else _in_text(source):
        raise UnreadFormat(*kind)


def _in_markup(source: Source) -> tuple[str, str] | None:
    root, text = root_tag(source), source.opening
    if root == "sbml" and "qualitativeSpecies" not in text and "/qual/" not in text:
        return QUANTITATIVE if re.search("listOf(Species|Reactions|Rules)", text) else None
    return _BY_SUFFIX[".cellml"] if root == "model" and "cellml" in text else _BY_ROOT.get(root)


def _in_text(source: Source) -> tuple[str, str] | None:
    if re.match(r'\{\s*"', source.opening):
        return _BMA if re.search('"range(from|to)"', source.opening, re.IGNORECASE) else None
    lines, cut = source.head
    if not lines:
        return None
    if _MABOSS_NODE.search("\n".join(lines)):
        return _MABOSS
    if all(map(_ARROW.fullmatch, lines)):
        if source.suffix == ".net" or any("&" in line or "^" in line for line in lines):
            return _BOOLSIM
        return None if cut else _BY_SUFFIX.get(source.suffix, _REGULATIONS)
    # The first line may be a header.
    rows = lines[1:] or lines
    if all(map(_INTERACTION.fullmatch, rows)) and not re.search(r"(?i)\s(and|x?or)\s", rows[0]):
        return _SIF
    return None
