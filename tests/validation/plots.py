"""Small line plots of rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers; the markers do in print.
STYLES = (("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "^"), ("#cc79a7", "D"))


@dataclass(frozen=True)
class Panel:
    """Lines of shares, from 0 to 1, over a common x."""

    title: str
    x_label: str
    x: Sequence[float]
    lines: Mapping[str, Sequence[float]]
    level: float | None = None  # drawn as a dotted line


def draw_panel(axes: Axes, panel: Panel) -> None:
    for (label, shares), (color, marker) in zip(panel.lines.items(), STYLES):
        axes.plot(panel.x, [100 * share for share in shares], label=label, color=color,
                  marker=marker, markersize=4, linewidth=1.3, clip_on=False)
    if panel.level is not None:
        axes.axhline(100 * panel.level, color="0.3", linestyle=":", linewidth=1)
    axes.set_title(panel.title, fontsize=10)
    axes.set_xlabel(panel.x_label)
    top = axes.get_ylim()[1]
    axes.set_ylim(0, 100 if top > 30 else top)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="0.92")


def draw(panels: Sequence[Panel], path: Path) -> None:
    """The panels have the same lines, so the first one's legend serves all."""
    figure = Figure(figsize=(1.2 + 2.8 * len(panels), 3), dpi=90, layout="constrained")
    for axes, panel in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels):
        draw_panel(axes, panel)
    figure.axes[0].set_ylabel("%")
    figure.axes[0].legend(frameon=False, fontsize=8)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, metadata={"Software": None})
