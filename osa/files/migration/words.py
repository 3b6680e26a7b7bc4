"""The words by which releases 1 and 2 knew floors, buildings and rooms that are no workplace."""

import re
from functools import lru_cache

from osa.files.vocabulary import words

_FLOOR_NAME = re.compile(
    r"((floor|level|storey|etage|geschoss|niveau) \w{1,10}|\w{1,10} (floor|storey|etage|og)|ground|basement"
    r"|mezzanine|(lower|upper) ground( floor)?|eg)"
)
_BUILDING_NAME = re.compile(r"(building|block|gebaude) [\w ]{1,30}|[\w ]{1,30} (building|block)")
_NOT_FOR_PEOPLE = re.compile(
    r"\b(corridors?|circulation|hallway|lobby|stair\w*|lifts?|elevators?|toilets?|wcs?|restrooms?|washrooms?"
    r"|bathrooms?|showers?|stores?|storage|storeroom|cupboard|closet|plant|mechanical|electrical|risers?"
    r"|shafts?|ducts?|void|janitor\w*|cleaner\w*|kitchen\w*|vestibule|flur|treppe\w*|lager)\b"
)
_FOR_WORK = re.compile(
    r"\b(offices?|labs?|laborator\w+|desks?|workshops?|studios?|open plan|work ?(space|room|place|station)s?"
    r"|teams?|managers?|engineering|engineers?|sciences?|research|buro|bureau|kantoor)\b"
)
_ALSO_A_TOPIC = re.compile(r"\b(plant|mechanical|electrical|stores?|storage|lifts?|cleaner\w*|void|lobby)\b")
_SAYS_NOTHING = re.compile(
    r"\b(rooms?|areas?|spaces?|core|shaft|motor|services?|and|north|south|east|west|main|\w?\d+\w?|\w)\b"
)


@lru_cache(maxsize=4096)
def is_for_work(use: str) -> bool:
    return bool(_FOR_WORK.search(words(use)))


@lru_cache(maxsize=4096)
def says_no_workplace(use: str) -> bool:
    """Plainly: 'Plant room' and 'Store (chemicals)' do, while 'Plant Biology' and 'Store manager' do not."""
    if not re.search(r"[^\W\d]{2}", use) or not is_not_for_people(use) or is_for_work(use):
        return False
    phrases = [_SAYS_NOTHING.sub("", words(phrase)).split() for phrase in re.split(r"[-–/,;:(&]", use)]
    return is_not_for_people(_ALSO_A_TOPIC.sub("", words(use))) or any(
        is_not_for_people(phrase[-1]) for phrase in phrases if phrase
    )


def place_named(said: str) -> str | None:
    """'floor' for 'Level 2', 'building' for 'Block C'."""
    spelled = words(said)
    if _FLOOR_NAME.fullmatch(spelled):
        return "floor"
    return "building" if _BUILDING_NAME.fullmatch(spelled) else None


def is_not_for_people(room_type: str) -> bool:
    return bool(_NOT_FOR_PEOPLE.search(words(room_type)))
