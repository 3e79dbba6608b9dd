# The RELAX paper's eleven pipelines and the baseline, on nine subjects who clench a fist on cue.
# Data: EEG Motor Movement/Imagery Dataset (Schalk et al. 2004; PhysioNet; ODC-By 1.0).
#
#   ./run snakemake --cores all --configfile config/examples/eegmmidb.yaml
#
# That downloads 27 files through MNE. If you have them, add: --config eegmmidb="{folder: PATH}"
eegmmidb:
  subjects: [1, 2, 3, 4, 5, 6, 7, 26, 79]
  runs: [3, 7, 11]
results: results/eegmmidb
line_frequency: 60
preparation: {extremes: {spare_blinks: false}} # RELAX's own rule, as in the paper
known_signals: false # eegmmidb_verdict.yaml has them.
epochs:
  # These signals are large. The paper's 60 µV leaves four of the subjects almost no trials.
  max_amplitude_uv: 150
erp:
  conditions:
    left: [T1]
    right: [T2]
  measures:
    cue: {conditions: [left, right], channel: Pz, window: [0.3, 0.5], score: mean}
  contrasts:
    cue: {conditions: [left, right], window: [0.15, 0.3]} # the cue appears on the fist's side
    fist: {conditions: [left, right], window: [0.4, 0.9]}
pipelines:
  - filter_only
  - ICA_subtract
  - wICA_all
  - wICA_ICLabel
  - MWF_only
  - MWF_CCA
  - MWF_wICA_CCA
  - MWF_wICA_infomax
  - MWF_wICA_fastICA
  - MWF_wICA_AMICA
  - MWF_wICA_45Hz
  - MWF_ICA_subtract
