"""An integer programme, assembled from sparse blocks. It knows nothing of rooms or of HiGHS."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from osa.solver.arrays import Array, Matrix, one_hot

Formula: TypeAlias = Callable[[Array], Array]
"""From the values of the earlier variables to those of some new ones."""


class Programme:
    """Minimise cost · v + constant over v ≥ 0. No cost is negative.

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
        self._formulas: list[Formula] = []

    def choices(self, cost: Array, ceiling: ArrayLike = 1, integer: bool = True) -> Matrix:
        """The variables that decide a plan. They come first, and all others follow from them."""
        return self._variables(cost, ceiling, integer)

    def defined(
        self, expression: Matrix, plus: float = 0, ceiling: ArrayLike = 1, integer: bool = True
    ) -> Matrix:
        """Variables that equal an expression."""
        variables = self._variables(np.zeros(expression.shape[0]), ceiling, integer)
        self.require(total(variables, -expression), plus, plus)
        self._formulas.append(lambda known: value(expression, known) + plus)
        return variables

    def switches(self, count: int, formula: Formula, integer: bool = True) -> Matrix:
        """Variables from 0 to 1, for the caller's rows to tie down. The formula gives them in a start."""
        self._formulas.append(formula)
        return self._variables(np.zeros(count), 1, integer)

    def slack(
        self,
        expression: Matrix,
        upper: ArrayLike,
        cost: ArrayLike,
        binary: bool = False,
        owners: Array | None = None,
    ) -> Matrix:
        """Let each row exceed its upper limit at a cost per unit. An infinite cost forbids it.

        With `owners`, there is a cost and a slack for each owner, which all of its rows share.
        """
        count = expression.shape[0]
        limits = np.broadcast_to(np.asarray(upper, float), count)
        owner = np.arange(count) if owners is None else owners
        costs = np.broadcast_to(cost, count) if owners is None else np.asarray(cost)
        soft = np.flatnonzero(np.isfinite(costs))
        variables = self._variables(costs[soft], 1 if binary else np.inf, binary)
        starts = np.concatenate([[0], np.isfinite(costs).cumsum()])
        by_owner = sparse.csr_array((variables.data, variables.indices, starts), (len(costs), len(self.cost)))
        self.require(total(expression, -(by_owner if owners is None else by_owner[owners])), upper=limits)

        def least(known: Array) -> Array:
            excess = np.zeros(len(costs))
            np.maximum.at(excess, owner, value(expression, known) - limits)
            return np.ceil(excess[soft] - 1e-12) if binary else excess[soft]

        self._formulas.append(least)
        return by_owner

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

    def _variables(self, cost: Array, ceiling: ArrayLike, integer: bool) -> Matrix:
        first, count = len(self.cost), len(cost)
        self.cost = np.concatenate([self.cost, cost])
        self.ceiling = np.concatenate([self.ceiling, np.broadcast_to(ceiling, count)])
        self.integer = np.concatenate([self.integer, np.full(count, integer)])
        return one_hot(np.arange(first, first + count), first + count)


def total(*expressions: Matrix) -> Matrix:
    width = max(expression.shape[1] for expression in expressions)
    first, *rest = (_widened(expression, width) for expression in expressions)
    return sum(rest, first)


def stacked(*expressions: Matrix) -> Matrix:
    width = max(expression.shape[1] for expression in expressions)
    return sparse.vstack([_widened(expression, width) for expression in expressions], format="csr")


def scaled(factors: ArrayLike, expression: Matrix) -> Matrix:
    """Each row times its factor."""
    matrix = expression.tocsr()
    data = matrix.data * np.repeat(np.asarray(factors, float), np.diff(matrix.indptr))
    return sparse.csr_array((data, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)


def summed(expression: Matrix, owners: Array, count: int) -> Matrix:
    """For each of `count` owners, the sum of its rows."""
    return one_hot(owners, count).T.tocsr() @ expression


def value(expression: Matrix, values: Array) -> Array:
    return np.asarray(expression @ values[: expression.shape[1]])


def _widened(expression: Matrix, width: int) -> Matrix:
    matrix = expression.tocsr()
    if matrix.shape[1] == width:
        return matrix
    return sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), (matrix.shape[0], width))
