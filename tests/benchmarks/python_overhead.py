"""Times calls from Python beside the same work in C++. The argument is the program benchmark_python_overhead."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import highz

PBE_X = "1.804 - 0.804/(1 + 0.21951*p/0.804)"
# The two sides take turns, so that a busy spell of the machine does not fall on one alone.
TURNS = 15


def compare(label: str, call: Callable[[], object], repeats: int, *arguments: str) -> None:
    def seconds() -> float:
        start = time.process_time()
        call()
        return time.process_time() - start

    compiled, ratios = [], []
    for _ in range(TURNS):
        compiled.append(float(subprocess.check_output([sys.argv[1], str(repeats), *arguments])))
        ratios.append(min(seconds() for _ in range(repeats)) / compiled[-1])
    print(f"| {label} | {1e3 * median(compiled):.3g} | {median(ratios):.2f} |")


def main() -> None:
    # Both sides run on one core, since cores need not be equally fast.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print("| Call | C++ (ms) | Python over C++ |\n|---|---|---|")
    for species, method, repeats in [("H", "oep", 4), ("Ne", "hf", 4), ("Rn", "oep", 2), ("460", "oep", 1)]:
        compare(f'`solve("{species}", "{method}")`', partial(highz.solve, species, method), repeats, species, method)
    pbe_x = highz.exchange(lambda p: 1.804 - 0.804 / (1 + 0.21951 * p / 0.804))
    call = partial(highz.solve, "Ar", pbe_x + "gga_c_pbe")
    compare("Ar with a Python function, against the formula", call, 3, "Ar", f"exchange({PBE_X})+gga_c_pbe")
    neon = highz.solve("Ne", "hf")
    for name in ("tf", "pc07", "pbe"):
        compare(f'`energy("{name}", neon)`', partial(highz.energy, name, neon), 50, "Ne", "hf", name)
    label = "`energy` of a Python function, against the formula"
    compare(label, partial(highz.energy, pbe_x, neon), 50, "Ne", "hf", f"exchange({PBE_X})")


if __name__ == "__main__":
    main()
