"""The recalculation behind submit and check, held to LibreOffice on random formulas."""

import random

from tests.review.workbooks import workbook
from tests.support.office import without_stored_values
from xl_surcharge._files.package import unpack
from xl_surcharge._review.calls import Calls
from xl_surcharge._review.engine.recalculation import Recalculation
from xl_surcharge._review.xlsx.book import SavedBook
from xl_surcharge._review.xlsx.values import agree

INPUTS = {"A1": 0.5, "A2": 2.675, "A3": -3, "A4": 12, "B1": 0.125, "B2": "text", "B4": 7}
OF_RANGES = ["AVERAGE", "MAX", "MIN", "SUM"]
OF_NUMBERS = "ABS ACOS ASIN ATAN COS DEGREES EXP INT LN LOG10 PI RADIANS SIGN SIN SQRT TAN ROUND ROUNDUP"
FIXED = [
    "-A1^2",
    "2^3^2+ATAN2(A3,A1)",
    "1+2*3^2%-4/5",
    'A1&"x"&B3',
    '(B2="TEXT")+(B3=0)+(B3="")+(B2>A4)+(0.1+0.2=0.3)',
    "A1:A4*2",
    "SUM(A:A)+ROWS(A1:B4)*COLUMNS(A1:B4)+ROW()+COLUMN(B3)",
    "SUMPRODUCT(A1:A4*ROW(A1:A4))",
    "SUM(INDEX(A1:B4,0,1))+INDEX(A1:B4,4,2)+INDEX({1,2,3},2)",
    "SUM(OFFSET(A1,1,0,2))+SUM(A1:INDEX(A1:A4,3))+SUM(A1:B2 B1:B4)",
    'INDIRECT("A"&2)+CHOOSE(2,1/0,A4)+IFERROR(1/B3,4)+IF(B3,1)',
    "VLOOKUP(12,A1:B4,2,FALSE)+MATCH(-3,A1:A4,0)+SUMIF(A1:A4,12,B1:B4)+LARGE(A1:A4,2)",
    "IF(AND(A1>0,OR(B3,A4>1)),COUNT(A1:B4),0)",
    "SUM(A1:A4*{1,2})",
    "SUM(IF(A1:A4>0,ABS(A1:A4),ROW(A1:A4)))",
    "ISNUMBER(A1)+2*ISNUMBER(B2)+4*ISNUMBER(B3)+8*ISTEXT(B2)+16*ISTEXT(B3)+32*ISLOGICAL(A1)+64*ISNUMBER(1/0)",
    'TRIM("  a  b ")&TRIM(B3)&TRIM(A2)&N(B2)&N(B3)&N(A3)',
    "AND(B1:B4)+2*OR(B2:B3,0)+4*NOT(B3)+8*NOT(A1)+16*AND(A1,0)+32*ISLOGICAL(A1>0)",
    "SUM({1;2}*3)+A1:A4",
    "OR(B2:B3)",
    "OR(1,1/B3)",
]


def random_formula(generator, depth):
    def inner():
        return random_formula(generator, depth - 1)

    kind = generator.choice(["call", "call", "chain", "if"]) if depth else "leaf"
    if kind == "leaf":
        return generator.choice(["A1", "A2", "A3", "$A$4", "B1", "B3", "1.5", "-2.5", "40%"])
    if kind == "chain":
        return f"({inner()}{generator.choice('+-*/')}{inner()}{generator.choice('+-*/')}{inner()})"
    if kind == "if":
        return f"IF({inner()}{generator.choice(['<', '>=', '<>'])}{inner()},{inner()},{inner()})"
    name = generator.choice([*OF_RANGES, *OF_NUMBERS.split()])
    if name.startswith("ROUND"):
        return f"{name}({inner()},{generator.randint(-1, 2)})"
    arguments = [] if name == "PI" else [inner()]
    if name in OF_RANGES:
        arguments.append(generator.choice(["A1:B4", "B2:B3", "B3", "{1,2}"]))
    return f"{name}({','.join(arguments)})"


def test_each_result_is_what_libreoffice_gets(office):
    generator = random.Random(4)
    formulas = [random_formula(generator, generator.randint(1, 3)) for _ in range(1500)]
    written = {f"D{row}": f"={formula}" for row, formula in enumerate(formulas, 1)}
    for column, formula in zip("EFGHIJKLMNOPQRSTUVWXYZ", FIXED, strict=False):
        written |= {f"{column}2": f"={formula}", f"{column}3": f"{{={formula}}}"}
    (saved,) = office.convert([without_stored_values(workbook(INPUTS | written))])
    book = SavedBook(unpack(saved.read_bytes()), "saved")
    cells = Recalculation(Calls(book), book.formulas)
    found = {formula: cells.outcome(formula) for formula in book.formulas}
    assert len(found) > 1500
    assert not [
        (formula.text, formula.is_array, book.stored(formula.area), outcome)
        for formula, outcome in found.items()
        if outcome.failure or not agree(book.stored(formula.area), outcome.values[0])
    ]
