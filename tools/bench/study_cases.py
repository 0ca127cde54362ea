"""The built-in studies, on two threads."""

import json
from typing import Any

import field_cases
from outcomes import Agreement, Search
from processes import Bench, Cost

FINER_MESH = "machine.mesh.refinement=3"


def powell(bench: Bench) -> Search:
    """the 300 kW generator with the least magnet, by Powell's method"""
    cost, found = _optimise(bench, "least-magnet", "powell")
    return _generator(bench, cost, found, 10, [])


def pbil(bench: Bench) -> Search:
    """the same by PBIL"""
    _, other = _optimise(bench, "least-magnet", "powell")
    cost, found = _optimise(bench, "least-magnet", "pbil")
    masses = [each["summary"]["magnet_mass"] for each in (found, other)]
    return _generator(bench, cost, found, 60, [Agreement("magnet, and Powell's (kg)", *masses, 0.02)])


def flywheel(bench: Bench) -> Search:
    """the flywheel's front, from 1.5 million random designs"""
    cost, found = _optimise(bench, "flywheel-front", "random")
    currents = [found[key]["current_rms"] for key in ("summary_as_searched", "summary")]
    impossible = sum(cause["count"] for cause in found["impossible"])
    return Search(
        ours=cost,
        most_seconds=60,
        evaluations=found["evaluations"],
        peer_seconds=None,
        agreements=[Agreement("the winner's current, and in full (A)", *currents, 3e-3)],
        method=(
            "`flywheel-front`, by phasors on the analytic model, which solves no mesh. "
            f"{impossible:,} designs are impossible, and the front has {len(found['front']):,}."
        ),
    )


def _optimise(bench: Bench, study: str, method: str) -> tuple[Cost, Any]:
    words = ["optimise", study, "--json", "-o", "study.h5"]
    cost, output = bench.measure(bench.fluxbridge(words, [f"method={method}"], threads=2))
    return cost, json.loads(output)


def _generator(
    bench: Bench, cost: Cost, found: Any, most_seconds: float, agreements: list[Agreement]
) -> Search:
    """A study of the winner alone, on a finer mesh, ends with status 3 if it misses a limit."""
    turns = found["best"]["machine.winding.turns"]
    winner = [f"{path}={value}" for path, value in found["best"].items()]
    again = [f"vary={{machine.winding.turns: [{turns}, {turns + 1}]}}", "evaluations=1", FINER_MESH]
    words = ["optimise", "least-magnet", "--json", "-o", "/dev/null"]
    finer = json.loads(bench.run(bench.fluxbridge(words, [*winner, *again])))
    losses = [each["summary"]["copper_loss"] for each in (found, finer)]
    each = field_cases.seconds_a_solution(bench)
    return Search(
        ours=cost,
        most_seconds=most_seconds,
        evaluations=found["evaluations"],
        peer_seconds=each * found["field_solves"],
        agreements=[*agreements, Agreement("copper loss, and on a finer mesh (W)", *losses, 3e-3)],
        method=(
            f"`least-magnet`, by finite elements and time steps. It takes {found['field_solves']:,} "
            f"field solutions, and GetDP {1e3 * each:.1f} ms for one. On a mesh three times as fine "
            "the winner keeps every limit."
        ),
    )
