"""The headers that people and their systems give our columns."""

from osa.files.table import Role
from osa.model import WEEKDAYS

ANY_AREA = "anyarea"
"""Stands for any other header with a unit of area in it."""
_FLOOR = (
    "level, storey, story, floor code, floor id, floor number, floor name, floor level, level name, "
    "level number, etage, geschoss, stockwerk, ebene, niveau, verdieping, planta, piso, piano"
)
_BUILDING = (
    "building code, building id, building number, building name, block, property, facility, gebäude, "
    "bâtiment, gebouw, edificio"
)
_ROOM = (
    "room number, room code, room id, room ref, room reference, room key, space number, space code, "
    "space id, space ref, office number, office id, raum, raumnummer, raum nr, zimmer, salle, local, bureau, "
    "ruimte, ruimtenummer, kamer, sala, despacho, stanza"
)
_SIZE = (
    "space required, area required, required area, required space, space needed, area needed, "
    "space requirement, area requirement, size required, required size, space need, area need, "
    "space allowance, area allowance, allowance, space entitlement, area entitlement, entitlement, "
    "space standard, area standard, standard area, standard size, space demand, flächenbedarf, "
    "platzbedarf, bedarf, surface requise, surface nécessaire"
)
_SIZE_VAGUE = (
    "required, needed, requirement, demand, need, area, space, net area, floor area, footprint, fläche, "
    f"größe, surface, superficie, oppervlakte, {ANY_AREA}"
)
_BOTH_NAMES = "apellidos y nombre, nombre y apellidos, nombre completo, nom et prénom, cognome e nome"
_EACH = "area per person, space per person, per person, area per head, per head, area each"
_ROLE = "grade, job grade, job role, job title, position, staff type, staff category, funktion, fonction"
_DAYS = (
    "office days, days in, days in office, days in the office, in office days, weekdays, working days, "
    "work days, anchor days, on site days, days on site, team days, bürotage, tage, jours"
)
_DAY_NAMES = (
    "monday, montag, lundi, maandag, lunes", "tuesday, tues, dienstag, mardi, dinsdag, martes",
    "wednesday, weds, mittwoch, mercredi, woensdag, miércoles",
    "thursday, thur, thurs, donnerstag, jeudi, donderdag, jueves",
    "friday, freitag, vendredi, vrijdag, viernes",
)  # fmt: skip
_ORDINALS = (
    ("1st", "first"), ("2nd", "second"), ("3rd", "third"), ("4th", "fourth"), ("5th", "fifth"),
    ("6th", "sixth"), ("7th", "seventh"), ("8th", "eighth"), ("9th", "ninth"), ("10th", "tenth"),
)  # fmt: skip


def _nth_choice(n: int) -> str:
    nouns = ("choice", "preference", "pref", "room choice", "room preference", "wunsch", "choix", "keuze")
    ordinals = (f"{ordinal} {noun}" for ordinal in _ORDINALS[n - 1] for noun in (*nouns, "choice room"))
    return ", ".join((*(f"{noun} {n}, {noun} number {n}" for noun in nouns), *ordinals))


_ROLE_VAGUE = (
    "rank, band, job, post, title, job level, employee standard, employee std, category, type, cargo"
)
_DESK = (
    "desk id, desk number, desk code, desk ref, desk name, desk label, seat, seat id, seat number, "
    "seat code, seat name, seat label, workstation, workstation id, workstation number, workstation name, "
    "workpoint, workpoint id, cubicle, cubicle number, cube, arbeitsplatz, arbeitsplatz nr, schreibtisch, "
    "sitzplatz, platz, platz nr, tisch, poste de travail, numéro de poste, werkplek, werkpleknummer, "
    "escritorio, puesto de trabajo, postazione, scrivania, skrivbord, biurko"
)
_OCCUPANTS = (
    ("occupant", "Who is there today", "", ""),
    *((f"occupant {n}", "Who else is there", "", "") for n in range(2, 9)),
    ("occupant first name", "Where the name is in two columns", "", ""),
    ("occupant last name", "Where the name is in two columns", "", ""),
    ("occupant id", "The occupant's staff number or email", "", ""),
    ("occupant group", "The occupant's team or department", "", ""),
    ("occupant role", "The occupant's grade or job", "", ""),
    ("occupant head", "The occupant's manager", "", ""),
    ("occupant days", "The weekdays that the occupant is in", "", ""),
)
"""These are told by their cells: see `guessing.occupants`."""

