"""The RELAX paper's pipelines as a careful user would write them with today's libraries.

MNE reads, filters, fits the ICA, interpolates and saves; pyprep finds noisy channels, mne-icalabel
labels components, and PyWavelets transforms them. The Wiener filter and the CCA are the textbook
ones. The settings are cleanbench's defaults, and every solver stops by its library's default.

No library has RELAX's rules for electrodes and extreme periods, or its artifact masks. Those come
from cleanbench, so they cost both sides the same.
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import mne
import numpy as np
import pywt
from mne.datasets import eegbci
from mne.preprocessing import ICA
from mne_icalabel.iclabel import iclabel_label_components
from pyprep import NoisyChannels
from scipy import linalg, signal

from cleanbench.preparation.drift import drift_mask
from cleanbench.preparation.eye_movements import eye_movement_mask
from cleanbench.preparation.marks import Prepared
from cleanbench.preparation.masks import padded
from cleanbench.preparation.prepare import prepare
from cleanbench.preparation.settings import Preparation
from cleanbench.recordings.recording import Recording

NOTCH, HIGHPASS = (57.0, 63.0), 0.25  # Hz. At 160 Hz, the low-pass at 80 has nothing to remove.
EDGE = 2.7  # seconds in which the high-pass settles
DELAY, WAVELET, LEVELS, SEED = 8, "coif5", 5, 0
CLASSES = ("brain", "muscle", "eye", "heart", "line_noise", "channel_noise", "other")


@dataclass
class Work:
    """One recording on its way through one pipeline."""

    files: list
    seed: int = SEED  # of the ICA
    raw: mne.io.BaseRaw = None
    prepared: Prepared = None  # for its runs and its masks
    is_referenced: bool = False
    ica: ICA = None
    labels: np.ndarray = None

    @property
    def good(self):
        return mne.pick_types(self.raw.info, eeg=True, exclude="bads")

    @property
    def usable(self):
        return ~self.prepared.marks.ignored

    def data(self):
        return self.raw.get_data(self.good)

    def subtract(self, artifact):
        self.raw.apply_function(lambda data: data - artifact, self.good, channel_wise=False)


def butterworth(raw, low, high):
    design = {"order": 2, "ftype": "butter", "output": "sos"}
    return raw.filter(low, high, method="iir", iir_params=design, skip_by_annotation="edge")


def read_run(file):
    raw = mne.io.read_raw_edf(file, preload=True)
    eegbci.standardize(raw)
    butterworth(butterworth(raw, NOTCH[1], NOTCH[0]), HIGHPASS, None)
    raw.annotations.append([0, raw.duration - EDGE], EDGE, "BAD_edge")
    return raw


def prepared(work):
    """Read and filter the runs, reject channels and periods, and mark the artifacts."""
    runs = [read_run(file) for file in work.files]
    ends = np.cumsum([0, *(run.n_times for run in runs)]).tolist()
    raw = mne.concatenate_raws(runs).set_montage("colin27_1005")
    raw.reorder_channels(sorted(raw.ch_names, key=str.casefold))
    # pyprep and ICLabel both take the origin for the centre of the head.
    centre = mne.bem.fit_sphere_to_headshape(raw.info, dig_kinds="eeg", units="m")[1]
    positions = np.array([channel["loc"][:3] for channel in raw.info["chs"]]) - centre
    places = dict(zip(raw.ch_names, positions, strict=True))
    raw.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))

    finder = NoisyChannels(raw, do_detrend=False, random_state=SEED, reject_by_annotation="omit")
    finder.find_bad_by_deviation()
    finder.find_bad_by_hfnoise()
    finder.find_bad_by_correlation()
    finder.find_bad_by_ransac()

    sfreq, names = raw.info["sfreq"], tuple(raw.ch_names)
    recording = Recording(raw.get_data(), sfreq, names, positions, (*pairwise(ends),), notch=NOTCH)
    rules = Preparation(edge=EDGE, prep={"enabled": False}, extremes={"spare_blinks": False})
    work.prepared = prepare(recording.with_rejected(finder.get_bads(), "PREP"), rules, SEED)
    raw.info["bads"] = list(work.prepared.recording.rejected)
    for mark in work.prepared.recording.annotations:
        if mark.label == "BAD_extreme":
            raw.annotations.append(mark.onset, mark.duration, mark.label)
    work.raw = raw


def mwf(work):
    """RELAX's three rounds. One runs if over 5% is marked; rarer blinks join the next."""
    marks, rules = work.prepared.marks, work.prepared.settings

    def run_round(marked, seconds):
        runs, length = work.prepared.recording.runs, round(seconds * work.raw.info["sfreq"])
        mask = padded(marked, marks.ignored, runs, length)
        if mask.share > 0.05:
            work.subtract(wiener_estimate(work.data(), mask, runs))
        return mask.share > 0.05

    run_round(marks.muscle, rules.padding.others)
    are_blinks_done = run_round(marks.blinks, rules.padding.blinks)
    now = replace(work.prepared.recording, data=work.raw.get_data())
    marked = eye_movement_mask(now, rules.eye_movements, marks.absent)
    marked = marked | drift_mask(now, marks.grid, rules.drift)
    run_round(marked if are_blinks_done else marked | marks.blinks, rules.padding.others)


