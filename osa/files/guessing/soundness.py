"""A reading that makes a wall of faults is the wrong reading."""

from dataclasses import replace

from osa.files.building.inputs import Inputs
from osa.files.building.reading import read
from osa.files.faults import Fault
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.guesses import Guesses
from osa.files.guessing.posts import posts_left_out
from osa.files.guessing.scales import with_scales
from osa.files.guessing.sieve import sifted
from osa.files.table import Role
from osa.files.vocabulary import AREAS, KEY

_ROWS_TRIED = 200
_FEW = 10
"""So many faults can be mended one by one, however short the table."""


def objection(guess: ColumnGuess) -> str:
    """Why the guess cannot be right, if it cannot. The planner's own choice of a column is not doubted."""
    is_tried = guess.role in (Role.ROOMS, Role.ENTITIES, Role.STANDARDS) and guess.complete
    if not is_tried or guess.named or guess.doubts or len(guess.table.rows) <= _FEW:
        return ""
    table = replace(guess.table, rows=guess.table.rows[: guess.header + 1 + _ROWS_TRIED], layout=guess.layout)
    table = table.laid_out(replace(table.layout, left_out=dict(posts_left_out(table))))
    table = sifted(with_scales([table], (), None)[0])
    reading = read(Inputs((table,)), Guesses())
    key = guess.get(KEY[guess.role])
    # Room numbers that repeat are still room numbers, and other tables may supply what is left blank.
    is_numbered = guess.role is Role.ROOMS and key is not None and key.is_coded

    def tells_against(fault: Fault, row: int) -> bool:
        amounts = table.cells(row).keys() & {*AREAS, "seats", "people"}
        is_of_key = fault.column == table.header_of(KEY[guess.role]) and not is_numbered
        return is_of_key or fault.column in map(table.header_of, amounts)

    faults = {
        f.row: f for f in reading.faults if f.row and f.row - 1 in table.body and tells_against(f, f.row - 1)
    }
    if table.layout.questions or len(faults) <= max(_FEW, reading.counts[0] / 10):
        return ""
    first = faults[min(faults)]
    return f"read so, too many of its rows would be faults (row {first.row}: {first.message.rstrip('.')})"
