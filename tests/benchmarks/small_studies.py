"""Small studies that together run every rule but `download`, and every step, reader and export.

Each function writes its recordings in a folder, and yields configs to be run there in turn, each
with the rules at which to stop.
"""

from typing import get_args

import mne
import mne_bids
import numpy as np
import pandas as pd

import writing
from cleanbench.recordings.formats import Format
from controls import HALVE
from planting import background, blinks, hiss, raw_of, spread

BLOCKS = ("open_relaxed", "open_tense", "closed_relaxed", "closed_tense")
QUICK = {
    "recordings": "sheet.tsv",
    "line_frequency": 50,
    "preparation": {"prep": {"enabled": False}},
    "known_signals": False,
    "metrics": ["ser"],
    "pipelines": ["filter_only"],
}


def write_subjects(folder, count):
    """Write a minute of each subject, with blinks, muscle, events and four blocks."""
    onsets = np.arange(4, 56, 1.6)
    for number in range(count):
        data = background(60, seed=number) + blinks(np.arange(3, 58, 6.1), 15_000)
        raw = raw_of(data + np.outer(spread("T7"), hiss([(20, 22), (50, 52)], 15_000)))
        events = mne.Annotations(onsets, 0, np.resize(["go", "nogo"], len(onsets)))
        raw.set_annotations(events + mne.Annotations([0, 15, 30, 45], 14.9, BLOCKS))
        raw.save(folder / f"s{number}_eeg.fif")
    rows = [f"s{number}\ts{number}_eeg.fif\n" for number in range(count)]
    (folder / "sheet.tsv").write_text("".join(["subject\tpath\n", *rows]))


def demo(folder):
    """A simulated subject with PREP, ICA, every metric, the twins and the verdict."""
    config = {
        "simulation": {"subjects": 1, "duration": 40},
        "pipelines": ["filter_only", "MWF_wICA_infomax", "SSP"],
        "erp": {},
        "export": {"twins": True},
    }
    yield config, []


def steps(folder):
    """Every step and ICA algorithm. AMICA runs in each step that can ask for it."""

    def ica(algorithm, step="ica"):
        return {"step": step, "algorithm": algorithm, "max_iterations": 5}

    chains = {
        "relax": ["mwf", ica("infomax"), "wica", "cca"],
        "amica": [ica("amica"), "subtract"],
        "targeted": [{"step": "asr", "min_calibration": 10}, ica("picard"), "targeted_wica"],
        "windows": ["bootstrap_cca", {"step": "ratio_cca", "max_ratio": 2}],
        "wavelets": ["trim", "wavelet_bands", "eliminate_trials", ica("amica", "dwt_ica")],
        "erase": [ica("fastica", "erase"), ica("fastica_deflation", "hatband_ica")],
        "erase_amica": [ica("amica", "erase"), ica("amica", "hatband_ica")],
        "ocular": [{"step": "filter", "highpass": 1}, "gross_artifacts", "ocular_ica"],
    }
    pipelines = [
        {"name": name, "steps": [{"step": s} if isinstance(s, str) else s for s in chain]}
        for name, chain in chains.items()
    ]
    pipelines += ["EEGLAB_Delorme", "autoreject_ICA", "EOG_regression", "HAPPE_wavelet", "SOUND"]
    pipelines += [{"name": "zapline", "filter": "none", "steps": [{"step": "zapline"}]}]
    write_subjects(folder, 1)
    (folder / "theirs").mkdir()
    raw = mne.io.read_raw(folder / "s0_eeg.fif", preload=True).filter(0.25, 80, method="iir")
    raw.save(folder / "theirs" / "s0_eeg_clean_raw.fif")
    pipelines += [HALVE, {"name": "theirs", "folder": "theirs"}]
    yield QUICK | {"pipelines": pipelines}, ["tabulate"]


