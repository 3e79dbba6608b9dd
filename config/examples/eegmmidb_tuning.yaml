# The default pipelines and a search for a better one, for ERPs in twelve subjects who clench a fist.
# Data: EEG Motor Movement/Imagery Dataset (Schalk et al. 2004; PhysioNet; ODC-By 1.0).
#
#   ./run snakemake --cores all --configfile config/examples/eegmmidb_tuning.yaml
#
# That downloads 36 files through MNE. If you have them, add: --config eegmmidb="{folder: PATH}"
eegmmidb:
  subjects: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 26, 79]
  runs: [3, 7, 11]
results: results/eegmmidb_tuning
line_frequency: 60
tune: true