def wiener_estimate(data, mask, runs):
    """Stack every lag, and solve the generalised eigenproblem of the two covariances."""
    data = data - data[:, mask.artifact | mask.clean].mean(axis=1, keepdims=True)
    stacked = np.vstack([np.roll(data, -lag, axis=1) for lag in range(-DELAY, DELAY + 1)])
    whole = np.zeros(data.shape[1], dtype=bool)
    for start, stop in runs:
        whole[start + DELAY : stop - DELAY] = True
    artifact, clean = (np.cov(stacked[:, chosen & whole]) for chosen in (mask.artifact, mask.clean))
    values, vectors = linalg.eigh(artifact, clean)
    zero_lag = slice(DELAY * len(data), (DELAY + 1) * len(data))
    weights = (vectors * np.maximum(1 - 1 / values, 0)) @ (vectors.T @ clean[:, zero_lag])
    return (weights.T @ stacked) * whole


def reference(work):
    """RELAX's average counts the interpolated channels, and the old reference as zeros."""
    if not work.is_referenced:
        full = work.raw.copy().interpolate_bads(origin=(0, 0, 0)).get_data()
        work.subtract(full.sum(axis=0) / (len(full) + 1))
        work.is_referenced = True


def ica(work, method):
    reference(work)
    kept = work.data()[:, work.usable]
    rank = int(np.linalg.matrix_rank(np.cov(kept), rtol=1e-12, hermitian=True))
    extended = {"extended": True} if method == "infomax" else None
    fitted = ICA(rank, method=method, fit_params=extended, rng=work.seed)
    fitted.fit(work.raw, work.good)
    # ICLabel learnt from EEGLAB's scale, in which each map has an RMS of 1.
    maps = fitted.get_components()
    scale = np.sqrt((maps**2).mean(axis=0))
    fitted.unmixing_matrix_ *= scale[:, None]
    fitted.mixing_matrix_ /= scale
    seen = mne.io.RawArray(kept, mne.pick_info(work.raw.info, work.good))
    best = iclabel_label_components(seen, fitted, backend="onnx").argmax(axis=1)
    work.ica, work.labels = fitted, np.array(CLASSES)[best]


def subtract(work):
    work.ica.apply(work.raw, exclude=np.flatnonzero(work.labels != "brain"))


def wica(work, classes=CLASSES[1:]):
    chosen = np.isin(work.labels, classes)
    sources = work.ica.get_sources(work.raw).get_data()[chosen]
    artifacts = np.zeros_like(sources)
    for source, artifact in zip(sources, artifacts, strict=True):
        usable = whole_blocks(source[work.usable])
        noise = np.median(np.abs(pywt.dwt(usable, "haar")[1])) / 0.6745
        limit = noise * np.sqrt(2 * np.log(len(usable)))
        for start, stop in work.prepared.recording.runs:
            bands = pywt.swt(whole_blocks(source[start:stop]), WAVELET, LEVELS, trim_approx=True)
            large = [pywt.threshold(band, limit, "soft") for band in bands]
            artifact[start:stop] = pywt.iswt(large, WAVELET)[: stop - start]
    work.subtract((work.ica.pre_whitener_ * work.ica.get_components()[:, chosen]) @ artifacts)


def whole_blocks(trace):
    return np.pad(trace, (0, -len(trace) % 2**LEVELS))


def cca(work):
    """Subtract the variates of a lag-1 CCA that have a low autocorrelation or a flat spectrum."""
    reference(work)
    data, sfreq = work.data(), round(work.raw.info["sfreq"])
    data -= data[:, work.usable].mean(axis=1, keepdims=True)
    pairs = work.usable[1:] & work.usable[:-1]
    now, before = data[:, 1:][:, pairs], data[:, :-1][:, pairs]
    own, cross = now @ now.T, now @ before.T
    vectors = linalg.eigh(cross @ linalg.solve(before @ before.T, cross.T), own)[1]
    sources = vectors.T @ data
    frequencies, power = signal.welch(sources[:, work.usable], sfreq, nperseg=sfreq)
    fit = (frequencies >= 7) & (frequencies <= 75)
    fit &= (frequencies < NOTCH[0]) | (frequencies > NOTCH[1])
    slopes = np.polyfit(np.log(frequencies[fit]), np.log(power[:, fit]).T, 1)[0]
    muscle = (np.diag(vectors.T @ cross @ vectors) < 0.19) | (slopes > -0.48)
    work.subtract((own @ vectors[:, muscle]) @ sources[muscle])


def low_pass(work):
    butterworth(work.raw, None, 45)


def save(work, file):
    reference(work)
    work.raw.interpolate_bads(origin=(0, 0, 0)).save(file, overwrite=True)


infomax, fastica = partial(ica, method="infomax"), partial(ica, method="fastica")
PIPELINES = {
    "ICA_subtract": (prepared, infomax, subtract),
    "wICA_all": (prepared, infomax, partial(wica, classes=CLASSES)),
    "wICA_ICLabel": (prepared, infomax, wica),
    "MWF_only": (prepared, mwf),
    "MWF_CCA": (prepared, mwf, cca),
    "MWF_wICA_CCA": (prepared, mwf, infomax, partial(wica, classes=CLASSES[2:]), cca),
    "MWF_wICA_infomax": (prepared, mwf, infomax, wica),
    "MWF_wICA_fastICA": (prepared, mwf, fastica, wica),
    "MWF_wICA_45Hz": (prepared, mwf, low_pass, infomax, wica),
    "MWF_ICA_subtract": (prepared, mwf, infomax, subtract),
}
