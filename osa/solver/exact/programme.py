"""An integer programme, assembled from sparse blocks. It knows nothing of rooms or of HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from osa.solver.arrays import Array, Matrix


class Programme:
    """Minimise cost · v + constant over v ≥ 0.

    Variables are referred to by linear expressions: matrices with a row for each value and a column
    for each variable. Add expressions with `total`, since those made earlier have fewer columns.
    """

    def __init__(self, constant: float) -> None:
        self.constant = constant
        self.cost = np.zeros(0)
        self.ceiling = np.zeros(0)
        self.integer = np.zeros(0, bool)
        self._blocks: list[Matrix] = []
        self._lower: list[Array] = []
        self._upper: list[Array] = []
        self._formulas: list[Callable[[Array], Array]] = []

    def choices(self, cost: Array) -> Matrix:
        """The 0/1 variables that decide a plan. They come first, and all others follow from them."""
        return self._variables(cost, 1, True)

    def defined(self, expression: Matrix, plus: float = 0, integer: bool = True) -> Matrix:
        """Variables from 0 to 1 that equal an expression."""
        variables = self._variables(np.zeros(expression.shape[0]), 1, integer)
        self.require(total(variables, -expression), plus, plus)
        self._formulas.append(lambda known: _value(expression, known) + plus)
        return variables

    def slack(self, expression: Matrix, upper: ArrayLike, cost: ArrayLike, binary: bool = False) -> Matrix:
        """Let each row exceed its upper limit at a cost per unit. An infinite cost forbids it."""
        count = expression.shape[0]
        limits, costs = np.broadcast_to(np.asarray(upper, float), count), np.broadcast_to(cost, count)
        soft = np.flatnonzero(np.isfinite(costs))
        variables = self._variables(costs[soft], 1 if binary else np.inf, binary)
        by_row = sparse.eye_array(count, format="csr")[:, soft] @ variables
        self.require(total(expression, -by_row), upper=limits)

        def least(known: Array) -> Array:
            excess: Array = (_value(expression, known) - limits)[soft].clip(0)
            return np.ceil(excess - 1e-12) if binary else excess

        self._formulas.append(least)
        return by_row

    def require(self, expression: Matrix, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> None:
        self._blocks.append(expression)
        self._lower.append(np.broadcast_to(np.asarray(lower, float), expression.shape[0]))
        self._upper.append(np.broadcast_to(np.asarray(upper, float), expression.shape[0]))

    def rows(self) -> tuple[Matrix, Array, Array]:
        matrix = sparse.vstack([_widened(block, len(self.cost)) for block in self._blocks], format="csr")
        matrix.eliminate_zeros()
        return matrix, np.concatenate(self._lower), np.concatenate(self._upper)

    def completed(self, choices: Array) -> Array:
        """The values of all variables, since HiGHS misreports its gap after a partial start."""
        values = choices.astype(float)
        for formula in self._formulas:
            values = np.concatenate([values, formula(values)])
        return values

    def _variables(self, cost: Array, ceiling: float, integer: bool) -> Matrix:
        first, count = len(self.cost), len(cost)
        self.cost = np.concatenate([self.cost, cost])
        self.ceiling = np.concatenate([self.ceiling, np.full(count, ceiling)])
        self.integer = np.concatenate([self.integer, np.full(count, integer)])
        return sparse.eye_array(count, first + count, k=first, format="csr")


@dataclass(frozen=True)
class Formulation:
    """A programme, and the way between its solutions and placements."""

    programme: Programme
    assigned: Matrix
    """Row `entity × rooms + room` is 1 when the entity is in the room."""
    rooms: int
    choices_for: Callable[[Array], Array | None]
    """None for a placement that the programme cannot express."""

    def shares(self, values: Array) -> Array:
        """Entity by room."""
        return _value(self.assigned, values).reshape(-1, self.rooms)

    def placement(self, values: Array) -> Array:
        return np.asarray(self.shares(values).argmax(axis=1))

    def values(self, placement: Array) -> Array | None:
        choices = self.choices_for(placement)
        return None if choices is None else self.programme.completed(choices)


def total(*expressions: Matrix) -> Matrix:
    width = max(expression.shape[1] for expression in expressions)
    first, *rest = (_widened(expression, width) for expression in expressions)
    return sum(rest, first)


def scaled(factors: ArrayLike, expression: Matrix) -> Matrix:
    """Each row times its factor."""
    return sparse.diags_array(np.asarray(factors, float), format="csr") @ expression


def _widened(expression: Matrix, width: int) -> Matrix:
    matrix = expression.tocsr()
    return sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), (matrix.shape[0], width))


def _value(expression: Matrix, values: Array) -> Array:
    return np.asarray(expression @ values[: expression.shape[1]])
