"""The levels of the organisation, in lists and sentences."""

from osa.model.organisation import Branch
from osa.planning.problem import Problem
from osa.wording.parties import Party
from osa.wording.words import headcount

_OUR_HEADERS = {"entity", "group", "id", "members", "name", "people", "role", "room", "team", "who"}


def outer_headers(problem: Problem) -> tuple[str, ...]:
    """For the levels above the team, unlike any other header of a list."""
    words = problem.organisation.words[:-1]
    return tuple(f"{word} (level)" if word.casefold() in _OUR_HEADERS else word for word in words)


def outer_cells(problem: Problem, entity: str) -> tuple[str, ...]:
    return problem.organisation.paths[entity][:-1]


def level_cells(problem: Problem, party: Party) -> dict[str, str]:
    """By header, outermost first. A row that is a whole team does not repeat its own name."""
    outer = dict(zip(outer_headers(problem), outer_cells(problem, party.first.id), strict=True))
    return outer | {
        problem.organisation.words[-1]: party.first.group if party.first.group != party.name else ""
    }


def branch_facts(problem: Problem, branch: Branch) -> str:
    """'Department · 37 people'."""
    people = sum(problem.entity[id].people for id in branch.members)
    return f"{problem.organisation.words[branch.level]} · {headcount(people)}"
