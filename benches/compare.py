"""Times `multibisect solve --accelerate on` beside SCIP and SciPy's `direct`.

    pip install pyscipopt scipy
    cargo build --release
    python benches/compare.py [WORD ...]

With words, only the problems whose name has one of them are run. Every time is processor time,
and the least of several runs, so that other work on the machine counts for little.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyscipopt
from scipy.optimize import direct

ROOT = Path(__file__).resolve().parent.parent
FILES = ["problems.json", "problems-3-4.json"]
FUNCTIONS = ["sin", "cos", "exp", "sqrt", "log"]
SCIP_SECONDS = 10.0
# A solve this quick is quick enough, whatever SCIP takes.
QUICK_SECONDS = 0.05


@dataclass
class Problem:
    name: str
    formula: str
    box: list[list[float]]

    def function(self, library: Any, **more: Any) -> Callable[[Any], Any]:
        """The formula as a plain Python function of a list, on the functions of `library`."""
        n = len(self.box)
        names = [f"x{axis + 1}" for axis in range(n)] if "x1" in self.formula else list("xyzw"[:n])
        scope = {name: getattr(library, name) for name in FUNCTIONS}
        scope |= {"ln": library.log, "pi": math.pi, "e": math.e, **more}
        exec(f"def f(point):\n {', '.join(names)}, = point\n return {self.formula.replace('^', '**')}", scope)
        return scope["f"]


def least(measure: Callable[[], float]) -> float:
    """The least of up to 40 measurements, within about half a second."""
    times = [measure()]
    while len(times) < 40 and sum(times) < 0.5:
        times.append(measure())
    return min(times)


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def process_seconds(command: list[str]) -> float:
    silence = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    usage = os.wait4(os.posix_spawn(command[0], command, os.environ, file_actions=silence), 0)[2]
    return usage.ru_utime + usage.ru_stime


def ours(program: str, problem: Problem) -> tuple[float, dict[str, Any]]:
    """The time of a whole solve beyond that of `--version`, and its report."""
    box = ",".join(f"{lo}:{hi}" for lo, hi in problem.box)
    command = [program, "solve", "--accelerate", "on", "--format", "json", "-f", problem.formula, "--box", box]
    report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    bare: list[float] = []

    def solve() -> float:
        # In turns, so that both meet the machine in the same state.
        bare.append(process_seconds([program, "--version"]))
        return process_seconds(command)

    return least(solve) - min(bare), report


def scip(problem: Problem, gap: float) -> tuple[float, bool]:
    """The time that SCIP takes on a model already built, and whether it closed the gap."""
    statuses: list[str] = []

    def solve() -> float:
        model = pyscipopt.Model()
        model.hideOutput()
        model.setParams({"limits/absgap": gap, "limits/time": SCIP_SECONDS})
        point = [model.addVar(lb=lo, ub=hi) for lo, hi in problem.box]
        height = model.addVar(lb=None)
        model.addCons(problem.function(pyscipopt, max=lambda a, b: (a + b + abs(a - b)) / 2)(point) <= height)
        model.setObjective(height)
        taken = seconds(model.optimize)
        statuses.append(model.getStatus())
        return taken

    return least(solve), statuses[0] in ("optimal", "gaplimit")


def scipy_direct(problem: Problem) -> float:
    f, bounds = problem.function(math), [(lo, hi) for lo, hi in problem.box]
    return least(lambda: seconds(lambda: direct(lambda x: f(x.tolist()), bounds)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--program", default=str(ROOT / "target/release/multibisect"))
    arguments = parser.parse_args()
    print("| Problem | n | Ours, ms | SCIP, ms | `direct`, ms | Remarks |\n|---|---|---|---|---|---|")
    for file in FILES:
        rows: list[tuple[float, float, float]] = []
        for entry in json.loads((ROOT / "tests/data" / file).read_text())["problems"]:
            problem = Problem(entry["name"], entry["formula"], entry["box"])
            if arguments.words and not any(word in problem.name for word in arguments.words):
                continue
            own, report = ours(arguments.program, problem)
            rival, is_closed = scip(problem, report["eps"])
            rows.append((own, rival, scipy_direct(problem)))
            remarks = {
                report["status"]: report["status"] != "converged",
                "only the value is proved" if report["value_proved"] else "not proved": not report["guaranteed"],
                "over twice SCIP's time": own > max(2 * rival, QUICK_SECONDS),
                "SCIP did not finish": not is_closed,
            }
            print(row(problem.name, str(len(problem.box)), rows[-1], [text for text in remarks if remarks[text]]))
        if rows:
            medians = tuple(statistics.median(column) for column in zip(*rows))
            print(row(f"Median of {file}", "", medians, [f"{medians[0] / medians[2]:.2f} of `direct`'s time"]))


def row(name: str, n: str, times: tuple[float, ...], remarks: list[str]) -> str:
    return f"| {name} | {n} | {' | '.join(f'{1e3 * taken:.2f}' for taken in times)} | {'; '.join(remarks)} |"


if __name__ == "__main__":
    main()
