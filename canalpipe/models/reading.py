"""From a file or a folder to rules, whatever the format and the encoding."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from canalpipe.models import sbml, textual
from canalpipe.models.expressions import Rule
from canalpipe.text import decode

SUFFIXES = (".bnet", ".bn", ".booleannet", ".aeon", ".sbml")
# In a folder, a file with one of these is a model only if its content says so.
_GENERAL_SUFFIXES = (".txt", ".xml")
DEFAULT_CODE_PAGE = "cp1252"


def model_files(folder: Path, notes: list[str]) -> Iterator[Path]:
    """The models directly in a folder, by name."""
    for path in sorted(folder.iterdir()):
        if path.is_dir() or path.name.startswith("."):
            continue
        if path.suffix.lower() in SUFFIXES:
            yield path
        elif path.suffix.lower() in _GENERAL_SUFFIXES:
            if _might_be_a_model(path):
                yield path
            else:
                notes.append(f"{path}: skipped, because it does not look like a model.")


def _might_be_a_model(path: Path) -> bool:
    try:
        text = decode(path.read_bytes(), "latin-1")
    except (OSError, UnicodeError):
        return True  # So that the fault is reported.
    return "qualitativeSpecies" in text or textual.looks_like_rules(text)


def read_model(path: Path, encoding: str | None, notes: list[str]) -> list[Rule]:
    """The rules in a file, whose content tells its format. Raises ValueError or OSError."""
    text = _text(path, encoding, notes)
    reader = sbml if text.lstrip().startswith("<") else textual
    rules: dict[str, Rule] = {}
    for rule in reader.read_rules(text):
        if (first := rules.setdefault(rule.target, rule)) is not rule:
            raise ValueError(
                f"{rule.place}: the target {rule.target} is repeated, after {first.place}; "
                "a target has one rule"
            )
    if not rules:
        raise ValueError("it holds no rules")
    notes += (f"{path}: {note}" for note in _near_namesakes(rules))
    return list(rules.values())


def _near_namesakes(rules: dict[str, Rule]) -> Iterator[str]:
    """A name in the wrong case would otherwise pass unseen, as one more input."""
    spellings = {target.casefold(): target for target in rules}
    for name in dict.fromkeys(step for rule in rules.values() for step in rule.program):
        if isinstance(name, str) and name not in rules:
            other = spellings.setdefault(name.casefold(), name)
            if other != name:
                yield f"{name} is read as an input of its own, apart from {other}."


def _text(path: Path, encoding: str | None, notes: list[str]) -> str:
    data = path.read_bytes()
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data, re.IGNORECASE)
    code_page = encoding or (declared[1].decode() if declared else None)
    try:
        try:
            text = decode(data, code_page)
        except UnicodeDecodeError:
            if code_page:
                raise
            text = decode(data, DEFAULT_CODE_PAGE)
            notes.append(
                f"{path}: not UTF-8, so read as {DEFAULT_CODE_PAGE}. If its names look wrong, "
                "give its encoding, such as cp1253 for Greek."
            )
    except (UnicodeError, LookupError) as error:
        raise ValueError(f"it cannot be read as text ({error}); give its encoding") from None
    if "\0" in text:
        raise ValueError("it is not a text file")
    # A letter with an accent has two spellings in Unicode, and pasted text has invisible spaces.
    return re.sub("[\u200b\ufeff]", "", unicodedata.normalize("NFC", text))
