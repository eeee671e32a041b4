"""The sheet of inputs. What is typed at its top is printed below, in words and without the blanks."""

from itertools import accumulate
from typing import Any

import numpy as np

from ..._core import ladbs, site
from ..._core.elastic import WALL_WORDS
from ..._core.job import USUAL_STEP, Job
from ..._core.loads import LOAD_NUMBERS, METHOD_WORDS, SAME_IF_BLANK, TYPE_WORDS, Load, LoadType
from ..._core.quantity import Quantity
from ..._core.rules import RULES
from ..._core.scenarios import ENVELOPE, WORST
from ..._core.units import Constant, Dimension
from ..._formulas.expression import Expr, call, join, sentence
from ..._tables.loads import LOAD_COLUMNS
from .. import names, styles
from ..book import Book
from ..layout import Layout
from ..loads.worked import Worked
from ..page import LINE, PORTRAIT_WIDTH, Page, put_number_input
from ..soil.layout import K_ADVICE

TITLE = "Inputs"
_WIDTHS = {"Name": 22, "Type": 17, "Q": 11, "Method": 8.5, "Scenario": 14, "Source": 24}
_USUAL_WIDTH = 7.25
_TEXTS = ("Name", "Scenario", "Source")
_ROW_HEIGHT = 14.25
# The first column of a setting's label and of its cell, in each of two lists.
_LISTS = ((1, 3), (10, 14))
_NEEDS = "Needs"
_MAY_HAVE = "May have"
_ADVICE = (
    "Type in the shaded cells, and the title block on Summary. Any of them may be a formula. To remove a "
    "load, clear its cells. This part of the sheet is not printed: the page below it is."
)
_PROMPTS = {
    "Type": "The guide at the right of the row then says what the type needs.",
    "Q": "The load, in the unit that then shows beside it. A pressure or earth row also takes 7H, 7 times H.",
    "L1": "From the wall face to the load or its near edge, a truck's nearest wheels, or a track's center.",
    "Y": "Position of the load's center along the wall. Blank: 0.",
    "Method": "Blank: caltrans, or under LADBS rules elastic.",
    "Depth": "Where the load is applied, below the top of the wall, or negative above it. Blank: 0.",
    "Traffic": "Blank: yes for a truck, and otherwise no.",
    "Scenario": "Blank: the load is always there. Put semicolons between several names.",
    "Source": "Where the load comes from. It prints beside the load.",
}


