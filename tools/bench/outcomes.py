"""What a case finds, and whether that is good enough."""

from dataclasses import dataclass

from processes import Cost

MEGABYTE = 1_000_000
MOST_BYTES = 100 * MEGABYTE


@dataclass(frozen=True)
class Agreement:
    """An answer beside an independent one."""

    quantity: str
    value: float
    reference: float
    tolerance: float  # relative

    @property
    def difference(self) -> float:
        return self.value / self.reference - 1

    @property
    def holds(self) -> bool:
        return abs(self.difference) <= self.tolerance


@dataclass(frozen=True)
class Outcome:
    """The same work, done by fluxbridge and by a peer."""

    peer: str
    ours: Cost
    theirs: Cost
    least_ratio: float
    agreements: list[Agreement]
    method: str

    @property
    def ratio(self) -> float:
        return self.theirs.seconds / self.ours.seconds

    @property
    def faults(self) -> list[str]:
        """Empty if the targets are met and the answers agree."""
        demands = {
            "too slow": self.ratio >= self.least_ratio,
            f"over {MOST_BYTES // MEGABYTE} MB": self.ours.peak_bytes < MOST_BYTES,
            "answers differ": all(agreement.holds for agreement in self.agreements),
        }
        return [fault for fault, met in demands.items() if not met]


@dataclass(frozen=True)
class Growth:
    """The same kind of work at several sizes."""

    unit: str
    costs: dict[int, Cost]  # by size, in rising order
    method: str
    most_bytes: int = MOST_BYTES

    @property
    def faults(self) -> list[str]:
        fits = all(cost.peak_bytes < self.most_bytes for cost in self.costs.values())
        return [] if fits else [f"over {self.most_bytes // MEGABYTE} MB"]


@dataclass(frozen=True)
class Search:
    """A study, on two threads."""

    ours: Cost
    most_seconds: float
    evaluations: int
    peer_seconds: float | None  # GetDP's, for as many field solutions
    agreements: list[Agreement]
    method: str

    @property
    def faults(self) -> list[str]:
        demands = {
            "too slow": self.ours.seconds <= self.most_seconds,
            "over 200 MB": self.ours.peak_bytes < 200 * MEGABYTE,
            "answers differ": all(agreement.holds for agreement in self.agreements),
        }
        return [fault for fault, met in demands.items() if not met]


Finding = Outcome | Growth | Search
