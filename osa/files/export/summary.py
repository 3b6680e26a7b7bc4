"""The first sheet: the planner's figures, then the penalty and its proof, then the problem."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from osa.analysis.assessment import Assessment
from osa.analysis.figures import Count, Figure
from osa.analysis.outcomes import Outcome, grouped
from osa.files.export.restoring import BY_RULE, SUMMARY
from osa.files.export.writing import ALIGNED, AMOUNT, Book
from osa.files.table import Row, cell_at
from osa.files.values import Cell, text
from osa.model import Unit
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.wording.parties import parties
from osa.wording.sentences import weight_labels
from osa.wording.words import counted, listing

BY_HAND = "This plan was edited by hand."

_WIDTHS = (60, 14, 62)
_LETTER = 1.2
"""The width of a letter, at most, in a column's units."""
_MOST_RULES = 10
_DESK_FAULTS = "Not met by the desks"


def write_summary(book: Book, assessed: Assessment, caveat: str) -> None:
    result = assessed.result
    if not assessed.plan:
        has_verdict = result.seconds or result.explanation
        lead = [result.summary() if has_verdict else "There is no plan yet."]
        blocks = [_why_not(assessed), _the_problem(assessed)]
    else:
        lead = list(_warnings(assessed))
        blocks = [
            [("The plan",), *map(_figure_row, assessed.all_figures)],
            _desk_faults(assessed.desk_faults),
            _penalty(assessed),
            _broken(assessed.broken),
            _the_space(assessed),
            _the_problem(assessed),
        ]
    _draw(book, [*lead, caveat] if caveat else lead, filter(None, blocks))


def _warnings(assessed: Assessment) -> Iterator[str]:
    if assessed.is_unsolved:
        yield "This is today's allocation. Nothing has been solved yet."
    elif not assessed.score.valid:
        yield f"This plan is not valid: it {assessed.shortcomings}."
    if rooms := assessed.figures.overfull_rooms:
        yield f"{counted(len(rooms), 'room is', 'rooms are')} over-full: {listing(rooms)}."
    if assessed.desk_faults:
        yield f"The desks fall short: see '{_DESK_FAULTS}' below."
    if assessed.by_hand:
        yield BY_HAND


def _desk_faults(faults: Sequence[str]) -> list[Row]:
    return [(_DESK_FAULTS,), *((fault,) for fault in faults)] if faults else []


def _figure_row(figure: Figure) -> Row:
    label, value, note = figure
    return label, value.number if isinstance(value, Count) else value, note


def _penalty(assessed: Assessment) -> list[Row]:
    scored, figures, unit = assessed.score, assessed.figures, assessed.problem.unit
    labels = weight_labels(unit)
    broken = Counter(violation.constraint.kind for violation in scored.violations)
    spare = "desks" if unit is Unit.DESKS else "area"
    has_verdict = scored.valid and not assessed.is_unsolved
    return [
        ("The penalty", "Points"),
        *([(assessed.result.summary(),)] if has_verdict else []),
        (
            "No plan can avoid",
            float(figures.unavoidable),
            f"Spare {spare}, or a shortage, which every plan has.",
        ),
        ("Depends on the plan", float(figures.avoidable), "The rest: only this part can be made smaller."),
        ("Total", float(scored.penalty)),
        (),
        ("The penalty, by cause", "Points"),
        *(
            (labels[kind], float(part), counted(broken[kind], "violation") if broken[kind] else "")
            for kind, part in scored.parts.items()
        ),
    ]


def _broken(broken: Sequence[Outcome]) -> list[Row]:
    rows: list[Row] = [
        (each.sentence, "hard" if each.hard else float(each.cost), each.standing)
        for each in broken[:_MOST_RULES]
    ]
    if len(broken) > _MOST_RULES:
        rows.append((f"The sheet '{BY_RULE}' has {len(broken) - _MOST_RULES:,} more.",))
    return [("Not fully met", "Points"), *rows] if rows else []


def _the_space(assessed: Assessment) -> list[Row]:
    scored, unit = assessed.score, assessed.problem.unit
    labels, mean = weight_labels(unit), "The mean over the five days." if assessed.problem.has_days else ""
    rows: list[Row] = [("The space",), ("Rooms occupied", assessed.rooms_occupied)]
    if unit is Unit.DESKS:  # The free desks are among the plan's figures.
        return [*rows, (labels[OVERUSE], _amount(unit, scored.overused_area), mean)]
    return [
        *rows,
        (f"{labels[UNDERUSE]} ({unit})", _amount(unit, scored.unused_area), mean),
        (f"{labels[OVERUSE]} ({unit})", _amount(unit, scored.overused_area), mean),
    ]


def _the_problem(assessed: Assessment) -> list[Row]:
    problem, supply, unit = assessed.problem, assessed.supply, assessed.problem.unit
    what = "Desks {}" if unit is Unit.DESKS else f"Area {{}} ({unit})"
    rows, people = len(parties(problem, problem.entity)), round(sum(e.people for e in problem.entities))
    return [
        ("The problem",),
        *([("Entities", rows, "Rows of the list: people, teams or machines.")] if rows != people else []),
        ("People", people),
        ("Rooms in use", len(supply.rooms), "Open, and not barred to everyone."),
        (
            what.format("needed"),
            _amount(unit, supply.needed),
            "On the busiest day." if problem.has_days else "",
        ),
        (what.format("available"), _amount(unit, supply.offered)),
        *([("Distances", "", said)] if (said := assessed.how_distances_are_measured) else []),
    ]


def _why_not(assessed: Assessment) -> list[Row]:
    if not (explanation := assessed.result.explanation):
        return []
    lacks = [(shortage.message,) for shortage in assessed.shortages if shortage.blocking]
    conflict = [(group.text,) for group in grouped(assessed.problem, explanation.conflict)]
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
        if not row:
            continue
        for column in range(len(_WIDTHS)):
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
