"""Small tools for sparse matrices of ones."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = sparse.csr_array


def indicator(rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int]) -> Matrix:
    """A matrix with a 1 at each of the places, however often it is listed."""
    places = (np.asarray(rows, int), np.asarray(columns, int))
    matrix = sparse.csr_array((np.ones(len(places[0])), places), shape)
    matrix.data[:] = 1
    return matrix


def contains(matrix: Matrix, rows: Array, columns: Array) -> Array:
    return np.asarray(matrix[rows, columns] != 0) if len(rows) else np.zeros(0, bool)


def row(matrix: Matrix, number: int) -> Array:
    """The columns that are set in a row."""
    return np.asarray(matrix.indices[matrix.indptr[number] : matrix.indptr[number + 1]])


def renumbering(kept: Array, count: int) -> Array:
    """The new number of each of `count` things once only some are kept, or -1."""
    number = np.full(count, -1)
    number[kept] = np.arange(len(kept))
    return number


def from_pairs(pairs: Iterable[tuple[int, int]], shape: tuple[int, int]) -> Matrix:
    rows, columns = np.array(list(pairs), int).reshape(-1, 2).T
    return indicator(rows, columns, shape)


def one_hot(columns: Array, count: int) -> Matrix:
    """A row for each of the columns, with a 1 there."""
    return sparse.csr_array(
        (np.ones(len(columns)), columns, np.arange(len(columns) + 1)), (len(columns), count)
    )


def entries(matrix: Matrix, rows: Array, columns: Array) -> Array:
    return np.asarray(matrix[rows, columns]) if len(rows) else np.zeros(0)
