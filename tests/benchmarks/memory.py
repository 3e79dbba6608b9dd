"""Memory and time against a recording's length, and every job's peak against what it asked for.

PYTHONPATH=tests ./run python tests/benchmarks/memory.py EDF_FOLDER NEW_FOLDER [MINUTES ...]

The data are six minutes of one eegmmidb subject, 64 channels, brought to 1000 Hz with 1 µV of white
noise, and repeated up to the length, so that an ICA has the same problem at each. There is an event
every 1.2 s. The hour needs 45 GB of disk. After `MWF_wICA_fastICA` with its metrics, twins and ERPs
come the other analyses, and then the other steps, whose ICAs stop after a few iterations.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import mne
import numpy as np
import pandas as pd

from benchmarks.accounts import jobs_of, markdown, run_study
from cleanbench.study.pipelines import built_in

LENGTHS = (1, 6, 60)  # minutes
LIMIT_MB = 6000
CORE = {
    "recordings": "sheet.tsv",
    "line_frequency": 60,
    "preparation": {"extremes": {"spare_blinks": False}},
    "pipelines": ["MWF_wICA_fastICA"],
    "epochs": {"max_amplitude_uv": None},
    "erp": {
        "conditions": {"go": ["go"], "nogo": ["nogo"]},
        "measures": {"P3": {"conditions": ["go"], "channel": "Pz", "window": [0.3, 0.5]}},
        "contrasts": {"N2": {"conditions": ["nogo", "go"], "window": [0.18, 0.3]}},
    },
}
ANALYSES = {
    "movement": {"events": {"go": "C3"}, "high_band": [40, 75]},
    "spectra": {"conditions": {"all": ["block"]}},
    "export": {"pipeline": "MWF_wICA_fastICA", "twins": True},
}
CHANGED = {step: {"max_iterations": 3} for step in ("ica", "dwt_ica", "erase", "hatband_ica")}
# So that these steps take the shortest recording, and signals as large as this subject's.
CHANGED |= {"asr": {"min_calibration": 10}, "gross_artifacts": {"max_variance_uv2": 1e5}}
OTHERS = ("ASR_ICA_subtract", "targeted_wICA", "MWF_wICA_CCA", "MWF_wICA_AMICA", "bootstrap_CCA")
OTHERS += ("ratio_CCA", "DWT_ICA", "ERASE", "hatband_ICA", "ocular_ICA")


def other_steps():
    def brief(step):
        return step | CHANGED.get(step["step"], {})

    mine = {"name": "mine", "steps": [{"step": "python", "function": "mine.py:halve"}]}
    pipelines = [{"name": f"{n}_", "steps": list(map(brief, built_in()[n]))} for n in OTHERS]
    return {"pipelines": [*pipelines, mine], "known_signals": False, "metrics": ["ser"], "erp": {}}


def six_minutes(data):
    files = [next(data.rglob(f"S001R{run:02d}.edf")) for run in (3, 7, 11)]
    runs = [mne.io.read_raw(file, preload=True, verbose="ERROR").crop(0, 120) for file in files]
    samples = np.hstack([run.resample(1000).get_data(stop=120_000) for run in runs])
    samples += 1e-6 * np.random.default_rng(0).standard_normal(samples.shape)
    return mne.io.RawArray(samples, runs[0].info, verbose="ERROR")


def write_study(folder, raw, minutes):
    samples = np.tile(raw.get_data(), -(-minutes // 6))[:, : minutes * 60_000]
    long = mne.io.RawArray(samples, raw.info, verbose="ERROR")
    onsets = np.arange(2, minutes * 60 - 3, 1.2)
    events = mne.Annotations(onsets, 0, np.resize(["go", "nogo"], len(onsets)))
    long.set_annotations(events + mne.Annotations(0, minutes * 60 - 1, "block"))
    long.save(folder / "a_eeg.fif", verbose="ERROR")
    (folder / "sheet.tsv").write_text("subject\tpath\na\ta_eeg.fif\n")
    (folder / "mine.py").write_text("def halve(raw): return raw.apply_function(lambda x: x / 2)\n")


def measure(folder, raw, minutes):
    """Return the jobs of the three runs. Each run's logs are its own."""
    folder.mkdir(parents=True)
    write_study(folder, raw, minutes)
    runs = []
    for name, more in {"core": {}, "analyses": ANALYSES, "steps": other_steps()}.items():
        run_study(folder, CORE | more)
        status = pd.read_csv(folder / "results" / "tables" / "status.tsv", sep="\t")
        for row in status.query("status != 'ok'").itertuples():
            print(f"At {minutes} minutes, {row.pipeline} was not run to its end: {row.reason}")
        runs.append(jobs_of(folder / "results").assign(run=name, length=minutes))
        runs[-1].to_csv(folder / f"{name}.tsv", sep="\t", index=False)
        shutil.rmtree(folder / "results" / "logs")
    shutil.rmtree(folder / "results")
    return pd.concat(runs)


def summary(jobs):
    core = jobs[(jobs["run"] == "core") & jobs["job"].str.contains("/")].groupby("length")
    scaling = [("minutes", "largest job, MB", "CPU of the recording's jobs, s")]
    scaling += [(n, f"{one['used'].max():.0f}", f"{one['cpu'].sum():.0f}") for n, one in core]
    jobs = jobs.assign(share=jobs["used"] / jobs["asked"]).sort_values("share")
    nearest = jobs.groupby(["rule", "length"]).last()
    cells = nearest.apply(lambda job: f"{job['used']:.0f} of {job['asked']:.0f}", axis=1).unstack()
    rules = [("rule", *(f"{n} min" for n in cells)), *cells.itertuples()]
    over, late = jobs.query("share > 1"), jobs.query("cpu > 60 * minutes")
    fits = "under" if core["used"].max().max() < LIMIT_MB else "NOT under"
    return (
        f"{markdown(scaling)}\n\nThe largest of these jobs is {fits} {LIMIT_MB} MB.\n\n"
        f"MB used of MB asked for, by the job of each rule that came nearest:\n\n{markdown(rules)}"
        f"\n\nOf {len(jobs)} jobs, {len(over)} used more memory than they asked for, and "
        f"{len(late)} more time. {' '.join(pd.concat([over, late])['job'])}"
    )


def measured(data, folder, lengths):
    raw = six_minutes(data)
    return summary(pd.concat([measure(folder / str(n), raw, n) for n in lengths]))


def report(data):
    with tempfile.TemporaryDirectory() as folder:
        return measured(data, Path(folder), LENGTHS)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("minutes", type=int, nargs="*", default=LENGTHS)
    given = parser.parse_args()
    print(measured(given.data, given.folder.resolve(), given.minutes))
