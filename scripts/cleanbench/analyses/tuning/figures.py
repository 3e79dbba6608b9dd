"""What a search tried, how its leaders fared on more subjects, and which settings mattered."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.jobs import JudgeTuningJob
from cleanbench.figures.layout import heading, legend_below, name_rows, panel, shortened
from cleanbench.figures.look import full_title
from cleanbench.figures.style import INK, house_style, save
from cleanbench.report.words import counted
from cleanbench.study.locations import file_stem

_REMOVALS = {
    "subtract": "#0072b2",
    "wica": "#d55e00",
    "targeted_wica": "#009e73",
    "none": "#e69f00",
}
_LISTED, _FAINT = "#666666", "#b3b3b3"
_NULL = {"fit_highpass": "null (on the data)", "min_probability": "null (likeliest class)"}
_ROW = 0.135  # inches
_LOWEST_SHOWN = -3.0  # dB, unless the chosen candidate lies lower


def draw_tuning(
    folder: Path, tables: dict[str, pd.DataFrame], job: JudgeTuningJob
) -> list[dict[str, str]]:
    """Save each task's figures, and return what each figure is."""
    folder.mkdir(parents=True, exist_ok=True)
    drawn = []
    for search, found in zip(job.searches, tables["tuning"].to_dict("records"), strict=True):
        task, simulated = search.task, search.roster.simulated
        tried, settings = (
            tables[name][tables[name]["task"] == task]
            for name in ("tuning_candidates", "tuning_settings")
        )
        figures = {}
        if tried["improvement"].notna().any():
            title = full_title("What the search tried, and how its leaders fared", task)
            figures["search"] = title, search_figure(tried, found, title, simulated)
        if settings["pairs"].any():
            title = full_title("Which settings mattered", task)
            figures["settings"] = (
                title,
                settings_figure(settings, int(tried["n"].min()), title, simulated),
            )
        for kind, (title, figure) in figures.items():
            save(figure, folder, stem := kind + f"_{file_stem(task)}" * bool(task))
            caption = f"{title}."
            drawn.append(
                {"kind": "tuning", "stem": stem, "caption": caption, "task": task, "metric": ""}
            )
    return drawn


@house_style()
def search_figure(
    tried: pd.DataFrame, found: dict[Any, Any], title: str, simulated: bool
) -> Figure:
    """Draw one task's rows of `tuning_candidates.tsv`, with its row of `tuning.tsv`."""
    figure, first = Figure(figsize=(7.4, 2.9)), tried[tried["n"] == tried["n"].min()]
    _trade_off(panel(figure, 0, 0.05, 3.9, 2.85), first)
    _course(panel(figure, 4.7, 0.05, 2.7, 2.85), tried, found)
    used = [name for name in _REMOVALS if (first["removal"] == name).any()]
    handles = [_mark(_REMOVALS[name], "o", True) for name in used]
    handles += [_mark(_LISTED, "s", True), _mark(INK, "o", False), _mark(INK, "o", False, 11)]
    labels = ["no ICA" if name == "none" else name for name in used]
    labels += ["listed pipeline", "fails the guard", "chosen"]
    legend_below(
        figure, handles, labels, 0.55, ncols=len(labels), handletextpad=0.2, columnspacing=1.2
    )
    note = (
        f"Left: every candidate on the first {counted(int(first['n'].min()), 'subject')}. The "
        "top left is best. Right: each line is a candidate, and the poorest are cut off. The "
        "chosen one, in black, is the best that passes the guard with room to spare. The choice "
        "itself inflates these values. Only a value on held-out subjects is a fair estimate."
    )
    heading(figure, title, note, simulated)
    return figure


def _mark(colour: str, marker: str, filled: bool, size: float = 4.5) -> Line2D:
    face = colour if filled else "none"
    return Line2D([], [], ls="", marker=marker, ms=size, mec=colour, mfc=face, mew=0.8)


def _put(axes: Axes, x: float, y: float, mark: Line2D) -> None:
    mark.set(data=([x], [y]), zorder=3)
    axes.add_line(mark)


def _trade_off(axes: Axes, rows: pd.DataFrame) -> None:
    for row in rows.dropna(subset=["disturbance_left", "brain_kept"]).to_dict("records"):
        place = 100 * row["disturbance_left"], 100 * row["brain_kept"]
        is_listed = pd.isna(row["candidate"])
        colour, marker = (_LISTED, "s") if is_listed else (_REMOVALS[row["removal"]], "o")
        _put(axes, *place, _mark(colour, marker, row["eligible"]))
        if row["chosen"]:
            _put(axes, *place, _mark(INK, "o", False, 11))
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_locator(NullLocator())
    axes.autoscale_view()
    low, high = axes.get_xlim()
    is_wide = high > 3 * low
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5, 7)) if is_wide else MaxNLocator(6))
    axes.set_xlim(low, high)
    axes.set(
        xlabel="Artifact and noise left in the result (% of no cleaning)",
        ylabel="Brain signal kept (%)",
    )
    axes.grid()


