"""Measure the solver beside its peers. docs/benchmarks.md holds the figures and the method.

python benchmarks/solver.py [known] [campus] [resolve] [conflict] [sweep]
"""

import argparse
import json
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from statistics import median

import cases
from plot import plot
from trial import Trial, trial

import osa
from osa import Mode, Plan, Problem, Settings
from osa.analysis.sweeps import weight_points
from osa.rules.kinds import KINDS

RESULTS = Path(__file__).parent / "results"
PEERS, PEER_SECONDS = ("paper", "cpsat"), 60
Rows = Iterator[list[str]]


class Bench:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options

    def trials(
        self,
        solver: str,
        name: str,
        problem: Problem,
        seconds: float,
        seeds: int = 0,
        start: Plan | None = None,
    ) -> list[Trial]:
        """Each is saved as it ends, so that an interrupted run can go on with --resume."""
        found = []
        for seed in range(seeds or self.options.seeds):
            saved = RESULTS / "trials" / f"{name} {solver} {seconds:g} {seed}.json"
            if not (self.options.resume and saved.exists()):
                saved.write_text(json.dumps(asdict(trial(solver, problem, seconds, seed, start))))
            found.append(Trial(**json.loads(saved.read_text())))
        return found

    def known(self) -> Rows:
        yield ["Case", "Paper", "Best known", "First plan (s)", "Penalty", "Bound",
               "Proof (s)", "MB", "Paper's rows", "CP-SAT"]  # fmt: skip
        traces = {}
        for case in cases.known():
            ours = self.trials("osa", case.name, case.problem, self.options.seconds)
            peers = {
                peer: self.trials(peer, case.name, case.problem, PEER_SECONDS, self.options.peer_seeds)
                for peer in PEERS
                if self.options.peer_seeds
            }
            traces[case.name] = {"osa": ours[0]} | {peer: found[0] for peer, found in peers.items()}
            yield [
                case.name,
                case.paper,
                f"{case.reference:.2f}",
                middle(ours, lambda t: t.first_plan),
                middle(ours, Trial.penalty),
                middle(ours, lambda t: t.bound),
                middle(ours, lambda t: t.proof, 1),
                f"{max(t.megabytes for t in ours):.0f}",
                *(
                    f"{middle(found, Trial.penalty)} / {middle(found, lambda t: t.bound)}"
                    for found in peers.values()
                ),
            ]
        plot(traces).write_html(RESULTS / "progress.html")

    def campus(self) -> Rows:
        yield [
            "Case",
            "Entities",
            "Rooms",
            "Reference",
            "First plan (s)",
            "Penalty",
            "Ratio",
            "Bound",
            "Took (s)",
            "MB",
        ]
        for case in cases.campuses():
            ours = self.trials("osa", case.name, case.problem, self.options.seconds)
            yield [
                case.name,
                f"{len(case.problem.entities):,}",
                f"{len(case.problem.rooms):,}",
                f"{case.reference:.2f}",
                middle(ours, lambda t: t.first_plan),
                middle(ours, Trial.penalty),
                f"{median(map(Trial.penalty, ours)) / case.reference:.3f}",
                middle(ours, lambda t: t.bound),
                f"{max(t.seconds for t in ours):.1f}",
                f"{max(t.megabytes for t in ours):.0f}",
            ]

    def resolve(self) -> Rows:
        yield ["Change to nott1", "2 s from the last plan", "Afresh", "Ratio"]
        nott1 = osa.read(cases.INSTANCES / "nott1.txt")
        start = self.trials("osa", "nott1", nott1, self.options.seconds, 1)[0].plan
        for change, settings in cases.CHANGES.items():
            quick = self.trials("osa", change, settings.apply(nott1), 2, start=start)
            (long,) = self.trials("osa", change, settings.apply(nott1), self.options.seconds, 1)
            ratio = median(map(Trial.penalty, quick)) / long.penalty()
            yield [change, middle(quick, Trial.penalty), f"{long.penalty():.2f}", f"{ratio:.3f}"]

    def conflict(self) -> Rows:
        yield ["Every kind hard", "Seconds", "Conflict", "Minimal", "To soften", "Cheapest"]
        for path in sorted(cases.INSTANCES.glob("nott1*.txt")):
            problem = Settings(dict.fromkeys(KINDS, Mode.HARD)).apply(osa.read(path))
            results = sorted(
                (osa.solve(problem, seed=seed) for seed in range(self.options.seeds)), key=lambda r: r.seconds
            )
            result = results[len(results) // 2]
            why = result.explanation
            assert why, f"{path.stem} should have no plan"
            minimal, cheapest = (
                "proven" if proven else "not proven" for proven in (why.minimal, why.cheapest)
            )
            yield [
                path.stem,
                f"{result.seconds:.1f}",
                str(len(why.conflict)),
                minimal,
                str(len(why.soften)),
                cheapest,
            ]

    def sweep(self) -> Rows:
        from osa.solver.sweep import sweep

        yield ["Sweep of nott1", "Point", "In the sweep", "Afresh", "Ratio", "Whole sweep (s)"]
        nott1 = osa.read(cases.INSTANCES / "nott1.txt")
        points, began = weight_points(nott1, Settings(), "group_by"), time.monotonic()
        *_, results = sweep(nott1, points, seconds_each=4)
        took = f"{time.monotonic() - began:.1f}"
        for point, result in zip(points, results, strict=True):
            (long,) = self.trials(
                "osa", f"group_by {point.label}", point.settings.apply(nott1), self.options.seconds, 1
            )
            assert result and result.penalty
            ratio = result.penalty / long.penalty()
            yield [
                "group_by",
                point.label,
                f"{result.penalty:.2f}",
                f"{long.penalty():.2f}",
                f"{ratio:.3f}",
                took,
            ]


def middle(trials: list[Trial], measure: Callable[[Trial], float], digits: int = 2) -> str:
    value = median(map(measure, trials))
    return f"{value:.{digits}f}" if math.isfinite(value) else "none"


def print_table(name: str, rows: Rows) -> None:
    """Row by row as they come, and to a file at the end."""
    lines = []
    for row in rows:
        lines.append(f"| {' | '.join(row)} |" + ("" if lines else "\n" + "|---" * len(row) + "|"))
        print(lines[-1], flush=True)
    RESULTS.mkdir(exist_ok=True)
    (RESULTS / f"{name}.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
    print()


def main() -> None:
    from osa.solver import warm_up  # not at the top: the CP-SAT process imports this file too

    parts = ["known", "campus", "resolve", "conflict", "sweep"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=parts, help=f"any of {', '.join(parts)}; default: all")
    parser.add_argument("--seconds", type=float, default=20, help="the limit for OSA")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--peer-seeds", type=int, default=1, help="0 leaves the peers out")
    parser.add_argument("--resume", action="store_true", help="keep the trials that an earlier run finished")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}")
    if not (cases.INSTANCES / "known.csv").exists():
        parser.error(f"the public instances are not in {cases.INSTANCES}; set OSA_INSTANCES to their folder")
    (RESULTS / "trials").mkdir(parents=True, exist_ok=True)
    warm_up()
    for part in options.parts:
        print_table(part, getattr(Bench(options), part)())


if __name__ == "__main__":
    main()
