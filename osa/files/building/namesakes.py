"""Teams of one name in different departments are different teams."""

from collections.abc import Sequence
from dataclasses import replace

from osa.files.building.records import Findings
from osa.model import Entity
from osa.model.organisation import TEAM, Organisation
from osa.wording.words import listing


def with_teams_told_apart(
    entities: Sequence[Entity], levels: tuple[str, ...], findings: Findings
) -> list[Entity]:
    """It is the group itself that is renamed, so that rules and figures agree with what is shown."""
    paths = Organisation(entities, levels).paths
    teams = {entity.id: paths[entity.id][TEAM] for entity in entities if entity.group}
    renamed = {e.id: teams[e.id] for e in entities if e.group and _letters(teams[e.id]) != _letters(e.group)}
    if renamed:
        names = listing(sorted(set(renamed.values())), most=8)
        findings.notes.append(f"Teams that share a name are told apart by '{levels[-2]}': {names}.")
    return [replace(e, group=renamed[e.id]) if e.id in renamed else e for e in entities]


def _letters(name: str) -> list[str]:
    return name.casefold().split()
