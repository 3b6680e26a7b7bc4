"""A change of names, followed through the settings and the plans."""

from dataclasses import replace

from osa.files.newer.renaming import Renaming
from osa.store import Attempt, Snapshot


def renamed(snapshot: Snapshot, renaming: Renaming) -> Snapshot:
    def followed(attempt: Attempt) -> Attempt:
        was = attempt.result
        result = replace(was, plan=renaming.in_plan(was.plan or {}), desks=renaming.in_desks(was.desks))
        return replace(attempt, settings=renaming.in_settings(attempt.settings), result=result)

    return replace(
        snapshot,
        settings=renaming.in_settings(snapshot.settings),
        planned=snapshot.planned and followed(snapshot.planned),
        previous=snapshot.previous and followed(snapshot.previous),
    )
