"""Read positions as they are given: in a table, in a file of MNE's kinds, or in a Raw."""

import json
import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import mne
import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.errors import RecordingError
from cleanbench.recordings.columns import number_in, read_columns
from cleanbench.recordings.companions import coordsystem_beside
from cleanbench.recordings.derivations import derivations
from cleanbench.recordings.montages import load_montage
from cleanbench.recordings.names import OLD_NAMES, key
from cleanbench.recordings.statements import Layout
from cleanbench.spreadsheets import unescape_formula

LANDMARKS = {
    "nasion": ("nasion", "nas", "nz", "fidnz"),
    "lpa": ("lpa", "fidt9", "lhj", "left ear"),
    "rpa": ("rpa", "fidt10", "rhj", "right ear"),
}
_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
# The axes of the systems that BIDS names
_SYSTEMS = {
    "ALS": r"ctf|4dbti|kityokogawa|eeglab(-hj)?|als",
    "RAS": r"captrak|(elekta)?neuromag.*|chietiitab|acpc|scanras|fsaverage.*|mni.*|talairach|ras",
}
_WITH_FIXED_AXES = (".loc", ".locs", ".eloc", ".txt", ".elp", ".bvef", ".csd")  # They give angles.
_NAME_COLUMNS = ("name", "label", "labels", "ch_name", "channel", "electrode")


def layout_of(raw: mne.io.BaseRaw) -> Layout:
    """Return the positions and fiducials in `raw`, with no claim about their axes."""
    places = {channel["ch_name"]: channel["loc"][:3].copy() for channel in raw.info["chs"]}
    cardinal = mne.io.constants.FIFF.FIFFV_POINT_CARDINAL
    points = {one["ident"]: one["r"] for one in raw.info["dig"] or () if one["kind"] == cardinal}
    named = {name: points.get(ident) for name, ident in (("lpa", 1), ("nasion", 2), ("rpa", 3))}
    return Layout("", places, fiducials=_fiducials(named))


def by_key(layout: Layout) -> dict[str, tuple[str, FloatArray]]:
    """Return each placed electrode's tidy name and position, under that name's key and its own."""
    # A layout that has both T3 and T7 should give T7, so old names go in first.
    names = sorted(layout.places, key=lambda name: name.casefold() not in OLD_NAMES)
    names = [name for name in names if is_placed(layout.places[name])]
    tidy = [found.electrode for found in derivations(names)] if layout.source else names
    entries = [(old, (new, layout.places[old])) for old, new in zip(names, tidy, strict=True)]
    return {key(entry[0]): entry for _, entry in entries} | {key(old): e for old, e in entries}


def is_placed(place: FloatArray) -> bool:
    """Tell a position from the NaN or the zeros that stand for none."""
    return bool(np.isfinite(place).all() and place.any())


def montage_layout(name: str) -> Layout:
    """Return one of MNE's montages, or the one in a file: the key `montage`."""
    path = Path(name)
    return _montage_layout(name, path.stat().st_mtime_ns if path.is_file() else None)


@lru_cache(maxsize=32)
def _montage_layout(name: str, changed: int | None) -> Layout:
    path = Path(name)
    if (
        changed is not None
        and path.suffix.lower() in (".tsv", ".csv")
        and read_columns(path, "xyz")
    ):
        return table_layout(path, coordsystem_beside(path))
    montage = load_montage(name)
    is_marked = _fiducials(montage.get_positions()) is not None
    with warnings.catch_warnings(action="ignore"), mne.use_log_level("CRITICAL"):
        points = mne.channels.transform_to_head(montage).get_positions()
    if changed is None:
        return Layout("", points["ch_pos"], "RAS", _fiducials(points))
    axes = "RAS" if is_marked or path.suffix in _WITH_FIXED_AXES else ""
    fiducials = _fiducials(points if is_marked else points["ch_pos"])
    return Layout(path.name, points["ch_pos"], axes, fiducials, is_in_metres=False)


def table_layout(table: Path, system: Path | None) -> Layout:
    """Return a table of names with x, y and z, on the axes that a BIDS coordsystem.json states."""
    places = _places(table)
    layout = Layout(table.name, places, fiducials=_fiducials(places), is_in_metres=False)
    if system is None:
        return layout
    try:
        return _in_system(layout, json.loads(system.read_text(encoding="utf-8-sig")))
    except (ValueError, AttributeError, TypeError) as error:
        raise RecordingError(
            f"{system.name} cannot be read ({type(error).__name__}). Correct its JSON."
        ) from None


def _places(table: Path) -> dict[str, FloatArray]:
    columns = read_columns(table, "xyz")
    named = [
        name for name in (*_NAME_COLUMNS, *columns) if name in columns and name not in {*"xyz"}
    ]
    if not named:
        raise RecordingError(f"{table.name} lacks a header with name, x, y and z. Add one.")
    places: dict[str, FloatArray] = {}
    for name, *cells in zip(*(columns[column] for column in (named[0], *"xyz")), strict=True):
        if not (name := unescape_formula(name)):
            continue
        try:
            place = np.array([number_in(cell) for cell in cells])
        except ValueError:
            raise RecordingError(
                f"In {table.name}, the position of `{name[:20]}` is not three numbers. Correct it."
            ) from None
        if not np.array_equal(places.setdefault(name, place), place, equal_nan=True):
            raise RecordingError(f"{table.name} gives `{name[:20]}` two positions. Remove one.")
    return places


def _in_system(layout: Layout, stated: dict[str, Any]) -> Layout:
    system, unit = stated.get("EEGCoordinateSystem", ""), stated.get("EEGCoordinateUnits")
    axes = [axes for axes, names in _SYSTEMS.items() if re.fullmatch(names, system.lower())]
    described = stated.get("EEGCoordinateSystemDescription", "")
    if not axes and len(told := set(re.findall(r"\b(RAS|ALS|LPS)\b", described))) == 1:
        axes = list(told)
    scale = _METRES.get(str(unit), 1.0)
    fiducials = None if layout.fiducials is None else scale * layout.fiducials
    for kind in ("AnatomicalLandmark", "Fiducials"):
        points = _fiducials(stated.get(f"{kind}Coordinates") or {})
        if points is not None and stated.get(f"{kind}CoordinateSystem", system) == system:
            fiducials = points * _METRES.get(stated.get(f"{kind}CoordinateUnits", ""), scale)
            break
    places = {name: scale * place for name, place in layout.places.items()}
    return replace(
        layout, places=places, axes="".join(axes), fiducials=fiducials, is_in_metres=unit in _METRES
    )


def _fiducials(points: Mapping[str, Any]) -> FloatArray | None:
    """Return the three landmarks among named points, if all are there."""
    held = {name.casefold(): point for name, point in points.items() if np.shape(point) == (3,)}
    found = [next((held[n] for n in names if n in held), None) for names in LANDMARKS.values()]
    if any(point is None for point in found):
        return None
    three = np.array(found, dtype=float)
    return three if np.isfinite(three).all() and np.cross(*(three[1:] - three[0])).any() else None
