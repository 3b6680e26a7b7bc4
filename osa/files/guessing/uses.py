"""What a room's type or name says that it is for."""

import re
from functools import lru_cache

from osa.files.guessing.phrases import is_not_for_people
from osa.files.vocabulary import words
from osa.model import Room

_FOR_WORK = re.compile(
    r"\b(offices?|labs?|laborator\w+|desks?|workshops?|studios?|open plan|work ?(space|room|place|station)s?"
    r"|teams?|managers?|engineering|engineers?|sciences?|research|open space|cubicles?|\w*buros?|bureaux?"
    r"|neighbou?rhoods?"
    r"|\w*kantoor|\w*kontor\w*|oficinas?|despachos?|uffici\w*|escritorios?|gabinetes?|biuro|kancelar\w*)\b"
)
_FOR_MEETING = re.compile(
    r"\b(meetings?|board ?rooms?|conference|seminars?|lectures?|class ?rooms?|teaching|tutorial"
    r"|training rooms?|huddle|auditorium|interview rooms?|besprechung\w*|konferenz\w*"
    r"|horsaal|juntas|aulas?|reuni\w*|riunion\w*|vergader\w*|mtg|conf|phone (booth|room)s?)\b"
)
_AMENITY = re.compile(
    r"\b(reception|server|comms|canteen|cafe\w*|dining|pantry|tea|coffee|break ?(out|room)|lounge|common room"
    r"|print\w*|copy|mail|post room|archive|gym|prayer|first aid|lockers?|cloak\w*|atrium|foyer|terrace"
    r"|balcony|roof|garden|loading|waste|bikes?|walkway|ramp|support|services?|non ?public|unenclosed"
    r"|open ?to ?below|outdoor|mothers?|nursing room|lactation|wellness"
    r"|comedor|cocina|cantine|kantine|mensa|refectoire)\b"
    r"|^(structure|column|road|vegetation|platform|berth)$"
)
_FOR_EATING = re.compile(r"\b(canteen|cafe\w*|dining|comedor|cantine|kantine|mensa|refectoire)\b")
_FOR_BENCHES = re.compile(r"\b(labs?|\w*labor(ator\w+)?|workshops?|studios?|werkstatt)\b")
_ALSO_A_TOPIC = re.compile(r"\b(plant|mechanical|electrical|stores?|storage|lifts?|cleaner\w*|void|lobby)\b")
_SAYS_NOTHING = re.compile(
    r"\b(rooms?|areas?|spaces?|core|shaft|motor|services?|and|north|south|east|west|main|\w?\d+\w?|\w)\b"
)


@lru_cache(maxsize=4096)
def is_for_work(use: str) -> bool:
    return bool(_FOR_WORK.search(words(use)))


def is_plainly_for_work(use: str) -> bool:
    """The last word is what a room is: an 'Office store' is no office, and a 'Store office' is one."""
    last = " ".join(re.sub(r"\b(rooms?|rm|areas?|spaces?)\b|\(.*", "", words(use)).split()[-1:])
    return is_for_work(use) and not (is_not_for_people(last) or _AMENITY.search(last))


def is_for_eating(use: str) -> bool:
    """Its seats are chairs, whatever their column is called."""
    return bool(_FOR_EATING.search(words(use)))


def is_for_benches(use: str) -> bool:
    """People work in a 'Wet lab', but have their desks elsewhere, as in the 'Lab office'."""
    said = words(use)
    return bool(_FOR_BENCHES.search(said)) and not re.search(r"\b(offices?|desks?|write ?up)\b", said)


@lru_cache(maxsize=4096)
def is_amenity(use: str) -> bool:
    """Not so plainly as to close it: a receptionist does work at the reception."""
    return bool(_AMENITY.search(words(use)) or is_for_work(use)) and not is_plainly_for_work(use)


def is_for_meeting(room: Room) -> bool:
    """A meeting room or a teaching room, by its type or, where that does not tell, by its name."""
    use = (
        room.type if is_for_work(room.type) or _FOR_MEETING.search(words(room.type)) else room.name or room.id
    )
    return says_meeting(use)


@lru_cache(maxsize=4096)
def says_meeting(use: str) -> bool:
    """'Team meeting room' does, and 'Conference team' does not."""
    said = words(use)
    meeting = _FOR_MEETING.search(said)
    return bool(meeting and not re.search(r"\b(offices?|teams?|staff)\b", said[meeting.end() :]))


@lru_cache(maxsize=4096)
def says_no_workplace(use: str) -> bool:
    """Plainly: 'Plant room' and 'Store (chemicals)' do, while 'Plant Biology' and 'Store manager' do not."""
    if not re.search(r"[^\W\d]{2}", use) or not is_not_for_people(use) or is_for_work(use):
        return False
    phrases = [_SAYS_NOTHING.sub("", words(phrase)).split() for phrase in re.split(r"[-–/,;:(&]", use)]
    return is_not_for_people(_ALSO_A_TOPIC.sub("", words(use))) or any(
        is_not_for_people(phrase[-1]) for phrase in phrases if phrase
    )
