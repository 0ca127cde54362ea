"""The benchmark's report."""

import os
import platform
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from outcomes import MEGABYTE, Finding, Growth, Outcome, Search
from processes import Cost

BEGIN = "<!-- tools/bench/run --write: begin -->\n"
END = "<!-- tools/bench/run --write: end -->\n"


def markdown(findings: Mapping[str, Finding]) -> str:
    outcomes = {name: found for name, found in findings.items() if isinstance(found, Outcome)}
    growths = {name: found for name, found in findings.items() if isinstance(found, Growth)}
    searches = {name: found for name, found in findings.items() if isinstance(found, Search)}
    parts = [f"{_hardware()}. CPU time is in brackets, and memory is the peak resident size."]
    parts += [_speeds(outcomes)] if outcomes else []
    parts += [_searches(searches)] if searches else []
    parts += [_answers(outcomes | searches)] if outcomes or searches else []
    parts += [_growths(growths)] if growths else []
    parts += ["\n".join(f"- `{name}`: {found.method}" for name, found in findings.items())]
    return "\n\n".join(parts) + "\n"


def write(page: Path, figures: str) -> None:
    """Replaces what stands between the page's two marks."""
    text = page.read_text()
    page.write_text(text[: text.index(BEGIN)] + f"{BEGIN}\n{figures}\n" + text[text.index(END) :])


def _speeds(outcomes: Mapping[str, Outcome]) -> str:
    rows = [
        [
            f"`{name}`",
            _cost(outcome.ours),
            f"{outcome.peer}: {_cost(outcome.theirs)}",
            _figure(outcome.ratio),
            f"{outcome.least_ratio:g}",
            ", ".join(outcome.faults) or "met",
        ]
        for name, outcome in outcomes.items()
    ]
    return _table(["case", "fluxbridge", "peer", "ratio", "target", "verdict"], rows)


def _searches(searches: Mapping[str, Search]) -> str:
    rows = [
        [
            f"`{name}`",
            _cost(search.ours),
            f"{search.evaluations:,}",
            _figure(search.evaluations / search.ours.seconds),
            _figure(search.peer_seconds / search.ours.cpu_seconds) if search.peer_seconds else "",
            f"{search.most_seconds:g} s",
            ", ".join(search.faults) or "met",
        ]
        for name, search in searches.items()
    ]
    heading = ["study", "fluxbridge", "designs", "a second", "ratio to GetDP", "target", "verdict"]
    return _table(heading, rows)


def _answers(outcomes: Mapping[str, Outcome | Search]) -> str:
    rows = [
        [
            f"`{name}`",
            agreement.quantity,
            f"{agreement.value:.6g}",
            f"{agreement.reference:.6g}",
            f"{100 * agreement.difference:+.4f} %",
            f"{100 * agreement.tolerance:g} %",
        ]
        for name, outcome in outcomes.items()
        for agreement in outcome.agreements
    ]
    return _table(["case", "answer", "value", "reference", "difference", "limit"], rows)


def _growths(growths: Mapping[str, Growth]) -> str:
    rows = [
        [
            f"`{name}`",
            f"{small:,} → {large:,} {growth.unit}",
            _cost(before),
            ", ".join([_cost(after), *growth.faults]),
            _figure(after.seconds / before.seconds),
        ]
        for name, growth in growths.items()
        for (small, before), (large, after) in pairwise(growth.costs.items())
    ]
    return _table(["case", "size", "smaller", "larger", "ratio of times"], rows)


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(heading, *rows)]
    rule = ["-" * width for width in widths]
    return "\n".join(
        f"| {' | '.join(map(str.ljust, row, widths))} |" for row in [heading, rule, *rows]
    )


def _cost(cost: Cost) -> str:
    megabytes = cost.peak_bytes / MEGABYTE
    return f"{_figure(cost.seconds)} s ({_figure(cost.cpu_seconds)} s), {megabytes:.0f} MB"


def _figure(value: float) -> str:
    """Three digits, and no exponent for a large value."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{models[0] if models else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{gibibytes:.0f} GiB, {platform.freedesktop_os_release()['PRETTY_NAME']}"
    )