HEADERS: dict[Role, tuple[tuple[str, str, str, str], ...]] = {
    Role.ROOMS: (
        ("room", "Its number or code", _ROOM,
         "number, code, space, office, location code, location id, id, ref, reference, location, nummer, "
         "numéro, room name, space name, zone, zone id, zone name, neighbourhood, neighborhood, name"),
        ("area", "Its usable area",
         "net area, usable area, net usable area, assignable area, net assignable area, net internal area, "
         "nia, nua, room area, floor area, net floor area, room size, space area, nutzfläche, fläche, "
         "raumfläche, surface, surface utile, superficie, oppervlakte, oppervlak",
         "size, net, usable, assignable, actual area, measured area, calculated area, available area, "
         "area available, total area, größe, gross area, gross floor area, gross internal area, gia, gross, "
         f"{ANY_AREA}"),
        ("floor", "Rooms on one floor are near each other", _FLOOR, ""),
        ("building", "Tells apart room numbers that repeat", _BUILDING, "site, site code, house"),
        ("name", "What people call it", "room name, space name, raumname",
         "long name, room description, description, label, bezeichnung"),
        ("adjacent", "The rooms next to it",
         "adjacent rooms, adjacent to, adjacent room, adjacency, adjacencies, next to, next door, "
         "neighbours, neighbour, neighbouring rooms, neighboring rooms, adjoining, adjoining rooms, "
         "adjoins, beside, nachbarn, nachbarräume, angrenzend, benachbart, voisins",
         "connected to, connects to, borders"),
        ("nearby", "The rooms near it, if not its whole floor",
         "nearby rooms, near, near to, near rooms, close to, proximity", ""),
        ("type", "Office, lab, store…",
         "room type, space type, room use, space use, room category, space category, room function, "
         "raumtyp, raumart, nutzung",
         "use, usage, use type, function, category, room cat, classification, room standard, typ"),
        ("features", "What it offers, such as step-free access",
         "room features, amenities, facilities", "feature, equipment, attributes, tags, ausstattung"),
        ("seats", "The most people it can hold",
         "seat count, number of seats, seating, seating capacity, seat capacity, desks, desk count, "
         "number of desks, desk capacity, workstations, workplaces, workpoints, stations, max occupancy, "
         "max occupants, max people, max persons, max headcount, people capacity, capacity people, "
         "capacity persons, employee capacity, capacity employee, arbeitsplätze, plätze, places, postes, "
         "nb postes, nombre de postes, puestos, puestos de trabajo, werkplekken, postazioni", ""),
        ("available", "No for a room that takes nobody",
         "availability, is available, unavailable, not available, closed, out of use, out of service, "
         "in service, verfügbar, disponible", "open, active, occupiable, include, exclude, status"),
        ("cost", "What it costs a year, in any currency", "",
         "annual cost, cost per year, yearly cost, cost pa, cost per annum, cost a year, room cost, "
         "total cost, rent, annual rent, rent per year, rent pa, occupancy cost, kosten, miete, coût, loyer"),
        ("cost per area", "What each m² or sq ft of it costs a year", "", ""),
        ("x", "Its place on the floor plan",
         "x coordinate, x position, position x, pos x, x pos, centre x, center x, centroid x, location x",
         ""),
        ("y", "Its place on the floor plan",
         "y coordinate, y position, position y, pos y, y pos, centre y, center y, centroid y, location y",
         ""),
        ("unit", "The unit of each row's area", "", "units, area unit, area units, uom, unit of measure"),
        *_OCCUPANTS,
    ),
    Role.DESKS: (
        ("desk", "Its number or code", _DESK, ""),
        ("room", "The room or zone that it is in", f"zone, zone name, neighbourhood, neighborhood, {_ROOM}",
         "room name, zone id, area, area name, space, space name, office, wing, section, bank, pod, cluster, "
         "bereich, büro, zona"),
        ("floor", "Desks on one floor are near each other", _FLOOR, ""),
        ("building", "Tells apart numbers that repeat", _BUILDING, "site, site code, house"),
        ("type", "An office is a room of its own", "desk type, seat type, workstation type",
         "space type, category, kind, typ, art, tipo, soort"),
        ("features", "What it offers, such as a standing desk", "desk features, amenities",
         "feature, equipment, attributes, tags, ausstattung"),
        ("available", "No for a desk that takes nobody",
         "is available, unavailable, not available, closed, out of use, out of service, in service",
         "active, usable, status"),
        ("x", "Its place on the floor plan", "x coordinate, x position, position x, pos x, x pos", ""),
        ("y", "Its place on the floor plan", "y coordinate, y position, position y, pos y, y pos", ""),
        *_OCCUPANTS,
    ),
    Role.ENTITIES: (
        ("entity", "Its id or name",
         "entity id, employee id, employee number, employee code, staff id, staff number, person id, "
         "person number, personnel number, payroll number, worker id, personalnummer, pers nr, matricule, "
         "nº empleado, nº de empleado, número de empleado, employee, "
         "person, staff member, staff, worker, mitarbeiter, medewerker, entity name, "
         f"employee name, staff name, person name, full name, {_BOTH_NAMES}",
         "id, user id, username, who, name, occupant, nom, naam, nombre, nome, number, code, ref, item, "
         "email, team, team name, group, department"),
        ("size", "The area that it needs", _SIZE, _SIZE_VAGUE),
        ("name", "What to call it",
         "full name, employee name, staff name, person name, entity name, display name, preferred name",
         f"employee, person, staff member, worker, {_BOTH_NAMES}, nom, naam, nombre, nome"),
        ("group", "Its team or department",
         "team, team name, group name, research group, department, department name, department code, "
         "department id, dp id, abteilung, équipe, afdeling",
         "section, org unit, business unit, division, organisation, organization, service, unit, setor, "
         "departamento, département, dipartimento, reparto, equipo, equipe, avdelning, afdeling, zespół"),
        ("head", "Whom they should sit near",
         "group head, head of group, team head, manager id, manager number, supervisor id, line manager id, "
         "reports to id, manager, line manager, manager name, reports to, supervisor, team lead, "
         "team leader, vorgesetzter, responsable", "lead, leader, boss"),
        ("role", "Gives its size, through the standards", _ROLE,
         _ROLE_VAGUE),
        ("people", "How many seats it takes: 1 if blank, 0 for a machine",
         "headcount, number of people, number of staff, staff count, team size, persons, personen, effectif",
         "seats, seats needed, seats required, desks, desks needed, desks required, heads"),
        ("needs", "The room type or features that it needs",
         "special needs, room needs, special requirements, room requirements, required features",
         "requirements, requires, need"),
        ("current room", "Where it is today",
         "current room number, current room id, current office, current location, current space, "
         "existing room, present room, room today, room now, from room, assigned room, aktueller raum",
         f"room, {_ROOM}, office, office location, ubicación, current"),
        ("current desk", "Its desk today, where desks are listed",
         "current seat, assigned desk, assigned seat", ""),
        ("current building", "Tells apart current rooms of one number", "", f"building, {_BUILDING}"),
        ("current floor", "Tells apart current rooms too", "", f"floor, {_FLOOR}"),
        ("split", "Yes lets its people spread over rooms",
         "can split, may split, can be split, may be split, splittable, allow split, split allowed, "
         "divisible, teilbar", "split ok, spread, can spread"),
        ("days", "The weekdays that it is in, such as Mon Tue Thu", _DAYS,
         "attendance, pattern, work pattern, working pattern, schedule, in office, in on"),
        *((day.lower(), f"A tick if it is in on {day}", "", f"{names}, in {day}")
          for day, names in zip(WEEKDAYS, _DAY_NAMES, strict=True)),
        ("choices", "The rooms that it would like, best first",
         "room choices, room preferences, preferred rooms, preferred room, preferred office, room choice, "
         "room preference, office preference, office choices, wunschraum", "choice, preferences, preference"),
        *((f"choice {n}", f"Its {ordinal} choice of room", "", _nth_choice(n))
          for n, (_, ordinal) in enumerate(_ORDINALS, 1)),
        ("head first name", "Where the head's name is in two columns", "", ""),
        ("alias", "Another name by which the head column knows it, such as its email", "", ""),
        ("first name", "Where the name is in two columns",
         "given name, forename, name first, vorname, prénom", "first"),
        ("last name", "Where the name is in two columns",
         "surname, family name, name last, nachname", "last"),
        ("size per person", "Multiplied by its people", _EACH, ""),
        ("unit", "The unit of each row's size", "", "units, area unit, area units, uom, unit of measure"),
    ),
    Role.CONSTRAINTS: (
        ("kind", "What is asked for",
         "constraint, constraint type, constraint kind, rule, rule type, requirement type, relationship, "
         "relation", "type, requirement, wish, request, category, art, regel, typ, contrainte"),
        ("subject", "Who or what it is about", "subject id",
         "who, entity, entity 1, entity a, person 1, person a, person, employee, staff, applies to, for, "
         "from, source, first, a, name, wer, sujet"),
        ("target", "The other person or team, or the rooms", "target id",
         "with, with whom, whom, object, other, entity 2, entity b, person 2, person b, other entity, "
         "other person, related to, partner, to, second, b, with where, where, ziel, cible"),
        ("mode", "Hard, soft or off: soft if blank",
         "hard soft, hard or soft, soft hard, hardness, hard, is hard, soft, is soft",
         "mandatory, must, required, strict, essential, optional, strength, priority, importance, type, "
         "level, status, modus"),
        ("weight", "What breaking it costs: its kind's if blank", "weighting, penalty, penalty weight",
         "cost, points, gewicht, poids"),
        ("limit", "The metres that 'within' allows: 15 if blank", "",
         "distance, max distance, distance limit, within, metres, meters, max metres, max meters, radius, "
         "limit m, distance m, max distance m, limit metres, distance metres"),
        ("target room", "Where rooms have a column of their own", "", "room, rooms, room number, room id"),
        ("active", "No switches it off", "", "enabled, include, apply, in use"),
    ),
    Role.STANDARDS: (
        ("role", "As in the people's role column", _ROLE,
         _ROLE_VAGUE),
        ("size", "The area that the role is given", f"{_SIZE}, {_EACH}", f"{_SIZE_VAGUE}, standard"),
    ),
    Role.DISTANCES: (
        ("from", "A room, floor or building", "origin, from room, from floor, from building, von, van",
         "room 1, room a, place 1, place a, start, source, a, de, between, building 1, building a, room"),
        ("to", "Another", "destination, to room, to floor, to building, nach, naar",
         "room 2, room b, place 2, place b, end, target, b, vers, and, building 2, building b, other room"),
        ("distance", "The walk between them, in metres",
         "walking distance, distance m, walking distance m, distance metres, distance meters, distance ft, "
         "distance feet, dist, entfernung, abstand, afstand, distancia",
         "metres, meters, m, walk, walk m, length, feet, ft"),
    ),
    Role.CLOSENESS: (("team", "The names down the side, which the headers repeat", "", ""),),
    Role.TEAMS: (
        ("team", "As the list of people names it", "", "team name, group, department, division"),
        ("days", "The weekdays that its members are in", "", _DAYS),
        ("size per person", "The area that each member needs", "", _EACH),
    ),
}  # fmt: skip
"""Each column's name, its meaning, and its telling and its vague headers: see `vocabulary.Column`."""