class Inputs:
    """The cells that the engineer types in. `put_guides` completes them once the loads have been read."""

    def __init__(self, book: Book, job: Job, layout: Layout) -> None:
        widths = [3.5, *(_WIDTHS.get(name, _USUAL_WIDTH) for name in LOAD_COLUMNS), 7, 60]
        printed = sum(end <= PORTRAIT_WIDTH for end in accumulate(widths))
        widths[1] += PORTRAIT_WIDTH - sum(widths[:printed])
        self.page = page = Page(book, TITLE, widths[:printed], unprinted=widths[printed:])
        page.sheet.put(page.skip(21), 1, "Inputs", styles.TITLE)
        page.sheet.put(page.skip(LINE), 1, _ADVICE, styles.NOTE)
        self._put_status()
        self._put_settings(job, layout)
        self._top = self._put_loads(job, layout)
        # Deleting a row of loads must not take any working with it.
        page.side.skip_to(page.row)
        page.start()
        page.put_head("Inputs and warnings")

    def _put_status(self) -> None:
        """The design force and peak, or the problem, so that an edit's effect shows on this sheet."""
        book, sheet = self.page.book, self.page.sheet
        results = sentence(
            "Design force {}, peak {}.{}",
            book.in_words(names.RESULTANT, Dimension.LINE_LOAD),
            book.in_words(names.PEAK_PRESSURE, Dimension.PRESSURE),
            call("IF", names.WARNINGS == "", "", " There are warnings, under the table of loads."),
        )
        status = call("IF", names.PROBLEM == "", results, names.PROBLEM)
        style = styles.SMALL._replace(bold=True, wrap=True)
        cell = sheet.put(self.page.skip(2 * LINE), 1, status, style, columns=_LISTS[1][1])
        sheet.mark_where(cell, f'{names.PROBLEM}<>""', color=styles.ALERT)

    def _put_settings(self, job: Job, layout: Layout) -> None:
        page = self.page
        book, sheet = page.book, page.sheet
        wall = next((word for word, share in WALL_WORDS.items() if share == job.site.wall), job.site.wall)
        searches = job.asks_worst_section and layout.asked_worst_section is None
        compares = job.asks_worst_scenario and layout.asked_worst_scenario is None
        scenario = WORST if compares else job.scenario
        step = site.STEP._replace(default=USUAL_STEP[book.units.word])
        # A label, a name, the value, and either a quantity or the words to choose from and a note.
        first: list[tuple[str, Expr, Any, Any]] = [
            ("Wall height, H", names.WALL_HEIGHT, job.site.height, site.HEIGHT),
            ("Bottom depth", names.BOTTOM_INPUT, job.bottom, site.BOTTOM._replace(default_help="H")),
            ("Rules", names.RULES_INPUT, job.site.rules.word, (tuple(RULES), "")),
            ("Wall stiffness", names.WALL_INPUT, wall, (tuple(WALL_WORDS), "or a share of rigid, 0.5 to 1")),
            (
                "Section",
                names.SECTION_INPUT,
                WORST if searches else job.site.section,
                ((WORST,), "or its Y along the wall"),
            ),
            (
                "Scenario",
                names.SCENARIO_INPUT,
                scenario,
                ((WORST, ENVELOPE), "or its name. Blank: every row at once"),
            ),
            ("Soldier pile spacing", names.SPACING_INPUT, job.spacing, names.PILE_SPACING),
            ("Depth of the minimum, Hs", names.HS_INPUT, job.site.Hs, site.HS),
            ("Depth step of the table", names.STEP_INPUT, job.table_step, step),
        ]
        values = zip(names.LADBS_INPUTS, (job.efp, job.k, job.gamma), strict=True)
        second: list[tuple[str, Expr, Any, Any]] = [
            (each.help, Expr(each.name), value, each) for each, value in values
        ]
        optional = [*names.COMPARISON_INPUTS * layout.has_comparison, *names.LANE_INPUTS * layout.has_lane]
        second += [(each.help, Expr(each.name), job.entries.get(each.name), each) for each in optional]
        if layout.has_comparison:
            support = job.entries.get(names.SUPPORT_INPUT.text)
            second.append(("To compare: support", names.SUPPORT_INPUT, support, (ladbs.SUPPORTS, "")))

        top = page.skip(_ROW_HEIGHT, max(len(first), len(second)) + 1)
        for (left, column), settings, span in zip(_LISTS, (first, second), (1, 2), strict=True):
            for row, (label, name, value, allowed) in enumerate(settings, top):
                sheet.put(row, left, label, styles.SMALL)
                if isinstance(allowed, Quantity):
                    put_number_input(book, sheet, row, column, allowed._replace(name=name.text), value, span)
                    continue
                words, note = allowed
                cell = sheet.put(row, column, value, styles.INPUT, columns=span)
                sheet.allow_words(cell, words, only=not note)
                sheet.put(row, column + span, f" {note}", styles.NOTE)
                book.name(name, cell)

    def _put_loads(self, job: Job, layout: Layout) -> int:
        page = self.page
        book, sheet = page.book, page.sheet
        count = len(layout.row_types)
        header = [
            book.label(name, LOAD_NUMBERS[name].dimension) if name in LOAD_NUMBERS and name != "Phi" else name
            for name in LOAD_COLUMNS
        ]
        sheet.put_across(page.skip(2 * LINE), 1, ["No.", *header, "Q is in"], styles.HEADER)
        top = page.skip(_ROW_HEIGHT, count + names.ROWS_BELOW_LOADS + 1)
        loads = dict(zip(layout.load_rows, job.site.loads, strict=True))
        for index in range(count):
            sheet.put(top + index, 1, index + 1, styles.ROW_NUMBER)
            for column, name in enumerate(LOAD_COLUMNS, 2):
                value = as_entered(loads[index], name) if index in loads else None
                sheet.put(top + index, column, value, styles.INPUT_TEXT if name in _TEXTS else styles.INPUT)

        columns = len(LOAD_COLUMNS)
        book.name(names.LOAD_TABLE, sheet.range(top, 2, count, columns))
        book.name(names.BELOW_LOAD_TABLE, sheet.range(top + count, 2, names.ROWS_BELOW_LOADS, columns))
        book.name(names.LOAD_AREA, sheet.range(top - 1, 2, 1 + count + names.ROWS_BELOW_LOADS, columns))
        words = {"Type": TYPE_WORDS, "Method": METHOD_WORDS, "Traffic": ("yes", "no")}
        multiples = {name for kinds in set(layout.kinds) for kind in kinds for name in kind.takes_multiples}
        for column, name in enumerate(LOAD_COLUMNS, 2):
            cells = sheet.range(top, column, count)
            if name in words:
                sheet.allow_words(cells, words[name], prompt=_PROMPTS[name])
            elif name in LOAD_NUMBERS:
                quantity = LOAD_NUMBERS[name]
                prompt = _PROMPTS.get(name, f"{quantity.help}.")
                sheet.allow_numbers(cells, quantity, prompt=prompt, or_ending="H" * (name in multiples))
            elif name in _PROMPTS:
                sheet.prompt(cells, _PROMPTS[name])
        return top

    def put_guides(self, worked: Worked) -> None:
        """Beside each row its unit, and its problem or what its type takes. Cells shade to match."""
        sheet = self.page.sheet
        rows = worked.rows
        units = worked.book.units
        loads = worked.loads
        rows.add(
            "unit",
            loads.of_type(
                "unit", lambda kind: units.label(kind.Q_dimension) * ("Q" in kind.needs) or "-", ""
            ),
        )
        of_type = loads.of_type("guide", _guide, "")
        if worked.layout.soil:
            lacks_K = (loads.attribute("is_surface") == 1) & (rows.here("K problem") != "")
            of_type = join(call("IF", lacks_K, join(K_ADVICE, " "), ""), of_type)
        rows.add("guide", of_type)

        def of_row(label: str) -> Expr:
            return call("INDEX", rows.all(label), sheet.in_row(1))

        left = 2 + len(LOAD_COLUMNS)
        problem = of_row("problem")
        in_units = sheet.put_down(self._top, left, rows.count, of_row("unit"), styles.ROW_NUMBER)
        sizes = sheet.range(self._top, 2 + LOAD_COLUMNS.index("Q"), rows.count)
        for unit in dict.fromkeys(units.label(kind.Q_dimension) for kind in loads.all_kinds):
            is_in_it = f'${sheet.address(in_units).partition(":")[0]}="{unit}"'
            sheet.mark_where(sizes, is_in_it, shown_as=f'General" {unit}"')
        guide = call("IF", problem == "", join(" ", of_row("guide")), join(" ◄ ", problem, of_row("guide")))
        guides = sheet.put_down(self._top, left + 1, rows.count, guide, styles.NOTE)
        first = f"${sheet.address(guides).partition(':')[0]}"
        sheet.mark_where(guides, f'ISNUMBER(FIND("◄",{first}))', color=styles.ALERT)
        for column, name in enumerate(LOAD_COLUMNS, 2):
            if name in LOAD_NUMBERS:
                cells = sheet.range(self._top, column, rows.count)
                own = sheet.address(cells).partition(":")[0]
                needs, takes = (f'FIND("{word}",{first})' for word in (_NEEDS, _MAY_HAVE))
                place = f'IFERROR(FIND(" {name},",SUBSTITUTE({first},".",","),{needs}),0)'
                is_needed = f'AND({own}="",{place}>0,{place}<{takes})'
                sheet.mark_where(cells, is_needed, fill=styles.ALERT_FILL)
                sheet.mark_where(cells, f"AND({needs}>0,{place}=0)", fill=styles.UNUSED_FILL)


def _guide(kind: LoadType) -> str:
    optional = [name for name in kind.columns if name not in kind.needs]
    source = " Name the railroad's guideline in Source." * kind.is_rail
    return f"{_NEEDS} {', '.join(kind.needs)}. {_MAY_HAVE} {', '.join(optional)}.{source}"


def as_entered(load: Load, column: str) -> Any:
    """What an engineer would type: nothing in a column that is unused or has its default."""
    kind = load.kind
    words = {
        "Name": load.name,
        "Type": kind.word,
        "Method": "" if load.method_is_blank else kind.method,
        "Traffic": "yes" if load.traffic else "no",
        "Scenario": "; ".join(load.scenarios),
        "Source": load.source,
    }
    words |= {name: f"{np.format_float_positional(times, trim='-')}H" for name, times in load.multiples}
    if column in words:
        return "H" if words[column] == "1H" and column in LOAD_NUMBERS else words[column]
    value = getattr(load, column)
    default = LOAD_NUMBERS[column].default
    if column in SAME_IF_BLANK and column in kind.may_have and not load.multiples:
        default = getattr(load, SAME_IF_BLANK[column])
    is_default = not isinstance(default, Constant) and value == default
    return None if column not in kind.columns or (is_default and column != "Y") else value
