"""The table of kinds. A new kind of a known shape needs only an entry here."""

from osa.rules import shaping
from osa.rules.kind import Kind, Refers, Source
from osa.rules.rule import Mode
from osa.rules.shapes import Measure, Relation

_TABLE = (
    Kind(
        "allocation", "Allocation", "An entity is in a given room, or in one of several.",
        "be in {target}", 20, Refers.ENTITY, Refers.ROOMS, shaping.in_rooms(True),
        spellings="allocate, allocated, allocate to, allocated to, assign, assign to, assigned to, "
        "assignment, in, in room, fixed room, fixed, specific room, placed in, place in, located "
        "in",
        rank=4,
    ),
    Kind(
        "same_room", "Same room", "Two entities share a room.",
        "share a room with {target}", 10, Refers.ENTITY, Refers.ENTITY, shaping.related(Relation.SAME, True),
        spellings="together, share, share with, share room, share room with, share office, share office "
        "with, same office, same room as, same room with, in same room, in same room as, sit "
        "with, sit together",
        without_target=("together", "keep_together"),
    ),
    Kind(
        "not_sharing", "Not sharing", "An entity has a room to itself.",
        "have a private room", 50, Refers.ENTITY, Refers.NOTHING, shaping.ALONE,
        spellings="no sharing, non sharing, not share, not shared, private, private office, private room, "
        "own office, own room, alone, single office, single room, single occupancy, sole "
        "occupancy",
        instead_of_target="To keep two apart, use not_same_room.", rank=3,
    ),
    Kind(
        "adjacency", "Adjacency", "Two entities are in adjacent rooms, or in the same one.",
        "be next to {target}", 10, Refers.ENTITY, Refers.ENTITY, shaping.related(Relation.ADJACENT, True),
        spellings="adjacent, adjacent to, next to, next door, next door to, neighbour, sit next to",
        between_sets="beside",
    ),
    Kind(
        "group_by", "Group by", "A member is near their head: on the same floor, or in a listed nearby room.",
        "be near {target}", 11.18, Refers.ENTITY, Refers.ENTITY, shaping.related(Relation.NEAR, True),
        spellings="group, grouped, grouped by, group with, grouped with, grouping, near, near to, nearby, "
        "close, close to, proximity, same floor, same floor as, sit near",
        source=Source(lambda entity: None if entity.head in ("", entity.id) else (entity.head,)),
        wish_of_all="Everyone {verb} be near their head", rank=6,
    ),
    Kind(
        "away_from", "Away from", "Two entities are not near each other.",
        "be away from {target}", 10, Refers.ENTITY, Refers.ENTITY, shaping.related(Relation.NEAR, False),
        spellings="away, far, far from, far away from, keep away, keep away from, not near, not nearby, "
        "different floor, different floors",
    ),
    Kind(
        "non_allocation", "Non-allocation", "An entity is kept out of given rooms.",
        "not be in {target}", 10, Refers.ENTITY, Refers.ROOMS, shaping.in_rooms(False),
        spellings="not in, not in room, not allocated, not allocated to, not allocate, no allocation, "
        "exclude room, avoid room, forbidden room, keep out of, keep out",
        rank=5,
    ),
    Kind(
        "not_same_room", "Not same room", "Two entities are in different rooms.",
        "not share a room with {target}", 10, Refers.ENTITY, Refers.ENTITY,
        shaping.related(Relation.SAME, False),
        spellings="different room, different rooms, in different rooms, separate rooms, not together, not "
        "share with, not sharing with, not share room with, not same room as, not in same room, "
        "not in same room as, not same office, not with, not sit with",
    ),
    Kind(
        "capacity", "Capacity", "A room's occupants need no more than its area.",
        "not be overused", 10, Refers.ROOM, Refers.NOTHING, shaping.limited(Measure.SIZE),
        spellings="room capacity, no overuse, not overused, within capacity, not overfill, not over "
        "capacity",
        wish_by_desks="not be over-full",
    ),
    Kind(
        "stay", "Stay", "An entity keeps the room that it has today.",
        "stay in {target}", 5, Refers.ENTITY, Refers.ROOMS, shaping.STAYING,
        spellings="stay in, stay put, not move, keep room, remain, remain in",
        source=Source(lambda entity: (entity.current_room,) if entity.current_room else None),
        wish_of_all="Everyone {verb} stay where they are", offer="stay where they are",
        charged="for each move", has_own_figure=True, is_price=True,
    ),
    Kind(
        "needs", "Needs", "An entity's room has the type or features that it needs.",
        "have a room with {target}", 50, Refers.ENTITY, Refers.FEATURES, shaping.OFFERING,
        spellings="need, requires",
        source=Source(lambda entity: entity.needs or None, Mode.HARD),
        wish_of_all="Everyone {verb} have what they need in their room",
    ),
    Kind(
        "seats", "Seats", "A room holds no more people than it has seats.",
        "have a seat for everyone", 20, Refers.ROOM, Refers.NOTHING, shaping.limited(Measure.PEOPLE),
        spellings="seat limit, max people",
        source=Source(lambda room: () if room.seats else None, Mode.HARD),
        wish_of_all="Every room {verb} {wish}",
        label_by_desks="Desks", wish_by_desks="have a desk for everyone",
    ),
    Kind(
        "keep_together", "Keep together", "A team is on one floor, or failing that in one building.",
        "be on one floor", 8, Refers.ENTITIES, Refers.NOTHING, shaping.TOGETHER,
        spellings="keep team together, keep teams together, keep group together, kept together, team "
        "together, teams together, stay together, one floor, on one floor, single floor, "
        "co-locate, co-located, colocation, cohesion, not split, keep on one floor",
        charged="for each person away from their team, and each further floor", breaches="Teams split",
        list_is_team=True, instead_of_target="To keep one near another, use group_by or within.", rank=1,
    ),
    Kind(
        "own_rooms", "Own rooms", "A team shares no room with anyone outside it.",
        "share rooms with nobody else", 2, Refers.ENTITIES, Refers.NOTHING, shaping.OWN_ROOMS,
        spellings="own space, own area, own zone, own zones, own offices, rooms of their own, rooms of its "
        "own, dedicated rooms, dedicated space, exclusive rooms, exclusive, not mix, no mixing, "
        "not mixed, unmixed",
        charged="for each room shared with others", breaches="Teams that share", rank=2,
    ),
    Kind(
        "within", "Within", "People are within a distance of each other, or of others, on average.",
        "be within {limit:g} m of {target}", 1, Refers.ENTITIES, Refers.ENTITIES, shaping.within(15.0),
        spellings="within distance, within distance of, within reach, within reach of, distance, max "
        "distance, walking distance, within walking distance, within walking distance of",
        charged="for each metre over the limit", breaches="Too far apart",
        offer="be within a distance of…", list_is_team=True, rank=7,
    ),
    Kind(
        "vacate", "Vacate", "A room, floor or building is left empty, so that it can be given up.",
        "be left empty", 1, Refers.ROOMS, Refers.NOTHING, shaping.VACANT,
        spellings="vacated, vacant, empty, keep empty, leave empty, left empty, give up, free up, release, "
        "hand back, clear, mothball",
        charged="for each {space} that stays in use", breaches="Spaces still in use", is_price=True, rank=8,
    ),
    Kind(
        "choice", "Choice", "An entity gets a room that it chose, and the earlier the choice the better.",
        "get a chosen room: {target}", 3, Refers.ENTITY, Refers.ROOMS, shaping.RANKED,
        spellings="choices, room choice, prefers, preferred room, preferred rooms, room preference, first "
        "choice",
        source=Source(lambda entity: entity.choices or None),
        wish_of_all="Everyone {verb} get a room that they chose", offer="get one of these, best first…",
        charged="for each place down a list of choices", breaches="First choices missed",
        has_own_figure=True, is_price=True,
    ),
    Kind(
        "beside", "Beside", "Two teams are on one floor, and as close there as the other rules allow.",
        "be beside {target}", 8, Refers.ENTITIES, Refers.ENTITIES, shaping.TOGETHER,
        spellings="side by side, side by side with, alongside, sit beside",
        charged="for each person away from the two teams' floor, and each further floor",
        breaches="Teams apart",
    ),
    Kind(
        "with_team", "With team", "An entity shares a room with someone of its team who has a place today.",
        "sit with their team", 2, Refers.ENTITY, Refers.NOTHING, shaping.WITH_TEAM,
        spellings="with their team, sit with team, sit with their team, join team",
        instead_of_target="To seat two together, use same_room.",
    ),
)  # fmt: skip

KINDS = {kind.name: kind for kind in _TABLE}
"""The kinds that files name and planners switch."""

PIN = Kind(
    "pin", "Pin", "An entity is kept where the planner pinned it.",
    "stay pinned to {target}", 20, Refers.ENTITY, Refers.ROOMS, shaping.in_rooms(True),
    wish_of_all="Whoever is pinned {verb} stay in place",
)  # fmt: skip
"""Pins come from the settings, never from a table, and have no switch."""

UNDERUSE, OVERUSE = "underuse", "overuse"


def kind_of(name: str) -> Kind:
    return PIN if name == PIN.name else KINDS[name]


def is_kind(name: str) -> bool:
    return name in KINDS or name == PIN.name


def default_weights() -> dict[str, float]:
    """By kind, `underuse` and `overuse`."""
    return {UNDERUSE: 1.0, OVERUSE: 2.0} | {kind.name: float(kind.weight) for kind in (*KINDS.values(), PIN)}