_NAMES_ONE = r"\b(name|person|entity|employee|who|subject|target|with|other|room)\b"
_OF_ANOTHER = (
    r"(manager|supervisor|lead|head|boss|report|contact|kin|spouse|partner|mentor|previous|former)\w*"
)
KEYWORDS = {
    Role.ROOMS: {
        "room": r"^(room|space|office) (number|id|code|ref)\b",
        "area": r"^(?!.*\b(wall|window|ceiling|per|cost)\b).*\barea\b",
        "floor": r"^(\w+ )?(floor|storey)( description| label| ref)?$",
        "building": r"^(\w+ )?building( description| label| ref)?$",
        "adjacent": r"\b(adjacen|neighbo)",
        "seats": r"^(?!.*\b(per|used|occupied|free|vacant|spare)\b).*\b(desks|seats|workstations)\b",
        "cost": r"^(?!.*\b(cent(re|er)|code|desk|seat|person)\b).*\b(costs?|rent|rental)\b",
        "type": r"\b(use|(room|space) (class|type|category))\b",
    },
    Role.ENTITIES: {
        "first name": rf"^(?!.*\b({_OF_ANOTHER}|last|family|surname)\b).*\b((first|given) name|forename)\b",
        "last name": rf"^(?!.*\b({_OF_ANOTHER}|first|given|forename)\b).*\b((last|family) name|surname)\b",
        "role": rf"^(?!.*\b({_OF_ANOTHER})\b).*\b(business|job|position|post|working) (title|profile)\b",
        "entity": r"^(?!.*\b(type|group|count)\b)(person|employee|staff|occupant|entity)\b",
        "size per person": r"^(?!.*\b(cost|rent)\b).*\b(area|space|size|m2|sqm|sq ft|sf) (per|each)\b",
        "people": r"\b(count|quantity|qty|number of|how many)\b",
        "size": r"^(?!.*\b(per|current|existing|cost)\b).*\b(area|space)\b",
        "head": r"\b(manager|supervisor|leader|head)( name| id| number| of \w+)?$",
        "group": r"^(?!.*\b(age|pay|ethnic|blood|level|node|size|count|lead\w*|head|manager)\b)"
        r".*\b(team|group|department|organi[sz]ation)\b",
        "current room": r"\b(current|present|existing|old|today)\w* (room|office)\b",
    },
    Role.CONSTRAINTS: {"subject": _NAMES_ONE, "target": _NAMES_ONE},
    Role.DESKS: {},
    Role.STANDARDS: {},
    Role.DISTANCES: {"distance": r"\bdistance\b"},
    Role.CLOSENESS: {},
    Role.TEAMS: {},
}
"""The last resort for a column whose header is none of the above: a pattern for the `words` of the header."""
