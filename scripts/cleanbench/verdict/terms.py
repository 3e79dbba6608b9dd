"""The names of one recording's values that the verdict is made from. They are in no table."""

PREFIX = "verdict/"

# What was planted, and the recording's own activity, each at the channels that the study measures.
GAIN, SQUARED_ERROR = f"{PREFIX}gain", f"{PREFIX}squared_error"
ONGOING_GAIN, ONGOING_SQUARED_ERROR = f"{PREFIX}ongoing_gain", f"{PREFIX}ongoing_squared_error"
SCALE = f"{PREFIX}scale"
# Over the whole scalp. A gain's name goes on with a family, a timing, a band or a channel.
GAIN_OF, GAIN_AT, GAIN_AT_NAMED = f"{PREFIX}gain_of/", f"{PREFIX}gain_at/", f"{PREFIX}named/"
SCALP_GAIN = f"{PREFIX}scalp_gain"
ONGOING, WORST_GAIN = f"{GAIN_OF}ongoing", f"{PREFIX}worst_gain"
SQUARED_MAP_ERROR, SQUARED_SHAPE_ERROR = f"{PREFIX}squared_map", f"{PREFIX}squared_shape"
# The variance of one subject's result and the square of its confound, for a signal of size 1: an
# ERP with a peak of 1 µV, or a change of a band's power by as much as that power.
NOISE, NOISE_BEFORE = f"{PREFIX}noise", f"{PREFIX}noise_before"
CONFOUND, CONFOUND_BEFORE = f"{PREFIX}confound", f"{PREFIX}confound_before"
TRIALS = f"{PREFIX}trials"  # per condition, before cleaning
# About the recording: its rate, and flags for what the verdict must say.
SFREQ, FIVE_DIPOLES = f"{PREFIX}sfreq", f"{PREFIX}five_dipoles"
NO_MUSCLE, NO_DESIGN = f"{PREFIX}no_muscle", f"{PREFIX}no_design"
NO_TWIN = "no_brain_twin"