def _course(axes: Axes, tried: pd.DataFrame, found: dict[Any, Any]) -> None:
    sizes, is_listed = sorted(set(tried["n"])), tried["candidate"].isna()
    best = tried[is_listed & tried["eligible"].astype(bool) & (tried["improvement"] == 0)]
    against, tried = best.groupby("n")["pipeline"].first(), tried[~is_listed]
    for _, rows in tried.groupby("candidate"):
        places, chosen = [sizes.index(n) for n in rows["n"]], rows["chosen"].any()
        colour, width = (INK, 1.2) if chosen else (_FAINT, 0.5)
        axes.plot(places, rows["improvement"], color=colour, lw=width, zorder=2 + 2 * chosen)
        for place, row in zip(places, rows.to_dict("records"), strict=True):
            mark = _mark(_REMOVALS[row["removal"]], "o", row["eligible"], 3.5)
            _put(axes, place, row["improvement"], mark)
    labels = [(f"{'first' if n < sizes[-1] else 'all'} {n}", against.get(n)) for n in sizes]
    ends = [0, *tried.loc[tried["chosen"], "improvement"]]
    if np.isfinite(middle := found["improvement"]):
        ends += (interval := [found["improvement_low"], found["improvement_high"]])
        axes.plot([len(sizes)] * 2, interval, color=INK, lw=1.2)
        _put(axes, len(sizes), middle, _mark(INK, "o", found["outcome"] != outcomes.FAILS, 6))
        labels.append((f"{found['n_tested']} held out", found["against"]))
    shown = np.array([*ends, *tried["improvement"].clip(lower=_LOWEST_SHOWN)], float)
    low, high = np.nanmin(shown), np.nanmax(shown)
    room = max(0.06 * (high - low), 0.05)
    axes.axhline(0, color=INK, lw=0.6, ls="--")
    texts = [f"{who}\n{shortened(other or 'no cleaning', 16)}" for who, other in labels]
    axes.set_xticks(range(len(labels)), texts, size=6)
    axes.set(
        xlim=(-0.4, len(labels) - 0.6),
        ylim=(low - room, high + room),
        xlabel="Subjects, and the best listed pipeline",
        ylabel="Improvement in expected error (dB)",
    )
    axes.grid(axis="y")


@house_style()
def settings_figure(settings: pd.DataFrame, n: int, title: str, simulated: bool) -> Figure:
    """Draw one task's rows of `tuning_settings.tsv`, which come from `n` subjects."""
    labels, places, heads = list[str](), list[int](), list[int]()
    for name, rows in settings.groupby("setting", sort=False):
        heads.append(len(labels))
        labels.append(str(name))
        places += range(len(labels), len(labels) + len(rows))
        options = (_NULL.get(str(name), one) if one == "null" else one for one in rows["option"])
        labels += [shortened(one, 44) for one in options]
    compared = settings.assign(place=places).dropna(subset="improvement")
    firsts, height = compared.groupby("setting")["place"].first(), _ROW * len(labels)
    figure = Figure(figsize=(7.4, height + 0.05))
    panels = [
        (2.3, settings["improvement"], "Improvement in expected error (dB)"),
        (4.6, 100 * settings["kept_change"], "Change in brain signal kept (points)"),
    ]
    for left, values, label in panels:
        axes = panel(figure, left, 0.05, 2.0, height)
        name_rows(axes, labels if left == panels[0][0] else [""] * len(labels))
        axes.barh(places, values, 0.7, color=np.where(values >= 0, "#0072b2", "#d55e00"), lw=0)
        axes.axvline(0, color=INK, lw=0.6)
        axes.plot([0] * len(firsts), firsts, "o", color=INK, ms=3)
        axes.set_xlabel(label)
        for row, text in enumerate(axes.get_yticklabels()):
            text.set(size=7, weight="bold" if row in heads else "normal")
    for place, row in zip(places, settings.to_dict("records"), strict=True):
        count = f"{row['passed']} of {row['tried']}" if row["tried"] else "not tried"
        axes.text(
            1.4, place, count, transform=axes.get_yaxis_transform(), ha="right", va="center", size=7
        )
    note = (
        "Each bar compares a value with the one that has a dot. It comes from the pairs of "
        f"candidates that differ in this setting alone, on the first {counted(n, 'subject')}; "
        "without such pairs there is none. On the right is how many of the candidates with that "
        "value pass the guard. This describes the search, and is no test."
    )
    heading(figure, title, note, simulated)
    return figure
