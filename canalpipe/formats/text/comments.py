"""What in a line is a comment. A spreadsheet's error, such as #N/A, only looks like one."""

import re

SPREADSHEET_ERROR = re.compile(
    r'#(N/A|NULL!|NUM!|NAME\?|REF!|VALUE!|DIV/0!|SPILL!|CALC!)(?= *([,;\t"]|$| [0-9#]))'
    r"|###+(?=[,;\t]+[0-9])"
)
_FENCE = re.compile(r"\s*```\w*\s*$")
_COMMENT = re.compile(rf'[,;\t "]*((?!{SPREADSHEET_ERROR.pattern})#|//)|{_FENCE.pattern}')


def is_comment(line: str) -> bool:
    """Whether a line is a comment, or the fence around pasted code."""
    return bool(_COMMENT.match(line))


def is_blank(line: str) -> bool:
    """Whether a line is only a spreadsheet's empty cells, or the fence around pasted code."""
    return not line.strip(',;\t "') or bool(_FENCE.match(line))


def before_comment(line: str) -> str:
    """A line of values, up to its `#`."""
    for found in re.finditer("#+", line):
        if not SPREADSHEET_ERROR.match(line, found.start()):
            return line[: found.start()]
    return line


def uncommented(line: str) -> str:
    """A line of a model, up to its `#` or `//`, and trimmed."""
    return line.partition("#")[0].partition("//")[0].strip()