def analyses(folder):
    """Enough subjects for the statistics of metrics, ERPs, movement and band power."""
    write_subjects(folder, 3)
    lower = {"name": "lower", "steps": [{"step": "filter", "highpass": 2}]}
    config = {
        "metrics": ["ser", "arr", "P3_amplitude", "P3_sme"],
        "pipelines": ["filter_only", lower],
        "epochs": {"max_amplitude_uv": None},
        "erp": {
            "conditions": {"go": ["go"], "nogo": ["nogo"]},
            "measures": {"P3": {"conditions": ["go"], "channel": "Pz", "window": [0.3, 0.5]}},
            "contrasts": {"N2": {"conditions": ["nogo", "go"], "window": [0.18, 0.3]}},
        },
        "movement": {"events": {"go": "C3"}, "high_band": [40, 75]},
        "spectra": {
            "conditions": {name: [name] for name in BLOCKS},
            "contrasts": {"eyes": {"conditions": ["closed_relaxed", "open_relaxed"]}},
            "regressions": ["epoch_wise", "condition_wise", "between_subjects", "difference_score"],
            "emg_indices": [[70, 80]],
            "validation": {"scalp_p": 0.3},
            "sources": {"spacing_mm": 25},
        },
        "claims": [{"claim": "SER is small", "rule": "between", "at_most": 99}],
    }
    config["claims"][0] |= {"where": {"metric": "ser"}, "pipelines": ["lower"]}
    yield QUICK | config, []


def formats(folder):
    """Every format and a BIDS file as the runs of two subjects, then an export in each format."""
    files = [writing.written(folder / str(n), name) for n, name in enumerate(writing.WRITERS)]
    place = mne_bids.BIDSPath("a", task="t", datatype="eeg", root=folder / "bids")
    raw = writing.tidy().set_montage("colin27_1005")
    files.append(mne_bids.write_raw_bids(raw, place, allow_preload=True, format="EDF").fpath)
    rows = [f"{'net' if f.suffix == '.mff' else 'cap'}\t{n}\t{f}\n" for n, f in enumerate(files)]
    (folder / "sheet.tsv").write_text("".join(["subject\trun\tpath\n", *rows]))
    config = QUICK | {"screen_faults": False}
    for name in get_args(Format):
        export = {"pipeline": "filter_only", "format": name}
        yield config | {"export": export}, ["tabulate", "export"]


def experiments(folder):
    """The papers' simulations, at their smallest."""
    sizes = {
        "cca": {"epochs": 2, "subjects": 1, "duration": 20},
        "dwt": {"subjects": 1, "duration": 120},
        "erase": {"sets": 2, "duration": 10, "sfreq": 500, "iterations": 2},
    }
    write_subjects(folder, 1)
    yield QUICK | {"experiments": sizes}, [f"summarise_{name}" for name in sizes]


def whole(folder):
    """One job for a whole recording, which starts the workflow again from its environment."""
    write_subjects(folder, 1)
    yield QUICK | {"job_per": "recording", "keep_cleaned": []}, ["tabulate"]


def handover(folder):
    """A sample and the others, their epochs, and then an overruled component."""
    write_subjects(folder, 2)
    ica = {"step": "ica", "algorithm": "fastica", "max_iterations": 5}
    config = QUICK | {
        "known_signals": True,
        "pipelines": [{"name": "ica", "steps": [ica, {"step": "subtract"}]}],
        "sample": ["s0"],
        "export": {"pipeline": "ica", "epochs": True, "other_channels": True},
    }
    yield config, ["list_components"]
    components = pd.read_csv(folder / "results/tables/components.tsv", sep="\t")
    components[:1].assign(overrule="remove").to_csv(folder / "overrule.csv", index=False)
    yield config | {"overrule": "overrule.csv"}, []


def tuning(folder):
    """A search among a few candidates, and the export of what it finds."""
    write_subjects(folder, 1)
    config = {"known_signals": True, "tune": {"budget": 6}, "export": {"pipeline": "tuned"}}
    yield QUICK | config, []


STUDIES = {
    study.__name__: study
    for study in (demo, steps, analyses, formats, experiments, whole, handover, tuning)
}
