"""The verdict at a glance: brain kept against artifact left, and the ranking with its costs."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from cleanbench.figures.layout import heading, name_rows, panel, shortened
from cleanbench.figures.style import INK, Style, house_style

_GUARD = "#e3f1e8"
_FAILED = "#8a8a8a"
_LONGEST_NAME = 26
_KEY_DROP = 0.44  # inches
_ROW = 0.12  # inches
_PARTS = {
    "error_distortion": ("distortion", "#d55e00"),
    "error_confound": ("artifact that follows the design", "#e6b800"),
    "error_noise": ("noise", "#8fb8d6"),
}
_LONGEST_BAR = 2.0  # times the largest error of those that pass the guard, or that of no cleaning
_KEY = (
    "Left: the green band is about the share kept that the guard allows. Right: the error for {}, "
    "split by its causes; the dashed line is no cleaning. Numbers are ranks, and grey pipelines "
    "fail the guard. Times are CPU seconds per recording."
)


@house_style()
def trade_off(
    verdict: pd.DataFrame,
    guard: tuple[float, float],
    styles: Mapping[str, Style],
    title: str,
    simulated: bool,
) -> Figure:
    """Draw one task's rows of `verdict.tsv`, which also have the column `cpu_seconds`."""
    rows = verdict[verdict["rank"].notna()]
    labels = [
        f"{rank:.0f}. {shortened(name, _LONGEST_NAME)}"
        for rank, name in zip(rows["rank"], rows["pipeline"], strict=True)
    ]
    height = max(2.4, _ROW * len(rows))
    figure = Figure(figsize=(7.4, height + 0.05))
    _scatter(panel(figure, 0, 0.05, 3.1, height), rows, guard, styles)
    _ranking(panel(figure, 5.2, 0.05, 1.8, min(height, 0.32 * len(rows))), rows, labels, styles)
    count = int(rows["for_subjects"].max())
    heading(figure, title, _KEY.format(f"{count} subject{'s' * (count != 1)}"), simulated)
    return figure


def _scatter(
    axes: Axes, rows: pd.DataFrame, guard: tuple[float, float], styles: Mapping[str, Style]
) -> None:
    rows = rows.dropna(subset=["artifact_left", "brain_kept"])
    places = 100 * rows[["artifact_left", "brain_kept"]].to_numpy(float)
    axes.axhspan(100 * guard[0], 100 * guard[1], color=_GUARD, lw=0)
    lowest = min(places[:, 1].min(initial=100), 100 * guard[0]) - 6
    axes.set(
        xlim=(-4, places[:, 0].max(initial=100) + 7),
        ylim=(lowest, places[:, 1].max(initial=100) + 8),
        xlabel="Planted artifact left (% of that after no cleaning)",
        ylabel="Brain signal kept (%)",
    )
    axes.grid()
    points = axes.transData.transform(places) * 72 / axes.figure.dpi
    taken = list(points)
    ring = np.array([(np.cos(a), np.sin(a)) for a in np.pi / 4 + np.arange(8) * np.pi / 4])
    offsets = np.vstack([8 * ring, 15 * ring, 22 * ring])
    for place, point, row in zip(places, points, rows.to_dict("records"), strict=True):
        axes.plot(
            *place, ls="", zorder=3, label=row["pipeline"], **styles[row["pipeline"]].marks(6)
        )
        if row["recommended"]:
            axes.plot(*place, "o", ms=12, mfc="none", mec=INK, mew=0.8)
        # The nearest place that is clear of every marker and of the numbers so far.
        room = np.linalg.norm((point + offsets)[:, None] - np.array(taken), axis=-1).min(axis=1)
        offset = offsets[np.minimum(room, 7.9).argmax()]
        taken.append(point + offset)
        leader = {"arrowstyle": "-", "lw": 0.3, "color": _FAILED, "shrinkA": 0, "shrinkB": 3}
        axes.annotate(
            f"{row['rank']:.0f}",
            place,
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            size=6.5,
            color=INK if row["eligible"] else _FAILED,
            bbox={"pad": 0, "fc": "none", "ec": "none"},
            arrowprops=leader if np.hypot(*offset) > 9 else None,
        )


def _ranking(
    axes: Axes, rows: pd.DataFrame, labels: list[str], styles: Mapping[str, Style]
) -> None:
    name_rows(axes, labels)
    axes.tick_params(axis="y", pad=12)
    axes.set_xlabel("Expected error (% of the signal)")
    axes.legend(
        handles=[Patch(color=colour, label=name) for name, colour in _PARTS.values()],
        loc="upper right",
        bbox_to_anchor=(1.24, -_KEY_DROP * axes.figure.dpi / axes.bbox.height),
        ncols=len(_PARTS),
        handlelength=1,
        columnspacing=1,
        borderpad=0,
        borderaxespad=0,
    )
    uncleaned = 100 * rows["error_uncleaned"].max()
    axes.axvline(uncleaned, color=INK, lw=0.6, ls="--", zorder=3)
    errors = 100 * rows["expected_error"]
    sound = max([uncleaned, *errors[rows["eligible"].astype(bool)]])
    end = 1.06 * max(min(errors.fillna(0).max(), _LONGEST_BAR * sound), sound)
    axes.set_xlim(0, end)
    beside = axes.get_yaxis_transform()
    for index, (row, label) in enumerate(
        zip(rows.to_dict("records"), axes.get_yticklabels(), strict=True)
    ):
        colour = INK if row["eligible"] else _FAILED
        label.set(color=colour, size=7, weight="bold" if row["recommended"] else "normal")
        squares = np.array([row[part] for part in _PARTS]) ** 2
        widths = 100 * squares / row["expected_error"]
        if np.isfinite(widths).all():
            colours, faded = [colour for _, colour in _PARTS.values()], not row["eligible"]
            lefts = np.cumsum(widths) - widths
            axes.barh(index, widths, 0.62, lefts, color=colours, alpha=1 - 0.5 * faded, lw=0)
            if widths.sum() > end:
                axes.text(end, index, f"{widths.sum():.0f} →", ha="right", va="center", size=6)
        marker = styles[row["pipeline"]].marks(4.5)
        axes.plot(-0.045, index, ls="", transform=beside, clip_on=False, **marker)
        seconds = "–" if np.isnan(row["cpu_seconds"]) else f"{row['cpu_seconds']:.0f} s"
        axes.text(
            1.24, index, seconds, transform=beside, ha="right", va="center", size=7, color=colour
        )
