"""From a problem to a plan, a bound, or the reason that there is no plan. See docs/solver.md."""

from osa.solver.compiling import warm_up
from osa.solver.solving import solve

__all__ = ["solve", "warm_up"]
