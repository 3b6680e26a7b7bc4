"""The first sheet: the planner's figures, then the penalty and its proof, then the problem."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from osa.analysis.figures import Figure, Figures, figures
from osa.analysis.further_figures import allowances, choice_figures, week_figures
from osa.analysis.outcomes import Outcome, grouped, worst_first
from osa.analysis.shortages import shortages
from osa.files.export.restoring import BY_RULE, SUMMARY
from osa.files.export.writing import ALIGNED, AMOUNT, Book
from osa.files.table import Row, cell_at
from osa.files.values import Cell, text
from osa.model import Plan, Unit
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.planning.result import Result
from osa.planning.scorer import Score
from osa.rules.shapes import Measure
from osa.wording.parties import parties
from osa.wording.sentences import weight_labels
from osa.wording.words import counted, listing

BY_HAND = "This plan was edited by hand."

_WIDTHS = (60, 14, 62)
_LETTER = 1.2
"""The width of a letter, at most, in a column's units."""
_MOST_RULES = 10


def write_summary(
    book: Book,
    problem: Problem,
    plan: Plan,
    scored: Score | None,
    rules: Sequence[Outcome],
    result: Result,
    by_hand: bool,
) -> None:
    if scored is None:
        has_verdict = result.seconds or result.explanation
        lead = [result.summary() if has_verdict else "There is no plan yet."]
        blocks = [_why_not(problem, result), _the_problem(problem)]
    else:
        counts = figures(problem, plan, scored)
        lead = [*_warnings(scored, counts), *[BY_HAND] * by_hand]
        headline = (*counts.headline(), *week_figures(problem), *choice_figures(problem, plan))
        blocks = [
            [("The plan",), *_figure_rows(headline)],
            _penalty(problem, scored, counts, result),
            _broken(rules),
            _the_space(problem, scored),
            _the_problem(problem),
        ]
    _draw(book, lead, filter(None, blocks))


def _warnings(scored: Score, counts: Figures) -> Iterator[str]:
    if not scored.valid:
        yield "This plan is not valid: it breaks a hard constraint, or leaves someone with no room."
    if rooms := counts.overfull_rooms:
        yield f"{counted(len(rooms), 'room is', 'rooms are')} over-full: {listing(rooms)}."


def _figure_rows(shown: Iterable[Figure]) -> Iterator[Row]:
    """Counts are true numbers."""
    for label, value, note in shown:
        yield label, int(value.replace(",", "")) if re.fullmatch(r"[\d,]+", value) else value, note


def _penalty(problem: Problem, scored: Score, counts: Figures, result: Result) -> list[Row]:
    labels = weight_labels(problem.unit)
    broken = Counter(violation.constraint.kind for violation in scored.violations)
    spare = "desks" if problem.unit is Unit.DESKS else "area"
    return [
        ("The penalty", "Points"),
        *([(_verdict(scored, result),)] if scored.valid else []),
        (
            "No plan can avoid",
            float(counts.unavoidable),
            f"Spare {spare}, or a shortage, which every plan has.",
        ),
        ("Depends on the plan", float(counts.avoidable), "The rest: only this part can be made smaller."),
        ("Total", float(scored.penalty)),
        (),
        ("The penalty, by cause", "Points"),
        *(
            (labels[kind], float(part), counted(broken[kind], "violation") if broken[kind] else "")
            for kind, part in scored.parts.items()
        ),
    ]


def _verdict(scored: Score, result: Result) -> str:
    """What the solver proved is claimed only for the figure that it proved it of."""
    if result.penalty is None or abs(result.penalty - scored.penalty) > 1e-6:
        return f"Penalty {scored.penalty:,.2f}: a better plan may exist."
    return result.summary()


def _broken(rules: Sequence[Outcome]) -> list[Row]:
    broken = worst_first(rules)
    rows: list[Row] = [
        (told.sentence, "hard" if told.hard else float(told.cost), told.fare) for told in broken[:_MOST_RULES]
    ]
    if len(broken) > _MOST_RULES:
        rows.append((f"The sheet '{BY_RULE}' has {len(broken) - _MOST_RULES:,} more.",))
    return [("Not fully met", "Points"), *rows] if rows else []


def _the_space(problem: Problem, scored: Score) -> list[Row]:
    unit, labels = problem.unit, weight_labels(problem.unit)
    mean = "The mean over the five days." * problem.has_days
    in_unit = "" if unit is Unit.DESKS else f" ({unit})"
    return [
        ("The space",),
        ("Rooms in use", sum(map(bool, scored.occupants.values()))),
        (labels["underuse"] + in_unit, _amount(unit, scored.unused_area), mean),
        (labels["overuse"] + in_unit, _amount(unit, scored.overused_area), mean),
    ]


def _the_problem(problem: Problem) -> list[Row]:
    unit = problem.unit
    what = "Desks {}" if unit is Unit.DESKS else f"Area {{}} ({unit})"
    needed, offered = peak(problem, Measure.SIZE, problem.entity), sum(r.area for r in problem.open_rooms)
    rows, people = len(parties(problem, problem.entity)), round(sum(e.people for e in problem.entities))
    return [
        ("The problem",),
        *([("Entities", rows, "Rows of the list: people, teams or machines.")] if rows != people else []),
        ("People", people),
        ("Rooms available", len(problem.open_rooms)),
        (what.format("needed"), _amount(unit, needed), "On the busiest day." * problem.has_days),
        (what.format("available"), _amount(unit, offered)),
        *([("Distances", "", said)] if (said := allowances(problem)) else []),
    ]


def _why_not(problem: Problem, result: Result) -> list[Row]:
    if not result.explanation:
        return []
    lacks = [(shortage.message,) for shortage in shortages(problem) if shortage.blocking]
    conflict = [(group.text,) for group in grouped(problem, result.explanation.conflict)]
    blocks = (("What is short", lacks), ("These cannot all hold", conflict))
    told: list[Row] = [row for heading, rows in blocks if rows for row in ((), (heading,), *rows)]
    return told[1:]


def _amount(unit: Unit, area: float) -> Cell:
    """Desks are whole numbers."""
    return round(area) if unit is Unit.DESKS and area == round(area) else float(unit.of(area))


def _draw(book: Book, lead: Sequence[str], blocks: Iterable[list[Row]]) -> None:
    """An empty row parts two blocks, and the first row of each is its heading."""
    sheet = book.sheet(SUMMARY)
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    book.title(sheet, "Office space plan")
    for index, sentence in enumerate(lead, 1):
        book.write(sheet, index, 0, sentence, book.style(bold=True, font_size=12))
    rows = [row for block in blocks for row in ((), *block)]
    for index, (above, row) in enumerate(zip([(), *rows], rows, strict=False), 1 + len(lead)):
        for column in range(len(_WIDTHS) if row else 0):
            cell, align = cell_at(row, column), "right" if column == 1 else "left"
            if not above:
                book.heading(sheet, index, column, text(cell), align)
            elif cell != "":
                style = book.style(
                    num_format=AMOUNT if isinstance(cell, float) else "#,##0",
                    bold=row[0] == "Total",
                    text_wrap=len(row) > 1,
                    font_color="#555555" if column == 2 else "#000000",
                    **ALIGNED[align],
                )
                book.write(sheet, index, column, cell, style)
        if len(row) > 1:
            book.make_room(
                sheet,
                index,
                max(int(len(text(c)) * _LETTER / w) for c, w in zip(row, _WIDTHS, strict=False)) + 1,
            )
