"""`osa space`: the table of space to give up, as text or JSON."""

import argparse
import json
import threading
from collections.abc import Iterator, Sequence

from osa.analysis.spare_space import Closure, Savings, Verdict
from osa.cli.console import NO_PLAN, PLAN, say, stopped_by_ctrl_c
from osa.cli.printing import unused_as_json
from osa.cli.reading import Given
from osa.files.unused import Unused, caveat
from osa.model import Plan
from osa.planning.problem import Problem

_NUMBERS = ("Area", "Desks", "Cost a year", "There today", "People who move")


def run(given: Given, options: argparse.Namespace) -> int:
    with stopped_by_ctrl_c() as stop:
        return print_spare_space(
            given.problem,
            start=given.loaded.plan,
            seconds_each=options.time_limit,
            seed=options.seed,
            threads=options.threads,
            as_json=options.json,
            stop=stop,
            unused=given.loaded.dataset.unused,
        )


def print_spare_space(
    problem: Problem,
    *,
    start: Plan | None = None,
    seconds_each: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    as_json: bool = False,
    stop: threading.Event | None = None,
    unused: Sequence[Unused] = (),
) -> int:
    """Print each answer as it is found, then the table. Return 0 if any space can go, and otherwise 1."""
    from osa.solver.spare_space import find_savings

    savings, said = Savings(()), set()
    for savings in find_savings(
        problem, seconds_each=seconds_each, start=start, seed=seed, threads=threads, stop=stop
    ):
        for line in savings.lines:
            if line.floors and line.verdict is not Verdict.WAITING and line.title not in said:
                said.add(line.title)
                say(f"{savings.share_done:4.0%}  {line.title}: {line.answer}")
    print(to_json(problem, savings, unused) if as_json else "\n".join(to_text(savings, unused)))
    return PLAN if savings.possible else NO_PLAN


def to_text(savings: Savings, unused: Sequence[Unused] = ()) -> Iterator[str]:
    yield savings.summary
    if unused:
        yield caveat(unused)
    if savings.share_done < 1:
        yield "The search was stopped early."
    yield ""
    yield from _aligned(savings.table(savings.places))
    if savings.choices:
        yield "\nThe best choice of one, two, three… floors:\n"
        yield from _aligned(savings.table(savings.choices))
    yield ""
    yield from savings.notes


def to_json(problem: Problem, savings: Savings, unused: Sequence[Unused] = ()) -> str:
    def described(line: Closure) -> dict[str, object]:
        planned = line.changes is not None
        return {
            "scope": line.scope,
            "title": line.title,
            "floors": [{"building": floor.building, "floor": floor.name} for floor in line.floors],
            "verdict": line.verdict,
            "reason": line.reason or None,
            "area": round(savings.area_unit.of(line.area), 6),
            "desks": line.desks,
            "cost": line.cost,
            "people_today": line.people,
            "people_moving": line.moving,
            "overfull_rooms": line.overfull if planned else None,
            "broken": [rule._asdict() for rule in line.broken] if planned else None,
            "allocation": {**problem.today, **(line.changes or {})} if planned else None,
        }

    return json.dumps(
        {
            "summary": savings.summary,
            "complete": savings.share_done == 1,
            "area_unit": savings.area_unit,
            "places": [described(line) for line in savings.places],
            "choices": [described(line) for line in savings.choices],
            "unused": unused_as_json(unused),
        }
    )


def _aligned(rows: Sequence[dict[str, str]]) -> Iterator[str]:
    widths = {title: max(len(title), *(len(row[title]) for row in rows)) for title in rows[0]}
    for row in ({title: title for title in widths}, *rows):
        cells = (
            row[title].rjust(width) if title in _NUMBERS else row[title].ljust(width)
            for title, width in widths.items()
        )
        yield "  ".join(cells).rstrip()
