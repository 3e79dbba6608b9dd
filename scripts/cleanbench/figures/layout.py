"""Place panels and headings in inches, so that type keeps its size with any number of pipelines.

Labels may reach beyond the figure's edge: `style.save` crops to what is drawn.
"""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cleanbench.figures.style import INK, Style

LINE = 0.14  # inches from one line of text to the next


def panel(figure: Figure, left: float, top: float, width: float, height: float) -> Axes:
    """Add axes, measured in inches from the figure's top left corner."""
    across, down = figure.get_size_inches()
    return figure.add_axes(
        (left / across, 1 - (top + height) / down, width / across, height / down)
    )


def heading(figure: Figure, title: str, note: str, simulated: bool) -> None:
    """Write the title and a note on how to read the figure, upwards from its top edge."""
    across, down = figure.get_size_inches()
    width = max(across, 4.0)
    entries = (
        (textwrap.fill(note, int(width / 0.056)), 7, "normal", "#555555"),
        (wrap(title, int(width / 0.085)), 9, "bold", INK),
        ("Simulated data" if simulated else "", 8, "bold", "#b00020"),
    )
    rise = 0.06
    for text, size, weight, colour in entries:
        if text:
            figure.text(
                0, 1 + rise / down, text, size=size, weight=weight, color=colour, va="bottom"
            )
            rise += n_lines([text]) * size * 1.25 / 72 + 0.04


def name_panel(axes: Axes, name: str, style: Style) -> None:
    """Title a panel with a pipeline's marker and name."""
    width, height = axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi
    axes.plot(
        [0.05 / width],
        [1 + 0.09 / height],
        transform=axes.transAxes,
        clip_on=False,
        **style.marks(5),
    )
    axes.set_title(name, loc="left", x=0.14 / width, y=1, pad=3.5, size=7)


def name_rows(axes: Axes, labels: Sequence[str]) -> None:
    """Name the rows 0, 1, ... from the top down, in place of a vertical axis."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.5, -0.55)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")


def legend_below(
    figure: Figure, handles: Sequence[Artist], labels: Sequence[str], drop: float, **options: Any
) -> None:
    """Add a legend `drop` inches below the figure. `options` are those of `Figure.legend`."""
    legend = figure.legend(
        handles,
        ["placeholder"] * len(handles),  # a legend would drop a name that starts with an underscore
        loc="upper left",
        bbox_to_anchor=(0, -drop / figure.get_figheight()),
        borderaxespad=0,
        **options,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def wrap(name: str, width: int) -> str:
    """Break a name into lines of at most `width` characters, losing none.

    A line ends after a space or an underscore if possible.
    """
    lines = [""]
    for word in re.split(r"(?<=[ _])", name):
        for start in range(0, len(word), width):
            piece = word[start : start + width]
            if len(lines[-1] + piece) > width:
                lines.append("")
            lines[-1] += piece
    return "\n".join(lines)


def shortened(name: str, width: int) -> str:
    """Keep both ends of a long name: a sweep's pipelines differ at the end."""
    half = width // 2
    return name if len(name) <= width else f"{name[: half - 1]}…{name[-half:]}"


def n_lines(texts: Iterable[str]) -> int:
    """Return the number of lines in the tallest text."""
    return max((text.count("\n") + 1 for text in texts), default=1)
