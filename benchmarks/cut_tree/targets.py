"""What the cut tree sets out to do, each with its worst case in this run."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import geometric_mean

from benchmarks.cut_tree.growth import Step
from benchmarks.cut_tree.peers import AKIBA
from benchmarks.cut_tree.race import Race
from benchmarks.harness import figure, verdict

Row = tuple[str, str, str]

_LARGE = 50_000


def against_peers(races: list[Race]) -> Iterator[Row]:
    real = [race for race in races if race.is_real]
    named = {race.name: race for race in real}
    yield _lead(
        "igraph on CA-GrQc and facebook_combined",
        300,
        "igraph",
        [named["CA-GrQc"], named["facebook_combined"]],
    )
    yield _lead("igraph on the 2869-bus grid", 25, "igraph", [named["2869-bus grid"]])

    mean = geometric_mean(race.lead("igraph") for race in real)
    cut_short = sum(race.peers["igraph"].weights is None for race in real)
    yield (
        "1,000 times igraph, in geometric mean over the real graphs",
        f"over {figure(mean)}, with {cut_short} time-outs" if cut_short else figure(mean),
        _verdict(mean >= 1000, cut_short > 0),
    )
    yield _lead("LEMON on every real graph", 10, "LEMON", real)
    large = [race for race in real if len(race.graph.tails) > _LARGE]
    small = [race for race in real if len(race.graph.tails) <= _LARGE]
    yield _lead(f"{AKIBA} on real unit graphs of over {_LARGE:,} links, two threads", 2, AKIBA, large, 2)
    yield _lead(f"{AKIBA} on the smaller ones, two threads", 1, AKIBA, small, 2)

    lead, peer, name = min(
        (race.lead(peer), peer, race.name) for race in races if not race.is_real for peer in race.peers
    )
    yield (
        "Slower than no peer on any generated family",
        f"{figure(lead)} times {peer} ({name})",
        verdict(lead >= 1),
    )


def growth(races: list[Race], steps: list[Step], bytes_a_link: float) -> Iterator[Row]:
    gains = {
        race.name: race.one_thread / race.two_threads for race in races if len(race.graph.tails) > 3 * _LARGE
    }
    gains |= {f"{step.link_count:,} links": step.one_thread / step.two_threads for step in steps[1:]}
    yield (
        f"Two threads give 1.5 times one on graphs of over {3 * _LARGE:,} links, with the same tree",
        ", ".join(f"{figure(gain)} ({name})" for name, gain in gains.items()),
        verdict(min(gains.values()) >= 1.5),
    )
    rises = [larger.one_thread / smaller.one_thread for smaller, larger in pairwise(steps)]
    yield (
        "Ten times the power-law graph takes at most 20 times the time",
        ", then ".join(map(figure, rises)),
        verdict(max(rises) <= 20),
    )
    yield (
        f"At most 150 bytes a link, at {steps[-1].link_count:,} links",
        figure(bytes_a_link),
        verdict(bytes_a_link <= 150),
    )


def _lead(what: str, wanted: int, peer: str, races: list[Race], threads: int = 1) -> Row:
    target = f"{wanted} times {what}" if wanted > 1 else f"Level with {what}"
    if not (entered := [race for race in races if peer in race.peers]):
        return target, "", "not run"
    worst = min(entered, key=lambda race: race.lead(peer, threads))
    lead = worst.lead(peer, threads)
    is_bound = worst.peers[peer].weights is None
    return target, f"{'over ' * is_bound}{figure(lead)} ({worst.name})", _verdict(lead >= wanted, is_bound)


def _verdict(met: bool, is_bound: bool) -> str:
    return "not shown within the time limits" if is_bound and not met else verdict(met)
