"""A problem as lists of the fields that release 2 had. Both make.py and the tests use it: never adapt it."""

import osa

ROOM = "id area floor building name adjacent nearby type features seats available x y cost floor_area columns"
ENTITY = "id size name group head role people needs current_room days choices part_of columns"
RULE = "kind subject targets mode weight limit"
PICTURE = "left bottom right top"


def posed(problem):
    return plain(
        {
            "unit": problem.unit,
            "area_unit": problem.area_unit,
            "rooms": [row(room, ROOM) for room in problem.rooms],
            "entities": [row(entity, ENTITY) for entity in problem.entities],
            "rules": rule_rows(problem.constraints),
            "members": rule_rows(member for member, _ in problem.rules),
            "weights": problem.weights,
            "distances": problem.distances,
            "floor_plans": [floor_plan(plan) for plan in problem.floor_plans],
            "dealt_out": dealt_out(problem),
        }
    )


def rule_rows(rules):
    """Their order means nothing."""
    return sorted((plain(row(rule, RULE)) for rule in rules), key=str)


def floor_plan(plan):
    return {
        "floor": plan.floor,
        "outlines": plan.outlines,
        "backdrop_lines": len(plan.backdrop),
        "picture": plan.picture and row(plan.picture, PICTURE),
    }


def dealt_out(problem):
    """The score of a careless plan. It breaks many rules, so it shows whether they mean what they did."""
    rooms = problem.rooms
    plan = {entity.id: rooms[n * 7 % len(rooms)].id for n, entity in enumerate(problem.entities)}
    scored = osa.score(problem, plan)
    return {"penalty": scored.penalty, "violations": len(scored.violations)}


def row(value, fields):
    return [getattr(value, field) for field in fields.split()]


def plain(value):
    """As JSON holds it, and rounded so that machines agree."""
    if isinstance(value, str):
        return str(value)
    if hasattr(value, "items"):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return int(value) if value.is_integer() else round(value, 6)
    return value
