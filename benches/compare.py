"""Times `multibisect solve --accelerate on` beside SCIP and SciPy's `direct`.

    pip install pyscipopt scipy
    python benches/compare.py [WORD ...]

With words, only the problems whose name has one of them are run. Every time is the least of
several runs, so that other work on the machine counts for little.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pyscipopt
from scipy.optimize import direct

ROOT = Path(__file__).resolve().parent.parent
FILES = ["problems.json", "problems-3-4.json"]
FILES_AS_TYPED = ["constraints.json", "pasted.json"]
FUNCTIONS = ["sin", "cos", "exp", "sqrt", "log"]
SCIP_SECONDS = 10.0
ROUNDS = 10
MOST_RUNS = 5
# A solve this quick is quick enough, whatever SCIP takes.
QUICK_SECONDS = 0.002
QUICK_SECONDS_AS_TYPED = 0.05


@dataclass
class Problem:
    name: str
    formula: str
    box: list[list[float]]
    # Formulas that must be at most 0, and 0.
    at_most_0: list[str] = field(default_factory=list)
    equal_0: list[str] = field(default_factory=list)

    def ranges(self) -> str:
        return ",".join(f"{lo}:{hi}" for lo, hi in self.box)

    def function(self, library: Any, formula: str = "", **more: Any) -> Callable[[Any], Any]:
        """Its own formula, or another, as a plain Python function of a list, on the functions of `library`."""
        n = len(self.box)
        names = [f"x{axis + 1}" for axis in range(n)] if "x1" in self.formula else list("xyzw"[:n])
        scope = {name: getattr(library, name) for name in FUNCTIONS}
        scope |= {"ln": library.log, "pi": math.pi, "e": math.e, **more}
        exec(f"def f(point):\n {', '.join(names)}, = point\n return {(formula or self.formula).replace('^', '**')}", scope)
        return scope["f"]


@dataclass
class Programs:
    product: str
    bench: str

    def solve(self, problem: Problem) -> list[str]:
        flags = ["--accelerate", "on", "--format", "json", "-f", problem.formula, "--box", problem.ranges()]
        return [self.product, "solve", *flags]


class Times(NamedTuple):
    # In a process that is already running, as `direct` and SCIP are timed.
    solve: float
    # Of a whole process, and of one that only starts.
    process: float
    start_up: float
    direct: float


def least(measure: Callable[[], float]) -> float:
    """The least of several measurements, within about half a second."""
    times = [measure()]
    while len(times) < MOST_RUNS and sum(times) < 0.5:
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


def built(*command: str) -> str:
    """Runs a cargo command, and gives the program that its last word names."""
    cargo = ["cargo", *command, "--message-format", "json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(cargo, cwd=ROOT).splitlines())
    programs = {made["target"]["name"]: made["executable"] for made in messages if made.get("executable")}
    return programs[command[-1]]


def one_round(programs: Programs, problem: Problem) -> Times:
    f, bounds = problem.function(math), [(lo, hi) for lo, hi in problem.box]
    return Times(
        solve=float(subprocess.check_output([programs.bench, "time-one-solve", problem.ranges(), problem.formula])),
        process=least(lambda: process_seconds(programs.solve(problem))),
        start_up=least(lambda: process_seconds([programs.product, "--version"])),
        direct=least(lambda: seconds(lambda: direct(lambda x: f(x.tolist()), bounds))),
    )


def best_times(programs: Programs, problems: list[Problem]) -> list[Times]:
    """The runs are spread over rounds, so that a slow spell of the machine cannot take all those of one problem."""
    rounds = [[one_round(programs, problem) for problem in problems] for _ in range(ROUNDS)]
    return [Times(*map(min, zip(*of_problem))) for of_problem in zip(*rounds)]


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
        for formula in problem.at_most_0:
            model.addCons(problem.function(pyscipopt, formula)(point) <= 0)
        for formula in problem.equal_0:
            model.addCons(problem.function(pyscipopt, formula)(point) == 0)
        model.setObjective(height)
        taken = seconds(model.optimize)
        statuses.append(model.getStatus())
        return taken

    return least(solve), statuses[0] in ("optimal", "gaplimit")


def as_typed(programs: Programs, file: str, words: list[str]) -> None:
    """Whole problems as people type them. Ours includes the reading and the choice of a box; SCIP is given both."""
    rows: list[tuple[float, ...]] = []
    for index, case in enumerate(json.loads((ROOT / "tests/data" / file).read_text())["cases"], 1):
        name, ranges = f"{file} {index}: {case['kind']}", case.get("box", "auto" if "open" in case else "")
        if "refuse" in case or not any(word in name for word in words):
            continue
        flags = ["--accelerate", "on", "--format", "json", "-f", case["f"], *(["--box", ranges] if ranges else [])]
        report = json.loads(subprocess.check_output([programs.product, "solve", *flags]))
        timing = [programs.bench, "time-one-solve", ranges, case["f"]]
        ours = min(float(subprocess.check_output(timing)) for _ in range(MOST_RUNS))
        remarks = [] if report["guaranteed"] else ["only the value is proved" if report["value_proved"] else "not proved"]
        rival = math.nan
        if plain := case.get("plain"):
            formula = f"-({plain['f']})" if "fmax" in case else plain["f"]
            rival, _ = scip(Problem(name, formula, plain["within"], plain["at_most_0"], plain["equal_0"]), report["eps"])
        if ours > QUICK_SECONDS_AS_TYPED and not ours <= 2 * rival:
            remarks.append("over 50 ms and twice SCIP's time")
        rows.append((ours, math.nan, rival, math.nan))
        print(row(name, str(report["n"]), rows[-1], remarks))
    if rows:
        print(row(f"Median of {file}", "", tuple(statistics.median(column) for column in zip(*rows)), []))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("words", nargs="*")
    words = parser.parse_args().words or [""]
    # In this order, since building the benchmark replaces the program with one that has the tests' features.
    bench = built("bench", "--no-run", "--bench", "speed")
    programs = Programs(built("build", "--release", "--bin", "multibisect"), bench)
    print("| Problem | n | Ours, ms | Ours, cold, ms | SCIP, ms | `direct`, ms | Remarks |\n|" + "---|" * 7)
    for file in FILES:
        entries = json.loads((ROOT / "tests/data" / file).read_text())["problems"]
        chosen = [entry for entry in entries if any(word in entry["name"] for word in words)]
        problems = [Problem(entry["name"], entry["formula"], entry["box"]) for entry in chosen]
        rows: list[tuple[float, ...]] = []
        for problem, times in zip(problems, best_times(programs, problems)):
            report = json.loads(subprocess.run(programs.solve(problem), capture_output=True, check=False).stdout)
            (rival, is_closed), cold = scip(problem, report["eps"]), times.process - times.start_up
            rows.append((times.solve, cold, rival, times.direct))
            remarks = {
                report["status"]: report["status"] != "converged",
                "only the value is proved" if report["value_proved"] else "not proved": not report["guaranteed"],
                "over 1.5 times SCIP's time": times.solve > max(1.5 * rival, QUICK_SECONDS),
                "SCIP did not finish": not is_closed,
            }
            print(row(problem.name, str(len(problem.box)), rows[-1], [text for text in remarks if remarks[text]]))
        if rows:
            warm, cold, _, unproved = medians = tuple(statistics.median(column) for column in zip(*rows))
            shares = f"{warm / unproved:.2f} of `direct`'s time, and {cold / unproved:.2f} cold"
            print(row(f"Median of {file}", "", medians, [shares]))
    for file in FILES_AS_TYPED:
        as_typed(programs, file, words)


def row(name: str, n: str, times: tuple[float, ...], remarks: list[str]) -> str:
    cells = ("" if math.isnan(taken) else f"{1e3 * taken:.2f}" for taken in times)
    return f"| {name} | {n} | {' | '.join(cells)} | {'; '.join(remarks)} |"


if __name__ == "__main__":
    main()
