"""Every tool's time on every graph, as dots on one logarithmic axis."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from benchmarks.cut_tree.race import Race

_COLOURS = ("#999999", "#e69f00", "#cc79a7", "#009e73", "#d55e00")
_OURS = "#0b3d91"


def draw(races: list[Race], peers: list[str], file: Path) -> None:
    figure = Figure(figsize=(9, 1.4 + 0.27 * len(races)), layout="constrained")
    axes = figure.subplots()
    axes.scatter(
        [race.one_thread for race in races],
        range(len(races)),
        48,
        _OURS,
        marker="D",
        label="mincut",
        zorder=3,
    )
    for place, (peer, colour) in enumerate(zip(peers, _COLOURS, strict=False)):
        # Each peer has a lane of its own, as time-outs often coincide.
        lane = 0.13 * (place - (len(peers) - 1) / 2)
        axes.scatter([], [], 26, colour, label=peer)
        for row, race in enumerate(races):
            if timing := race.peers.get(peer):
                axes.scatter(
                    timing.seconds,
                    row + lane,
                    26,
                    colour,
                    marker=">" if timing.weights is None else "o",
                    zorder=2,
                )
    axes.set(
        xscale="log", xlabel="seconds to build the cut tree, on one thread", ylim=(len(races) - 0.4, -0.6)
    )
    axes.set_yticks(range(len(races)), [race.name for race in races])
    axes.xaxis.set_major_formatter("{x:g}")
    axes.axhline(sum(race.is_real for race in races) - 0.5, color="black", linewidth=0.6)
    axes.grid(color="#e8e8e8")
    axes.set_axisbelow(True)
    time_out = Line2D([], [], color="black", marker=">", linestyle="", label="stopped, unfinished")
    handles = [*axes.get_legend_handles_labels()[0], time_out]
    figure.legend(
        handles=handles,
        loc="outside upper right",
        ncols=len(handles),
        frameon=False,
        columnspacing=0.8,
        handletextpad=0.1,
    )
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "mincut"}):
        figure.savefig(file, metadata={"Date": None})
