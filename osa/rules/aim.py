"""What a plan is for. It chooses the suggested rules and their weights, and nothing else."""

from enum import StrEnum


class Aim(StrEnum):
    LEAST_MOVES = "least-moves"
    TEAMS = "teams"
    AFRESH = "afresh"

    @property
    def label(self) -> str:
        return _LABELS[self]


_LABELS = {
    Aim.LEAST_MOVES: "Move only who must",
    Aim.TEAMS: "Bring teams together",
    Aim.AFRESH: "Start afresh",
}
