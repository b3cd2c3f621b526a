"""Values that others have published."""

from flint import fmpq

from canalpipe.validation.rounding import round_rational
from canalpipe.validation.sheet import Sheet

# |C| from n = 1: Table 1 of the paper, and OEIS A102449.
A102449 = (
    4,
    14,
    120,
    3514,
    1292276,
    103071426294,
    516508833342349371376,
    10889035741470030826695916769153787968498,
)
# The last two rows of that table, which it gives to ten digits.
PAPER_ROUNDED = {9: "4.168515213e+78", 10: "5.363123172e+155"}
# Nested canalizing functions, from n = 1.
A005612 = (
    2,
    8,
    64,
    736,
    10624,
    183936,
    3715072,
    85755392,
    2226939904,
    64255903744,
    2039436820480,
    70614849282048,
    2648768014680064,
    106998205418995712,
    4630973410260287488,
    213794635951073787904,
    10486975675879356104704,
)
# Nondegenerate functions, from n = 1.
A000371 = (2, 10, 218, 64594, 4294642034, 18446744047940725978)


def canalizing(sheet: Sheet) -> None:
    if sheet.n <= len(A102449):
        sheet.expect("counts", (), "count", A102449[sheet.n - 1])
    elif printed := PAPER_ROUNDED.get(sheet.n):
        count = sheet.cell("counts", (), "count")
        mantissa, _, _ = round_rational(fmpq(int(count), 10 ** len(count)), 10).partition("e")
        rounded = f"{mantissa}e+{len(count) - 1}"
        sheet.require(rounded == printed, "counts", (), "count", rounded, printed)


def nested(sheet: Sheet) -> None:
    if sheet.n <= len(A005612):
        for column in ("count", "nondegenerate"):
            sheet.expect("counts_by_depth", (sheet.n,), column, A005612[sheet.n - 1])


def nondegenerate(sheet: Sheet) -> None:
    if sheet.n <= len(A000371):
        table, expected = "counts_by_depth", A000371[sheet.n - 1]
        total = sum(int(record["nondegenerate"]) for record in sheet.rows(table).values())
        sheet.require(total == expected, table, (), "nondegenerate (summed)", total, expected)
