"""Where a programme puts everyone, and the way between its solutions and placements."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from osa.rules.shapes import Relation
from osa.solver.arrays import Array, Matrix, indicator
from osa.solver.exact.cohorts import Cohorts, most_occupants
from osa.solver.exact.programme import Programme, value
from osa.solver.instance import ANY, RELATED, TOGETHER, Instance


@dataclass(frozen=True, eq=False)
class Formulation:
    programme: Programme
    cohorts: Cohorts
    assigned: Matrix
    """Row `cohort × rooms + room` is how many of the cohort are in the room."""
    choices_for: Callable[[Array], Array | None]
    """None for a placement that the programme cannot express."""

    @property
    def instance(self) -> Instance:
        """Its entities are the cohorts."""
        return self.cohorts.leaders

    @cached_property
    def most_occupants(self) -> Array:
        return most_occupants(self.cohorts.whole)

    @cached_property
    def on_floors(self) -> Matrix:
        """As `assigned`, by floor, for cohorts that rules about floors concern. HiGHS branches on these."""
        instance, floors = self.instance, self.instance.on_floor.shape[0]
        near = instance.of_shape(RELATED, ANY)
        near = near[(near["aspect"] == Relation.NEAR) & (instance.nearby is None)]
        is_pair = near["shape"] == RELATED
        sets = np.union1d(instance.of_shape(TOGETHER)["subject"], near["target"][~is_pair])
        involved = np.unique(
            [*near["subject"], *near["target"][is_pair], *instance.entity_sets[sets].indices]
        )
        picked = sparse.eye_array(instance.entities, format="csr")[involved]
        variables = self.programme.defined(
            sparse.kron(picked, instance.on_floor, format="csr") @ self.assigned,
            ceiling=np.repeat(self.cohorts.counts[involved], floors),
        )
        rows = cells(involved, floors)
        return indicator(rows, np.arange(len(rows)), (instance.entities * floors, len(rows))) @ variables

    def shares(self, values: Array) -> Array:
        """Entity by room."""
        return np.asarray((self._tally(values) / self.cohorts.counts[:, None])[self.cohorts.of])

    def placement(self, values: Array, like: Array | None = None) -> Array:
        return self.cohorts.placement(self._tally(values), like)

    def values(self, placement: Array) -> Array | None:
        choices = self.choices_for(placement)
        return None if choices is None else self.programme.completed(choices)

    def _tally(self, values: Array) -> Array:
        return value(self.assigned, values).reshape(-1, self.instance.rooms)


def cells(which: Array, places: int) -> Array:
    """In an expression with a row for each thing and place, the rows of some things."""
    return np.ravel(which[:, None].astype(int) * places + np.arange(places))


def weighed(amounts: Matrix | Array, located: Matrix) -> Matrix:
    """From a row for each cohort and place, to one for each row of `amounts` (by cohort) and place."""
    places = located.shape[0] // amounts.shape[1]
    return sparse.kron(amounts, sparse.eye_array(places), format="csr") @ located
