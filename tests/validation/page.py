"""The page that the studies write into, and the tables and figures that they put there."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from .plots import Panel, draw
from .runner import Rates, StudyError


class Page:
    """A Markdown file with a pair of markers for each study. The prose around them is kept."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def put(self, name: str, *blocks: str) -> None:
        begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
        before, _, rest = self.path.read_text(encoding="utf-8").partition(begin)
        _, found, after = rest.partition(end)
        if not found:
            raise StudyError(f"{self.path} needs the lines {begin} and {end}")
        text = "\n\n".join([before + begin, *blocks, end + after])
        self.path.write_text(text, encoding="utf-8")

    def figure(self, name: str, description: str, panels: Sequence[Panel]) -> str:
        """Draws the panels side by side, and gives the Markdown that shows them."""
        image = f"images/validation-{name}.png"
        draw(panels, self.path.parent / image)
        return f"![{description}]({image})"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def decimal(value: float, places: int) -> str:
    return "–" if math.isnan(value) else f"{value:z.{places}f}".replace("-", "−")


def percent(share: float, places: int = 1) -> str:
    return decimal(100 * share, places)


def with_interval(rates: Rates) -> str:
    return f"{percent(rates.rejection)} ({percent(rates.lower)}–{percent(rates.upper)})"
