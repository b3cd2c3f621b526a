"""Formulas as plain text, in one small font.

Parsing mathtext, and cutting whole fonts down anew for each PDF, would take longer than all the
drawing. So matplotlib's DejaVu Sans is cut down once, and given the slanted letters it lacks.
"""

import atexit
import string
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unicodedata import lookup

import matplotlib
from fontTools import subset  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]
from matplotlib.font_manager import fontManager

_FAMILY = "DejaVu Sans Plots"
_SLANTED = {letter: lookup(f"MATHEMATICAL ITALIC SMALL {letter}") for letter in "cknp"}
_SLANTED["C"] = lookup("MATHEMATICAL ITALIC CAPITAL C")
_RAISED = dict(zip("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
_MINUS = "\N{MINUS SIGN}"
_UPRIGHT = string.printable + "".join(_RAISED.values()) + _MINUS + "ⁿ₀₁ₚ≤"


def typeset(text: str) -> str:
    """Slant the variables between dollar signs, and lengthen the minus signs there."""
    pieces = text.split("$")
    formula = str.maketrans(_SLANTED | {"-": _MINUS})
    pieces[1::2] = [piece.translate(formula) for piece in pieces[1::2]]
    return "".join(pieces)


def power_of_ten(exponent: float) -> str:
    """A tick's label.

    >>> power_of_ten(-12), power_of_ten(0)
    ('10⁻¹²', '1')
    """
    return "10" + "".join(_RAISED[each] for each in str(round(exponent))) if exponent else "1"


@cache
def font_family() -> str:
    """Make the font, for as long as this process runs, and return its name."""
    font, oblique = _cut("DejaVuSans", _UPRIGHT), _cut("DejaVuSans-Oblique", "".join(_SLANTED))
    (unicode,) = (table.cmap for table in font["cmap"].tables if table.platformID == 3)
    for letter, slanted in _SLANTED.items():
        old, new = oblique.getBestCmap()[ord(letter)], f"u{ord(slanted):X}"
        font["glyf"][new], font["hmtx"][new] = oblique["glyf"][old], oblique["hmtx"][old]
        unicode[ord(slanted)] = new
    font.setGlyphOrder(font["glyf"].glyphOrder)
    wide = type(font["cmap"].tables[0]).newSubtable(12)
    wide.platformID, wide.platEncID, wide.language, wide.cmap = 3, 10, 0, unicode
    font["cmap"].tables = [wide]
    # The family and the style are each named twice, and FreeType's versions differ in their pick.
    names = {1: _FAMILY, 16: _FAMILY, 2: "Regular", 17: "Regular"}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    scratch = TemporaryDirectory()
    atexit.register(scratch.cleanup)
    font.save(path := Path(scratch.name, "plots.ttf"))
    fontManager.addfont(path)
    return _FAMILY


def _cut(name: str, characters: str) -> TTFont:
    options = subset.Options(hinting=False, legacy_kern=True, notdef_outline=True)
    path = Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")
    font = subset.load_font(path, options, dontLoadGlyphNames=True)
    for unused in {"FFTM", "GDEF", "GPOS", "GSUB", "MATH"} & set(font.keys()):
        del font[unused]
    cutter = subset.Subsetter(options)
    cutter.populate(text=characters)
    cutter.subset(font)
    return font
