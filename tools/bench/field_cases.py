"""The 300 kW generator on its bridge, with a field solution at every step, against GetDP."""

import json
import math
from dataclasses import dataclass

import getdp_model
from getdp_model import STEPS_PER_PERIOD
from outcomes import Agreement, Outcome
from processes import Bench, Cost

PERIODS = 100
TIMED_STEPS = STEPS_PER_PERIOD // 2
PEAK_CURRENT = 400.0  # A, near that of the rectifier
MU0 = 4e-7 * math.pi


@dataclass(frozen=True)
class Steel:
    """H / B = base + scale exp(growth B²), in SI units."""

    base: float
    scale: float = 0.0
    growth: float = 0.0

    def csv(self) -> str:
        """The B-H curve up to 2.05 T, beyond which the formula is soon steeper than air."""
        densities = [step / 100 for step in range(206)]
        rows = [
            f"{b * (self.base + self.scale * math.exp(self.growth * b * b)):.9g},{b:g}\n"
            for b in densities
        ]
        return "H (A/m),B (T)\n" + "".join(rows)


NEARLY_IDEAL = Steel(base=1 / (1e6 * MU0))
SATURATING = Steel(base=396.2, scale=3.8, growth=2.17)


@dataclass(frozen=True)
class PeerRun:
    cost: Cost
    flux_linkage: float  # of phase a, after the last step


def linear(bench: Bench) -> Outcome:
    """100 periods of the rectifier with linear steel, against GetDP"""
    return _compare(bench, "ideal", NEARLY_IDEAL, least_ratio=500)


def saturating(bench: Bench) -> Outcome:
    """the same with saturating steel"""
    curve = bench.folder / "steel.csv"
    curve.write_text(SATURATING.csv())
    return _compare(bench, f"{{curve: {json.dumps(str(curve))}}}", SATURATING, least_ratio=100)


def seconds_a_solution(bench: Bench) -> float:
    """GetDP's, with saturating steel and under load, without its start-up."""
    getdp_model.mesh(bench, "pole", {})
    one = _getdp(bench, SATURATING, steps=1, peak_current=0)
    many = _getdp(bench, SATURATING, steps=TIMED_STEPS, peak_current=PEAK_CURRENT)
    return (many.cost.seconds - one.cost.seconds) / (TIMED_STEPS - 1)


def _compare(bench: Bench, our_steel: str, their_steel: Steel, least_ratio: float) -> Outcome:
    machine = ["slices=1", f"disc.steel={our_steel}"]
    scenario = [f"machine.{setting}" for setting in machine]
    scenario += ["run.start=rest", f"run.until={PERIODS} periods"]
    ours, summary = bench.measure(bench.fluxbridge(["run", "rectifier", "--json"], scenario))

    nodes = getdp_model.mesh(bench, "pole", {})
    unloaded = _getdp(bench, their_steel, steps=1, peak_current=0)
    loaded = _getdp(bench, their_steel, steps=TIMED_STEPS, peak_current=PEAK_CURRENT)
    steps = PERIODS * STEPS_PER_PERIOD
    theirs = getdp_model.extend(unloaded.cost, loaded.cost, TIMED_STEPS, steps)
    return Outcome(
        peer="GetDP",
        ours=ours,
        theirs=theirs,
        least_ratio=least_ratio,
        agreements=_agreements(bench, machine, unloaded, loaded),
        method=(
            f"{PERIODS} periods of `rectifier` from rest, one slice. fluxbridge solves the field "
            f"{json.loads(summary)['field_solves']:,.0f} times. GetDP takes {steps:,} steps of "
            f"{1e3 * theirs.seconds / steps:.1f} ms on {nodes:,} nodes."
        ),
    )


def _getdp(bench: Bench, steel: Steel, steps: int, peak_current: float) -> PeerRun:
    numbers = {"steps": steps, "peak_current": peak_current}
    numbers |= {f"steel_{name}": value for name, value in vars(steel).items()}
    cost = getdp_model.solve(bench, "pole", numbers)
    return PeerRun(cost, float((bench.folder / "flux_linkage.txt").read_text().split()[-1]))


def _agreements(
    bench: Bench, machine: list[str], unloaded: PeerRun, loaded: PeerRun
) -> list[Agreement]:
    """GetDP's rotor is at θ = 0, and after half a period its current opposes the d axis."""
    settings = [*machine, "winding.end_inductance=0"]
    ours = json.loads(bench.run(bench.fluxbridge(["machine", "afpm-300kw", "--json"], settings)))
    flux_linkage = sum(ours["flux_linkage"].values())
    inductance = (unloaded.flux_linkage - loaded.flux_linkage) / PEAK_CURRENT
    return [
        Agreement("peak flux linkage (mWb)", 1e3 * flux_linkage, 1e3 * unloaded.flux_linkage, 1e-3),
        Agreement("L_d without ends (µH)", 1e6 * ours["inductance_d"], 1e6 * inductance, 5e-3),
    ]
