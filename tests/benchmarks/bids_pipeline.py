"""MNE-BIDS-Pipeline's ICA preprocessing, against `ICA_subtract`. `speed.py` runs this.

The peer gets a virtual environment of its own under `~/.cache/cleanbench`, with the lock's version
of every package that both sides use. Each side is one child process on one thread, so both pay for
their imports. Writing the BIDS copy is not counted.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import agreement
import mne
import mne_bids
import numpy as np
from mne.datasets import eegbci
from pipelines import ALONE, files_of

from cleanbench.jobs.store import load
from cleanbench.methods.reference import average_reference
from cleanbench.recordings.files import read_samples

VERSION = "1.10.1"
LOCK = Path(__file__).resolve().parents[2] / "envs" / "requirements.txt"
STEPS = ("data_quality", "frequency_filter", "fit_ica", "find_ica_artifacts", "make_epochs")
STEPS += ("apply_ica",)
_BUTTERWORTH = {"method": "iir", "iir_params": {"order": 2, "ftype": "butter", "output": "sos"}}
_ARTIFACTS = ("muscle artifact", "eye blink", "heart beat", "line noise", "channel noise", "other")
CONFIG = {
    "ch_types": ["eeg"],
    "task": "fist",
    "task_is_rest": True,  # so that the ICA is fitted on all the data, and not around events
    "rest_epochs_duration": 4.0,
    "rest_epochs_overlap": 0.0,
    "epochs_tmin": 0.0,
    "epochs_tmax": 4.0 - 1 / 160,
    "baseline": None,
    "l_freq": 0.25,
    "h_freq": None,
    "notch_freq": 60.0,
    "notch_widths": 5.0,  # With its transition band, 57 to 63 Hz.
    "notch_extra_kws": _BUTTERWORTH,
    "bandpass_extra_kws": _BUTTERWORTH,
    "spatial_filter": "ica",
    "ica_algorithm": "extended_infomax",
    "ica_h_freq": 100.0,
    "ica_use_icalabel": True,
    "ica_use_ecg_detection": False,
    "ica_use_eog_detection": False,
    "ica_icalabel_include": ["brain"],
    "ica_exclusion_thresholds": dict.fromkeys(_ARTIFACTS, 0.0),
    "plot_psd_for_runs": [],
    "run_source_estimation": False,
}
# Its reports cannot be turned off, so the time within them is written down.
DRIVER = """
import atexit, contextlib, functools, os, pathlib, time
import onnxruntime
from mne_bids_pipeline import _report

options = onnxruntime.SessionOptions()
options.intra_op_num_threads = options.inter_op_num_threads = 1
onnxruntime.InferenceSession = functools.partial(onnxruntime.InferenceSession, sess_options=options)
open_report, spent = _report._open_report, []

@contextlib.contextmanager
def timed(**keys):
    start = time.process_time()
    with open_report(**keys) as report:
        yield report
    spent.append(time.process_time() - start)

_report._open_report = timed
atexit.register(lambda: pathlib.Path("in_reports.txt").write_text(str(sum(spent))))
from mne_bids_pipeline._main import main
main()
"""
DETAILS = (
    f"MNE-BIDS-Pipeline {VERSION} and `{ALONE}` each ran as one process, imports included, with "
    "the same notch and high-pass, extended infomax and ICLabel. The work differs. Only cleanbench "
    "looks for bad channels, extreme periods and artifacts, and interpolates. Only the peer fits "
    "on epochs of a copy high-passed at 1 Hz, saves epochs too, and draws an HTML report, which "
    "cannot be turned off. It keeps a component whose probability of being brain is 0.3 or more, "
    "and cleanbench one whose most probable class is brain. Its result is scored in our reference."
)


def peers_python():
    """Return the Python of the peer's environment, which is built at first use."""
    folder = Path.home() / ".cache" / "cleanbench" / f"mne-bids-pipeline-{VERSION}"
    python, stamp = folder / "bin" / "python", folder / "built-from"
    if not stamp.exists() or stamp.read_bytes() != LOCK.read_bytes():
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        wanted = [f"mne-bids-pipeline=={VERSION}", "onnxruntime", "--constraint", LOCK]
        command = [python, "-m", "pip", "install", "--quiet", *wanted]
        if subprocess.run(command, stdout=sys.stderr).returncode:
            raise ModuleNotFoundError(f"pip could not install mne-bids-pipeline {VERSION}")
        stamp.write_bytes(LOCK.read_bytes())
    return python


def write_bids(files, root):
    for number, file in enumerate(files, start=1):
        raw = mne.io.read_raw_edf(file, preload=True)
        eegbci.standardize(raw)
        raw.set_montage("colin27_1005").info["line_freq"] = 60
        place = mne_bids.BIDSPath("1", task=CONFIG["task"], run=number, datatype="eeg", root=root)
        mne_bids.write_raw_bids(raw, place, overwrite=True, allow_preload=True, format="EDF")


def child_seconds(command, folder):
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    variables = {name: v for name, v in os.environ.items() if not name.startswith("PYTHON")}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, env=variables | threads, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        raise RuntimeError((done.stdout + done.stderr).decode()[-3000:])
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(files, python, folder):
    """Return our CPU seconds, the peer's, those of its reports, and the scores."""
    script = Path(__file__).resolve().with_name("our_stack.py")
    ours = child_seconds([sys.executable, script, folder / "ours", ALONE, *files], folder)
    write_bids(files, folder / "bids")
    config = CONFIG | {"bids_root": str(folder / "bids"), "deriv_root": str(folder / "theirs")}
    (folder / "config.py").write_text("".join(f"{key} = {config[key]!r}\n" for key in config))
    steps = ",".join(f"preprocessing/{step}" for step in STEPS)
    theirs = child_seconds([python, "-c", DRIVER, "--config=config.py", f"--steps={steps}"], folder)

    prepared = load(folder / "ours" / "prepared.npz")
    recording = prepared.recording
    runs = sorted((folder / "theirs").rglob("*_proc-clean_raw.fif"))
    cleaned = np.hstack([read_samples(file, recording.channels) for file in runs])
    cleaned[recording.good] = average_reference(
        cleaned[recording.good], recording.positions, recording.good
    )
    own = read_samples(folder / "ours" / f"{ALONE}_eeg.fif", recording.channels)
    in_reports = float((folder / "in_reports.txt").read_text())
    return ours, theirs, in_reports, agreement.scores(prepared, own, cleaned)


def rows(data: Path, subjects=(1,), runs=(3, 7, 11)) -> list[dict]:
    chosen = [files_of(data.resolve(), subject, runs) for subject in subjects]
    python, measured = peers_python(), []
    for files in chosen:
        with tempfile.TemporaryDirectory() as folder, mne.use_log_level("ERROR"):
            measured.append(measure(files, python, Path(folder)))
    *times, found = zip(*measured, strict=True)
    ours, theirs, in_reports = map(sum, times)
    row = {"work": f"`{ALONE}` as a process", "target": None, "ours_seconds": ours}
    whole = {"peer_seconds": theirs, "quality": agreement.in_words(found), "details": DETAILS}
    less = {"peer_seconds": theirs - in_reports, "quality": "as above"}
    return [
        row | whole | {"peer": "MNE-BIDS-Pipeline"},
        row | less | {"peer": "MNE-BIDS-Pipeline, less the time in its reports"},
    ]
