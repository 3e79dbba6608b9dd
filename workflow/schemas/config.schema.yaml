# Written by tools/generate.py. Edit its sources, not this file.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Artifacts:
    additionalProperties: false
    description: How strong each simulated artifact is.
    properties:
      blinks:
        default: 1.0
        description: 'Amplitude of blinks: 1 is typical, 0 is none.'
        minimum: 0
        title: Blinks
        type: number
      eye_movements:
        default: 1.0
        description: 'Amplitude of eye movements: 1 is typical, 0 is none.'
        minimum: 0
        title: Eye Movements
        type: number
      muscle:
        default: 1.0
        description: 'Amplitude of muscle activity: 1 is typical, 0 is none.'
        minimum: 0
        title: Muscle
        type: number
      drift:
        default: 1.0
        description: 'Amplitude of electrode offsets, drift and sweat potentials: 1 is typical, 0 is none.'
        minimum: 0
        title: Drift
        type: number
      mains:
        default: 1.0
        description: 'Amplitude of mains hum: 1 is typical, 0 is none.'
        minimum: 0
        title: Mains
        type: number
      bad_channels:
        default: 2
        description: The most bad channels a subject can have; each has from none to this many.
        maximum: 16
        minimum: 0
        title: Bad Channels
        type: integer
    title: Artifacts
    type: object
  Blinks:
    additionalProperties: false
    description: Blinks are positive excursions of the mean of frontal channels.
    properties:
      enabled: &id030
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      channels: &id031
        default:
        - Fp1
        - Fpz
        - Fp2
        - AF3
        - AF4
        - F3
        - F1
        - Fz
        - F2
        - F4
        description: The channels averaged, if present and not rejected; on a numbered cap, the nearest
          ones.
        items:
          type: string
        title: Channels
        type: array
      band: &id032
        default:
        - 1.0
        - 25.0
        description: Band-pass before detection, in Hz.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 1000000
          minimum: 0.0001
          type: number
        - maximum: 1000000
          minimum: 0.0001
          type: number
        title: Band
        type: array
      threshold_iqrs: &id033
        default: 3.0
        description: The threshold, in interquartile ranges above the upper quartile.
        exclusiveMinimum: 0
        title: Threshold Iqrs
        type: number
      min_duration: &id034
        default: 0.05
        description: Seconds that a blink must stay above it.
        maximum: 1000000000
        minimum: 0
        title: Min Duration
        type: number
      margin: &id035
        default: 0.4
        description: Seconds marked on each side of a peak.
        exclusiveMinimum: 0
        maximum: 1000000000
        title: Margin
        type: number
      add_plain: &id036
        default: auto
        description: 'Whether plain blinks, of 80 µV or more on the two foremost channels, are marked
          although they

          miss the threshold. `auto` does so where `extremes.spare_blinks` has kept some and over a

          quarter are missed. RELAX never does.'
        enum:
        - auto
        - always
        - never
        title: Add Plain
        type: string
    title: Blinks
    type: object
  Blocks:
    additionalProperties: false
    description: The stretches of a recording that belong to a condition.
    properties:
      labels:
        description: Labels of annotations, or values of the sheet's `condition` column.
        items:
          anyOf:
          - type: string
          - type: integer
        minItems: 1
        title: Labels
        type: array
      length:
        anyOf:
        - exclusiveMinimum: 0
          maximum: 1000000000
          type: number
        - type: 'null'
        default: null
        description: Seconds from each annotation's onset; null for the annotation's own duration.
        title: Length
    required:
    - labels
    title: Blocks
    type: object
  CcaExperiment:
    additionalProperties: false
    description: The bootstrap rule, one plain fit and the ratio rule, on planted sources at 1024 Hz.
    properties:
      epochs:
        default: 200
        description: Epochs of 3 s for each kind of source.
        maximum: 20000
        minimum: 2
        title: Epochs
        type: integer
      peak_power:
        default: 1.0
        description: The power of a mains or alpha peak, over that of its source at 1 to 125 Hz.
        exclusiveMinimum: 0
        title: Peak Power
        type: number
      subjects:
        default: 3
        description: Simulated subjects of 64 channels that the two steps clean.
        maximum: 1000
        minimum: 1
        title: Subjects
        type: integer
      duration:
        default: 30.0
        description: Seconds of each subject.
        maximum: 3600
        minimum: 20
        title: Duration
        type: number
    title: CcaExperiment
    type: object
  Claim:
    additionalProperties: false
    description: One finding of a paper.
    properties:
      claim:
        description: The finding, in words.
        title: Claim
        type: string
      paper:
        default: ''
        description: The paper's values or order. For `correlates`, it is written from `values`.
        title: Paper
        type: string
      rule:
        description: How agreement is decided; see docs/methods/claims.md.
        enum:
        - higher
        - lower
        - share
        - correlates
        - between
        - significant
        - not_significant
        title: Rule
        type: string
      table:
        default: metrics
        description: 'The table of `results/tables` that holds our values. `metrics` gives means over
          the subjects

          that all the named pipelines have.'
        title: Table
        type: string
      column:
        default: value
        description: Their column; for the two rules on significance, a column of p-values.
        title: Column
        type: string
      where:
        additionalProperties:
          type: string
        default: {}
        description: The text that other columns must hold.
        title: Where
        type: object
      pipelines:
        default: []
        description: The pipelines that the claim is about.
        items:
          type: string
        maxItems: 500
        title: Pipelines
        type: array
      than:
        default: []
        description: Those that they are compared with. Any that are also in `pipelines` are passed over.
        items:
          type: string
        maxItems: 500
        title: Than
        type: array
      limit:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: 'For `share`: the largest share of the others'' size that agrees.'
        title: Limit
      at_least:
        anyOf:
        - type: number
        - type: 'null'
        default: null
        description: 'For `between`: the lowest value that agrees.'
        title: At Least
      at_most:
        anyOf:
        - type: number
        - type: 'null'
        default: null
        description: 'For `between`: the highest value that agrees.'
        title: At Most
      values:
        additionalProperties:
          type: number
        default: {}
        description: 'For `correlates`: the paper''s value for each pipeline.'
        maxProperties: 500
        title: Values
        type: object
      min_correlation:
        default: 0.7
        description: 'For `correlates`: the lowest Spearman correlation that agrees.'
        maximum: 1
        minimum: -1
        title: Min Correlation
        type: number
    required:
    - claim
    - rule
    title: Claim
    type: object
  Condition:
    additionalProperties: false
    description: The events that belong to a condition. All the rules that are given must hold.
    properties:
      events:
        description: The labels of the events at time zero.
        items:
          anyOf:
          - type: string
          - type: integer
        minItems: 1
        title: Events
        type: array
      preceded_by:
        default: []
        description: One of these must come before the event. The time since it is the reaction time.
        items:
          anyOf:
          - type: string
          - type: integer
        title: Preceded By
        type: array
      followed_by:
        default: []
        description: One of these must come after it. Without `preceded_by`, it gives the reaction time.
        items:
          anyOf:
          - type: string
          - type: integer
        title: Followed By
        type: array
      not_preceded_by:
        default: []
        description: None of these may come before it.
        items:
          anyOf:
          - type: string
          - type: integer
        title: Not Preceded By
        type: array
      not_followed_by:
        default: []
        description: None of these may come after it.
        items:
          anyOf:
          - type: string
          - type: integer
        title: Not Followed By
        type: array
      within:
        default: 1.0
        description: Seconds that the rules look back and ahead.
        exclusiveMinimum: 0
        maximum: 1000000000
        title: Within
        type: number
      interrupted_by:
        default: []
        description: The rules look no further than one of these, another of `events`, or the end of the
          run.
        items:
          anyOf:
          - type: string
          - type: integer
        title: Interrupted By
        type: array
      locked_to:
        default: stimulus
        description: Whether its window and baseline are those of `epochs` or of `epochs.response`.
        enum:
        - stimulus
        - response
        title: Locked To
        type: string
    required:
    - events
    title: Condition
    type: object
  Contrast:
    additionalProperties: false
    description: A difference between two conditions over the whole scalp.
    properties:
      conditions:
        description: The two conditions.
        maxItems: 2
        minItems: 2
        prefixItems:
        - type: string
        - type: string
        title: Conditions
        type: array
      window:
        description: Seconds that are averaged; both ends are included.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Window
        type: array
      match:
        default: counts
        description: 'How the larger condition is cut to the size of the smaller: at random, by nearest
          reaction

          time, or not at all. Unequal counts alone make the tests significant.'
        enum:
        - counts
        - reaction_times
        - none
        title: Match
        type: string
      channel:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: The channel whose waveforms are drawn; null for where the conditions differ most.
        title: Channel
    required:
    - conditions
    - window
    title: Contrast
    type: object
  Drift:
    additionalProperties: false
    description: A drifting channel stands apart from the others at low frequencies.
    properties:
      enabled: &id049
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      lowpass: &id050
        default: 5.0
        description: Low-pass before detection, in Hz.
        maximum: 20
        minimum: 0.0001
        title: Lowpass
        type: number
      mads: &id051
        default: 10.0
        description: The limits, in MADs from the median across channels.
        exclusiveMinimum: 0
        title: Mads
        type: number
      min_duration: &id052
        default: 0.1
        description: Seconds of an epoch that a channel must spend beyond one limit.
        maximum: 1000000000
        minimum: 0
        title: Min Duration
        type: number
      max_marked: &id053
        default: 0.3
        description: The largest share of the epochs that is marked. The strongest drifts are marked first.
        maximum: 1
        minimum: 0
        title: Max Marked
        type: number
    title: Drift
    type: object
  DwtExperiment:
    additionalProperties: false
    description: The wavelet bands on sines, and the pipeline on planted blinks and ERPs at 200 Hz.
    properties:
      subjects:
        default: 3
        description: Simulated subjects with each cap, of 32 and of 64 channels.
        maximum: 1000
        minimum: 1
        title: Subjects
        type: integer
      duration:
        default: 180.0
        description: Seconds of each subject.
        maximum: 3600
        minimum: 120
        title: Duration
        type: number
    title: DwtExperiment
    type: object
  Eegmmidb:
    additionalProperties: false
    description: Recordings of PhysioNet's EEG Motor Movement/Imagery Dataset.
    properties:
      subjects:
        default:
        - 1
        description: Subject numbers, 1 to 109.
        items:
          maximum: 109
          minimum: 1
          type: integer
        minItems: 1
        title: Subjects
        type: array
      runs:
        default:
        - 3
        - 7
        - 11
        description: Run numbers, 1 to 14. A subject's runs are joined.
        items:
          maximum: 14
          minimum: 1
          type: integer
        minItems: 1
        title: Runs
        type: array
      conditions:
        additionalProperties:
          items:
            maximum: 14
            minimum: 1
            type: integer
          type: array
        default: {}
        description: 'The runs of each condition, such as `{open: [1], closed: [2]}`.'
        title: Conditions
        type: object
      folder:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        description: A folder that holds the EDF files, at any depth; null to download them through MNE.
        title: Folder
    title: Eegmmidb
    type: object
  Electrodes:
    additionalProperties: false
    description: Rejection of electrodes that are often extreme or often show muscle.
    properties:
      enabled: &id016
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      max_rejected: &id017
        default: 0.2
        description: The largest share of the channels that is rejected, counting those rejected before.
        maximum: 1
        minimum: 0
        title: Max Rejected
        type: number
      max_extreme: &id018
        default: 0.05
        description: A channel that is extreme for more than this share of the time is rejected; 1 for
          never.
        maximum: 1
        minimum: 0
        title: Max Extreme
        type: number
      max_muscle: &id019
        default: 0.05
        description: A channel that shows muscle in more than this share of epochs is rejected; 1 for
          never.
        maximum: 1
        minimum: 0
        title: Max Muscle
        type: number
    title: Electrodes
    type: object
  Epochs:
    additionalProperties: false
    description: How stimulus-locked epochs are cut, and how all epochs are rejected.
    properties:
      window:
        default:
        - -0.5
        - 1.0
        description: Seconds around each event; the end is excluded.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Window
        type: array
      baseline:
        default:
        - -0.2
        - 0.0
        description: Seconds of the baseline; both ends are included.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Baseline
        type: array
      baseline_method:
        default: regression
        description: How the baseline is corrected.
        enum:
        - regression
        - subtraction
        - none
        title: Baseline Method
        type: string
      response:
        $ref: '#/$defs/ResponseTiming'
        default:
          window:
          - -0.5
          - 1.0
          baseline:
          - -0.4
          - -0.1
          baseline_method: subtraction
      spacing:
        default: 3.5
        description: Seconds between epochs in a recording that has no events.
        maximum: 1000000000
        minimum: 0.01
        title: Spacing
        type: number
      max_amplitude_uv:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 60.0
        description: An epoch goes if any sample lies beyond this, in µV; null for no limit.
        title: Max Amplitude Uv
      channel_sd:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 5.0
        description: Limit on one channel's joint probability and kurtosis, in SDs; null for none.
        title: Channel Sd
      global_sd:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 3.0
        description: The same for all channels together.
        title: Global Sd
    title: Epochs
    type: object
  EraseExperiment:
    additionalProperties: false
    description: ERASE against conventional ICA, on its paper's simulated EEG.
    properties:
      full:
        default: false
        description: Run the ERASE paper's 200 sets of 5 minutes at 2000 Hz, which takes many CPU-hours.
        title: Full
        type: boolean
      sets:
        default: 10
        description: Number of simulated sets. With fewer than 8, no rank-sum test can reach p < 0.001.
        maximum: 10000
        minimum: 2
        title: Sets
        type: integer
      duration:
        default: 60.0
        description: Length of each set, in seconds. Shorter sets give more false positives by chance.
        maximum: 3600
        minimum: 10
        title: Duration
        type: number
      sfreq:
        default: 1000.0
        description: Sampling rate, in Hz.
        maximum: 4096
        minimum: 500
        title: Sfreq
        type: number
      iterations:
        default: 50
        description: FastICA's limit. The EEG is Gaussian, so most of its components never converge.
        maximum: 1000000
        minimum: 1
        title: Iterations
        type: integer
    title: EraseExperiment
    type: object
  Erp:
    additionalProperties: false
    description: The experiment's conditions, and the effects on which pipelines are compared.
    properties:
      reference:
        anyOf:
        - const: average
          type: string
        - items:
            type: string
          minItems: 1
          type: array
        default: average
        description: 'The reference of the measures: `average`, or a list of channels, which are then

          kept whatever `drop_channels` says.'
        title: Reference
      min_trials:
        default: 6
        description: A measure, or each side of a contrast, needs this many accepted trials.
        maximum: 1000000
        minimum: 2
        title: Min Trials
        type: integer
      bootstraps:
        default: 1000
        description: Resamples of the trials for the standardised measurement error.
        maximum: 100000
        minimum: 100
        title: Bootstraps
        type: integer
      conditions:
        additionalProperties:
          anyOf:
          - items:
              anyOf:
              - type: string
              - type: integer
            type: array
          - $ref: '#/$defs/Condition'
        default: {}
        description: 'Each condition by name: a list of event labels, or the keys below.'
        maxProperties: 5000
        title: Conditions
        type: object
      measures:
        default: {}
        description: Each gives the metrics NAME_amplitude, NAME_sme and NAME_sme_ratio.
        maxProperties: 1000
        patternProperties:
          ^[A-Za-z][A-Za-z0-9_]{0,39}$:
            $ref: '#/$defs/Measure'
        title: Measures
        type: object
      contrasts:
        default: {}
        description: Each gets the GFP test and TANOVA, per pipeline and between pipelines.
        maxProperties: 1000
        patternProperties:
          ^[A-Za-z][A-Za-z0-9_]{0,39}$:
            $ref: '#/$defs/Contrast'
        title: Contrasts
        type: object
    title: Erp
    type: object
  Experiments:
    additionalProperties: false
    description: The simulations to run.
    properties:
      cca:
        anyOf:
        - $ref: '#/$defs/CcaExperiment'
        - type: 'null'
        default: null
        description: The CCA rules on sources of known spectra.
      dwt:
        anyOf:
        - $ref: '#/$defs/DwtExperiment'
        - type: 'null'
        default: null
        description: The wavelet pipeline's bands and tests on planted signals.
      erase:
        anyOf:
        - $ref: '#/$defs/EraseExperiment'
        - type: 'null'
        default: null
        description: The ERASE paper's two scenarios, and its error against SNR.
    title: Experiments
    type: object
  Export:
    additionalProperties: false
    description: What is written for other tools.
    properties:
      pipeline:
        anyOf:
        - type: string
        - type: 'null'
        default: recommended
        description: 'Whose cleaned data are written as BIDS derivatives: `recommended`, a name, or null.
          With

          `tune`, the name may be `tuned`, and that is also `recommended` if it is reliably better.'
        title: Pipeline
      format:
        default: fif
        description: The format of the data.
        enum:
        - fif
        - eeglab
        - brainvision
        - edf
        title: Format
        type: string
      epochs:
        default: false
        description: Whether to write that pipeline's epochs too, as MNE's `_epo.fif` in the folder `epochs`.
        title: Epochs
        type: boolean
      other_channels:
        default: false
        description: Whether to add the channels that are not scalp EEG, such as EOG and ECG, unfiltered.
        title: Other Channels
        type: boolean
      twins:
        default: false
        description: Whether to write each recording's twins, unfiltered, to be cleaned elsewhere.
        title: Twins
        type: boolean
    title: Export
    type: object
  Extremes:
    additionalProperties: false
    description: What makes one channel's second extreme. `enabled` is about rejecting such periods.
    properties:
      enabled: &id020
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      shift_mads: &id021
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 20.0
        description: 'Limit on the peak-to-peak range in a second, in median absolute deviations (MADs)
          above the

          channel''s median range; null for none.'
        title: Shift Mads
      blink_shift_mads: &id022
        default: 8.0
        description: The same limit, taken from the ranges around blinks. The higher of the two limits
          holds.
        exclusiveMinimum: 0
        title: Blink Shift Mads
        type: number
      min_range_uv: &id023
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 2.0
        description: A smaller range, in µV, is flat; null for no limit.
        title: Min Range Uv
      max_amplitude_uv: &id024
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 500.0
        description: Limit on any sample, in µV; null for none.
        title: Max Amplitude Uv
      spare_blinks: &id025
        default: true
        description: 'Whether blinks of the recording''s usual size are exempt from that limit, and from

          `drift_slope` where it takes many. RELAX''s are not, and large ones cost the frontal channels.'
        title: Spare Blinks
        type: boolean
      improbable_z: &id026
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 8.0
        description: Limit on the z-score of joint probability; null for none.
        title: Improbable Z
      kurtosis_z: &id027
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: 8.0
        description: Limit on the z-score of kurtosis; null for none.
        title: Kurtosis Z
      drift_slope: &id028
        anyOf:
        - type: number
        - type: 'null'
        default: -4.0
        description: A steeper log-log slope over `drift_band` is extreme drift; null for no limit.
        title: Drift Slope
      drift_band: &id029
        default:
        - 1.0
        - 75.0
        description: The frequencies of that slope, in Hz.
        maxItems: 2
        minItems: 2
        prefixItems:
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        title: Drift Band
        type: array
    title: Extremes
    type: object
  EyeMovements:
    additionalProperties: false
    description: A horizontal eye movement drives a left and a right channel apart.
    properties:
      enabled: &id042
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      left: &id043
        default:
        - AF7
        - F7
        - FT7
        - F5
        - T7
        - FC5
        - C5
        - TP7
        - AF3
        description: Left channels in order of preference; the first good one is used.
        items:
          type: string
        title: Left
        type: array
      right: &id044
        default:
        - AF8
        - F8
        - FT8
        - F6
        - T8
        - FC6
        - C6
        - TP8
        - AF4
        description: Right channels, likewise.
        items:
          type: string
        title: Right
        type: array
      deviations: &id045
        default: 2.0
        description: The limits, in mean absolute deviations from each channel's median.
        exclusiveMinimum: 0
        title: Deviations
        type: number
      window: &id046
        default: 0.049
        description: Seconds looked at from each sample.
        exclusiveMinimum: 0
        maximum: 3600
        title: Window
        type: number
      min_duration: &id047
        default: 0.025
        description: Seconds of the window that both channels must spend beyond opposite limits.
        maximum: 1000000000
        minimum: 0
        title: Min Duration
        type: number
      margin: &id048
        default: 0.2
        description: Seconds marked on each side of an eye movement.
        exclusiveMinimum: 0
        maximum: 1000000000
        title: Margin
        type: number
    title: EyeMovements
    type: object
  Filter:
    additionalProperties: false
    description: 'Zero-phase filters: first the notch, then the band-pass.'
    properties:
      highpass: &id002
        anyOf:
        - maximum: 1000000
          minimum: 0.0001
          type: number
        - type: 'null'
        default: 0.25
        description: The cut-off of the high-pass filter, in Hz; null for none.
        title: Highpass
      lowpass: &id003
        anyOf:
        - maximum: 1000000
          minimum: 0.0001
          type: number
        - type: 'null'
        default: 80.0
        description: 'The cut-off of the low-pass filter, in Hz; null for none. It is not applied if it
          lies at or

          above half the sampling rate.'
        title: Lowpass
      notch_width: &id004
        anyOf:
        - maximum: 40
          minimum: 0.001
          type: number
        - type: 'null'
        default: 6.0
        description: Width in Hz of the stop band around the mains; null for no notch.
        title: Notch Width
      order: &id005
        default: 2
        description: The order of each Butterworth filter, before it is run forwards and backwards.
        maximum: 8
        minimum: 1
        title: Order
        type: integer
      design: &id006
        default: butterworth
        description: 'The kind of high-pass and low-pass. A Butterworth halves the amplitude at its cut-off.
          `fir`

          is the default filter of MNE and EEGLAB, whose cut-off is the edge of what it passes whole.
          The

          notch is always a Butterworth.'
        enum:
        - butterworth
        - fir
        title: Design
        type: string
    title: Filter
    type: object
  Grading:
    additionalProperties: false
    description: The limits past which a cleaned recording is doubtful or bad. A limit of null is none.
    properties:
      enabled:
        default: true
        description: Whether the recordings are graded.
        title: Enabled
        type: boolean
      max_amplitude_uv:
        default: 100.0
        description: A second is lost if a channel strays further than this from its mean in it, in µV.
        exclusiveMinimum: 0
        title: Max Amplitude Uv
        type: number
      doubtful_time_lost:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: 0.25
        description: Doubtful above this share of the time that is rejected, too large or flat.
        title: Doubtful Time Lost
      bad_time_lost:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: 0.5
        description: Bad above this share.
        title: Bad Time Lost
      doubtful_seconds_left:
        anyOf:
        - maximum: 1000000000
          minimum: 0
          type: number
        - type: 'null'
        default: 60.0
        description: Doubtful with fewer seconds than this that are not lost.
        title: Doubtful Seconds Left
      bad_seconds_left:
        anyOf:
        - maximum: 1000000000
          minimum: 0
          type: number
        - type: 'null'
        default: 20.0
        description: Bad with fewer than this.
        title: Bad Seconds Left
      doubtful_channels_lost:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: 0.15
        description: Doubtful above this share of the channels that are interpolated or flat.
        title: Doubtful Channels Lost
      bad_channels_lost:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: 0.3
        description: Bad above this share.
        title: Bad Channels Lost
      doubtful_blink_uv:
        anyOf:
        - minimum: 0
          type: number
        - type: 'null'
        default: 50.0
        description: Doubtful if the average blink is still larger than this, in µV.
        title: Doubtful Blink Uv
      bad_blink_uv:
        anyOf:
        - minimum: 0
          type: number
        - type: 'null'
        default: null
        description: Bad if it is larger than this.
        title: Bad Blink Uv
      doubtful_muscle_left:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: 0.15
        description: Doubtful if muscle still shows in a larger share of all the channels' seconds.
        title: Doubtful Muscle Left
      bad_muscle_left:
        anyOf:
        - maximum: 1
          minimum: 0
          type: number
        - type: 'null'
        default: null
        description: Bad above this share.
        title: Bad Muscle Left
    title: Grading
    type: object
  Measure:
    additionalProperties: false
    description: A score of one subject's average at one channel.
    properties:
      conditions:
        description: The conditions whose trials are pooled.
        items:
          type: string
        minItems: 1
        title: Conditions
        type: array
      channel:
        description: The channel that is scored.
        title: Channel
        type: string
      window:
        description: Seconds that are scored; both ends are included.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Window
        type: array
      score:
        default: mean
        description: The window's mean, its largest value or its smallest.
        enum:
        - mean
        - positive_peak
        - negative_peak
        title: Score
        type: string
    required:
    - conditions
    - channel
    - window
    title: Measure
    type: object
  Movement:
    additionalProperties: false
    description: Trials in which the subject idles and then moves.
    properties:
      events:
        additionalProperties:
          pattern: ^[A-Za-z0-9]{1,20}$
          type: string
        description: 'Each event label that starts a movement, with the channel where mu should fall:
          C3 for the

          right hand, C4 for the left.'
        maxProperties: 1000
        minProperties: 1
        title: Events
        type: object
      idle:
        default:
        - -1.0
        - 0.0
        description: Seconds around the event in which the subject is idle.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Idle
        type: array
      active:
        default:
        - 0.0
        - 2.0
        description: Seconds around the event in which the subject moves.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Active
        type: array
      mu_band:
        default:
        - 8.0
        - 12.0
        description: The rhythm that movement suppresses, in Hz.
        maxItems: 2
        minItems: 2
        prefixItems:
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        title: Mu Band
        type: array
      high_band:
        default:
        - 40.0
        - 100.0
        description: The band that stands for muscle, in Hz. The data must hold all of it.
        maxItems: 2
        minItems: 2
        prefixItems:
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        title: High Band
        type: array
      frame:
        default: 0.5
        description: Seconds of each frame of the short-time Fourier transform. Frames overlap by half.
        exclusiveMinimum: 0
        maximum: 30
        title: Frame
        type: number
    required:
    - events
    title: Movement
    type: object
  Muscle:
    additionalProperties: false
    description: Muscle flattens the spectrum of a channel's second.
    properties:
      enabled: &id037
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      slope: &id038
        default: -0.59
        description: A log-log slope above this is muscle, here and in electrode rejection.
        title: Slope
        type: number
      band: &id039
        default:
        - 7.0
        - 75.0
        description: The frequencies of that slope, in Hz.
        maxItems: 2
        minItems: 2
        prefixItems:
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        title: Band
        type: array
      skip_notch: &id040
        default: false
        description: Whether to leave the notch out of the fit. RELAX 1.1.5 does not, which lowers every
          slope.
        title: Skip Notch
        type: boolean
      max_marked: &id041
        default: 0.5
        description: The largest share of the time that is marked. The strongest muscle is marked first.
        maximum: 1
        minimum: 0
        title: Max Marked
        type: number
    title: Muscle
    type: object
  Padding:
    additionalProperties: false
    description: The shortest stretch that a mask may hold. 0 turns padding off.
    properties:
      blinks: &id054
        default: 0.8
        description: The shortest marked stretch of blinks, in seconds.
        maximum: 1000000000
        minimum: 0
        title: Blinks
        type: number
      others: &id055
        default: 1.2
        description: The shortest marked stretch of any other artifact, in seconds.
        maximum: 1000000000
        minimum: 0
        title: Others
        type: number
    title: Padding
    type: object
  PowerContrast:
    additionalProperties: false
    description: A difference in log band power over the whole scalp.
    properties:
      conditions:
        description: The two conditions. The difference is the first minus the second.
        maxItems: 2
        minItems: 2
        prefixItems:
        - anyOf:
          - type: string
          - type: integer
        - anyOf:
          - type: string
          - type: integer
        title: Conditions
        type: array
      band:
        anyOf:
        - type: string
        - type: integer
        default: alpha
        description: One of `bands`.
        title: Band
    required:
    - conditions
    title: PowerContrast
    type: object
  Prep:
    additionalProperties: false
    description: PREP's search for noisy channels, with no cap on how many it rejects.
    properties:
      enabled: &id008
        default: true
        description: Whether this rule is applied.
        title: Enabled
        type: boolean
      deviation_z: &id009
        default: 5.0
        description: Limit on the robust z-score of a channel's amplitude.
        exclusiveMinimum: 0
        title: Deviation Z
        type: number
      noise_z: &id010
        default: 5.0
        description: Limit on the robust z-score of its noise above 50 Hz.
        exclusiveMinimum: 0
        title: Noise Z
        type: number
      min_correlation: &id011
        default: 0.4
        description: A second is bad if the channel correlates less than this with the others.
        maximum: 1
        minimum: 0
        title: Min Correlation
        type: number
      max_uncorrelated: &id012
        default: 0.01
        description: Limit on the share of such seconds.
        maximum: 1
        minimum: 0
        title: Max Uncorrelated
        type: number
      ransac: &id013
        default: true
        description: Whether to reject channels that random subsets of the others cannot predict.
        title: Ransac
        type: boolean
      ransac_correlation: &id014
        default: 0.75
        description: A 5 s window is bad if the prediction correlates less than this.
        maximum: 1
        minimum: 0
        title: Ransac Correlation
        type: number
      max_unpredicted: &id015
        default: 0.4
        description: Limit on the share of such windows.
        maximum: 1
        minimum: 0
        title: Max Unpredicted
        type: number
    title: Prep
    type: object
  Preparation:
    additionalProperties: false
    description: What is rejected and what is marked, before a pipeline's steps.
    properties:
      edge: &id007
        anyOf:
        - maximum: 1000000000
          minimum: 0
          type: number
        - const: auto
          type: string
        default: auto
        description: 'Seconds rejected at each end of each run. `auto` is the time that the filter takes
          to settle.

          RELAX uses 5.5.'
        title: Edge
      prep:
        $ref: '#/$defs/Prep'
        default:
          enabled: true
          deviation_z: 5.0
          noise_z: 5.0
          min_correlation: 0.4
          max_uncorrelated: 0.01
          ransac: true
          ransac_correlation: 0.75
          max_unpredicted: 0.4
        description: The search for noisy channels of the PREP pipeline (Bigdely-Shamlo et al. 2015).
      electrodes:
        $ref: '#/$defs/Electrodes'
        default:
          enabled: true
          max_rejected: 0.2
          max_extreme: 0.05
          max_muscle: 0.05
      extremes:
        $ref: '#/$defs/Extremes'
        default:
          enabled: true
          shift_mads: 20.0
          blink_shift_mads: 8.0
          min_range_uv: 2.0
          max_amplitude_uv: 500.0
          spare_blinks: true
          improbable_z: 8.0
          kurtosis_z: 8.0
          drift_slope: -4.0
          drift_band:
          - 1.0
          - 75.0
        description: Rejection of periods that are too bad to clean. `electrodes` uses the same criteria.
      blinks:
        $ref: '#/$defs/Blinks'
        default:
          enabled: true
          channels:
          - Fp1
          - Fpz
          - Fp2
          - AF3
          - AF4
          - F3
          - F1
          - Fz
          - F2
          - F4
          band:
          - 1.0
          - 25.0
          threshold_iqrs: 3.0
          min_duration: 0.05
          margin: 0.4
          add_plain: auto
        description: The blink detector.
      muscle:
        $ref: '#/$defs/Muscle'
        default:
          enabled: true
          slope: -0.59
          band:
          - 7.0
          - 75.0
          skip_notch: false
          max_marked: 0.5
        description: The muscle detector.
      eye_movements:
        $ref: '#/$defs/EyeMovements'
        default:
          enabled: true
          left:
          - AF7
          - F7
          - FT7
          - F5
          - T7
          - FC5
          - C5
          - TP7
          - AF3
          right:
          - AF8
          - F8
          - FT8
          - F6
          - T8
          - FC6
          - C6
          - TP8
          - AF4
          deviations: 2.0
          window: 0.049
          min_duration: 0.025
          margin: 0.2
        description: The detector of horizontal eye movements.
      drift:
        $ref: '#/$defs/Drift'
        default:
          enabled: true
          lowpass: 5.0
          mads: 10.0
          min_duration: 0.1
          max_marked: 0.3
        description: The drift detector.
      padding:
        $ref: '#/$defs/Padding'
        default:
          blinks: 0.8
          others: 1.2
        description: Short marked stretches are widened, and short gaps between them are closed.
    title: Preparation
    type: object
  ResponseTiming:
    additionalProperties: false
    description: How response-locked epochs are cut.
    properties:
      window:
        default:
        - -0.5
        - 1.0
        description: Seconds around each event; the end is excluded.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Window
        type: array
      baseline:
        default:
        - -0.4
        - -0.1
        description: Seconds of the baseline; both ends are included.
        maxItems: 2
        minItems: 2
        prefixItems:
        - maximum: 3600
          minimum: -3600
          type: number
        - maximum: 3600
          minimum: -3600
          type: number
        title: Baseline
        type: array
      baseline_method:
        default: subtraction
        description: How the baseline is corrected.
        enum:
        - regression
        - subtraction
        - none
        title: Baseline Method
        type: string
    title: ResponseTiming
    type: object
  Sample:
    additionalProperties: false
    description: The subjects on which the pipelines are compared.
    properties:
      size:
        anyOf:
        - maximum: 1000000
          minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: How many subjects are drawn for each task, from `seed`.
        title: Size
      balance:
        anyOf:
        - type: string
        - type: integer
        - type: 'null'
        default: null
        description: A column of the sheet, or of `participants.tsv`, whose groups get equal shares of
          `size`.
        title: Balance
      subjects:
        default: []
        description: The subjects' names, in place of `size`.
        items:
          anyOf:
          - type: string
          - type: integer
        title: Subjects
        type: array
    title: Sample
    type: object
  Scoring:
    additionalProperties: false
    description: The papers' choices inside the metrics.
    properties:
      frontal_channels:
        default:
        - Fp1
        - Fpz
        - Fp2
        - AF3
        - AF4
        description: The channels of `fbar`, as far as the montage has them.
        items:
          type: string
        title: Frontal Channels
        type: array
      muscle_slope:
        default: -0.59
        description: A log-log slope above this counts as muscle left.
        title: Muscle Slope
        type: number
      muscle_band:
        default:
        - 7.0
        - 75.0
        description: The frequencies of that slope, in Hz.
        maxItems: 2
        minItems: 2
        prefixItems:
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        - exclusiveMinimum: 0
          maximum: 1000000
          type: number
        title: Muscle Band
        type: array
      muscle_skip_notch:
        default: false
        description: Whether to leave the notch out of that fit. RELAX 1.1.5 does not, which lowers the
          slopes.
        title: Muscle Skip Notch
        type: boolean
    title: Scoring
    type: object
  Simulation:
    additionalProperties: false
    description: The simulated study.
    properties:
      task:
        default: gonogo
        description: Go/No-go trials, or sixteen blocks of eyes open or closed with the face tense or
          relaxed.
        enum:
        - gonogo
        - tension
        title: Task
        type: string
      subjects:
        default: 8
        description: Number of subjects, each with one recording.
        maximum: 10000
        minimum: 1
        title: Subjects
        type: integer
      duration:
        default: 240.0
        description: Length of each recording, in seconds.
        maximum: 86400
        minimum: 20
        title: Duration
        type: number
      sfreq:
        default: 250.0
        description: Sampling rate, in Hz.
        maximum: 2048
        minimum: 128
        title: Sfreq
        type: number
      channels:
        default: 32
        description: 'Number of electrodes: a 10-10 cap of 32 or 64, or a geodesic net of 128.'
        enum:
        - 32
        - 64
        - 128
        title: Channels
        type: integer
      line_frequency:
        default: 50
        description: Frequency of the mains, in Hz.
        enum:
        - 50
        - 60
        title: Line Frequency
        type: integer
      artifacts:
        $ref: '#/$defs/Artifacts'
        default:
          blinks: 1.0
          eye_movements: 1.0
          muscle: 1.0
          drift: 1.0
          mains: 1.0
          bad_channels: 2
        description: How strong each artifact is.
    title: Simulation
    type: object
  Sources:
    additionalProperties: false
    description: Classic LORETA. The defaults are those of the EMG regression paper.
    properties:
      spacing_mm:
        default: 7.0
        description: Step of the lattice in the standard sphere, in mm. A `forward` model brings its own.
        maximum: 25
        minimum: 4
        title: Spacing Mm
        type: number
      regularisation:
        default: 1.0e-05
        description: LORETA's α, as a share of the mean eigenvalue of the matrix that it is added to.
        maximum: 1
        minimum: 0
        title: Regularisation
        type: number
      forward:
        anyOf:
        - minLength: 1
          type: string
        - type: 'null'
        default: null
        description: Path of an MNE volume forward model (`-fwd.fif`) for all recordings; null for the
          sphere.
        title: Forward
    title: Sources
    type: object
  Space:
    additionalProperties: false
    description: The values that each setting may take. The search starts from the first of each list.
    properties:
      highpass:
        anyOf:
        - items:
            anyOf:
            - maximum: 1000000
              minimum: 0.0001
              type: number
            - type: 'null'
          maxItems: 20
          minItems: 1
          type: array
        - type: 'null'
        default: null
        description: 'The cut-offs of the high-pass, in Hz; a null in the list is no high-pass. Without
          a list,

          they are the study''s own, and also 0.1, 0.25 and 0.5 for ERPs, or for a band those of 0.5,
          1 and

          2 that are at most a quarter of its low end.'
        title: Highpass
      before:
        default:
        - none
        - mwf_eyes
        - mwf_muscle
        - mwf
        - asr
        - cca
        description: 'What goes before the ICA: any of these names, or steps of your own as a `name` and
          a list of

          `steps`, which may hold sweeps.'
        items:
          anyOf:
          - type: string
          - additionalProperties: true
            type: object
        maxItems: 20
        minItems: 1
        title: Before
        type: array
      fit_highpass:
        default:
        - null
        - 1.0
        description: The high-pass, in Hz, of the copy on which the ICA is fitted; null fits it on the
          data.
        items:
          anyOf:
          - maximum: 1000000
            minimum: 0.0001
            type: number
          - type: 'null'
        maxItems: 20
        minItems: 1
        title: Fit Highpass
        type: array
      removal:
        default:
        - subtract
        - wica
        - targeted_wica
        - none
        description: The step that cleans the ICA's components. With `none`, no ICA is fitted.
        items:
          enum:
          - subtract
          - wica
          - targeted_wica
          - none
          type: string
        maxItems: 20
        minItems: 1
        title: Removal
        type: array
      classes:
        default:
        - - eye
        - - muscle
          - eye
        - - muscle
          - eye
          - heart
          - line_noise
          - channel_noise
        description: The sets of ICLabel's classes that this step treats.
        items:
          items:
            enum:
            - brain
            - muscle
            - eye
            - heart
            - line_noise
            - channel_noise
            - other
            type: string
          maxItems: 7
          minItems: 1
          type: array
        maxItems: 20
        minItems: 1
        title: Classes
        type: array
      min_probability:
        default:
        - null
        - 0.5
        - 0.7
        - 0.9
        description: The probability from which a component is treated; null goes by its most probable
          class.
        items:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1
            type: number
          - type: 'null'
        maxItems: 20
        minItems: 1
        title: Min Probability
        type: array
      threshold:
        default:
        - 1.0
        - 0.5
        - 2.0
        description: The factor on the wavelet threshold of `wica` and `targeted_wica`. Higher removes
          less.
        items:
          exclusiveMinimum: 0
          type: number
        maxItems: 20
        minItems: 1
        title: Threshold
        type: array
      after:
        default:
        - none
        description: What comes last, written like `before`.
        items:
          anyOf:
          - type: string
          - additionalProperties: true
            type: object
        maxItems: 20
        minItems: 1
        title: After
        type: array
    title: Space
    type: object
  Spectra:
    additionalProperties: false
    description: Band power by condition, its correction for muscle, and the contrasts of interest.
    properties:
      bands:
        additionalProperties:
          maxItems: 2
          minItems: 2
          prefixItems:
          - exclusiveMinimum: 0
            maximum: 1000000
            type: number
          - exclusiveMinimum: 0
            maximum: 1000000
            type: number
          type: array
        default:
          alpha:
          - 8.0
          - 13.0
        description: Each band by name, in Hz; both ends are included.
        maxProperties: 200
        minProperties: 1
        title: Bands
        type: object
      conditions:
        additionalProperties:
          anyOf:
          - items:
              anyOf:
              - type: string
              - type: integer
            type: array
          - $ref: '#/$defs/Blocks'
        default: {}
        description: 'Each condition by name: a list of labels, or the keys below. Empty: those of the
          sheet''s

          `condition` column, or else one, `all`, of the whole recording.'
        maxProperties: 1000
        title: Conditions
        type: object
      epoch:
        default: 1.024
        description: Seconds in each Hann-windowed epoch.
        maximum: 600
        minimum: 0.1
        title: Epoch
        type: number
      overlap:
        default: 0.5
        description: The share of an epoch that the next one overlaps.
        maximum: 0.9
        minimum: 0
        title: Overlap
        type: number
      min_epochs:
        default: 10
        description: A condition needs this many epochs.
        maximum: 1000000
        minimum: 3
        title: Min Epochs
        type: integer
      skip_mains:
        default: true
        description: Whether bands and EMG indices leave out the notch, the mains and their harmonics.
        title: Skip Mains
        type: boolean
      emg_indices:
        default:
        - - 45.0
          - 200.0
        - - 51.0
          - 69.0
        - - 70.0
          - 80.0
        description: The bands, in Hz, whose power stands for muscle. Each is a predictor by itself.
        items:
          maxItems: 2
          minItems: 2
          prefixItems:
          - exclusiveMinimum: 0
            maximum: 1000000
            type: number
          - exclusiveMinimum: 0
            maximum: 1000000
            type: number
          type: array
        maxItems: 50
        title: Emg Indices
        type: array
      sources:
        anyOf:
        - $ref: '#/$defs/Sources'
        - type: 'null'
        default: null
        description: LORETA's settings, or `{}` for its defaults; null for the scalp alone.
      regressions:
        default:
        - epoch_wise
        description: Any of `epoch_wise`, `condition_wise`, `between_subjects` and `difference_score`.
        items:
          enum:
          - epoch_wise
          - condition_wise
          - between_subjects
          - difference_score
          type: string
        maxItems: 20
        title: Regressions
        type: array
      contrasts:
        default: {}
        description: Each is tested per pipeline and between pipelines, before and after each correction.
        maxProperties: 1000
        patternProperties:
          ^[A-Za-z][A-Za-z0-9_]{0,39}$:
            $ref: '#/$defs/PowerContrast'
        title: Contrasts
        type: object
      validation:
        anyOf:
        - $ref: '#/$defs/Validation'
        - type: 'null'
        default: null
        description: 'For a 2 × 2 study of eyes and muscles: the keys below, or `{}` for their defaults.'
    title: Spectra
    type: object
  Statistics:
    additionalProperties: false
    description: How pipelines are compared across subjects.
    properties:
      trim:
        default: 0.2
        description: Share of the subjects that the robust tests trim from each tail.
        exclusiveMaximum: 0.5
        minimum: 0
        title: Trim
        type: number
      alpha:
        default: 0.05
        description: 'Chance of any false positive among the pairs of one family, task and metric. For
          the pairs

          of an ERP contrast, the false discovery rate.'
        exclusiveMaximum: 1
        exclusiveMinimum: 0
        title: Alpha
        type: number
      bootstraps:
        default: 599
        description: Number of resamples in the bootstrap post-hoc test.
        maximum: 1000000
        minimum: 99
        title: Bootstraps
        type: integer
      permutations:
        default: 1000
        description: Number of permutations in the GFP test and TANOVA, counting the observed data.
        maximum: 1000000
        minimum: 100
        title: Permutations
        type: integer
      shuffle:
        default: signs
        description: 'How a pipeline × condition interaction is permuted. `signs` flips the sign of each

          subject''s interaction. `free` exchanges all of a subject''s cells, as RAGU does, and misses

          more interactions.'
        enum:
        - signs
        - free
        title: Shuffle
        type: string
      dependability:
        default: 0.8
        description: Dependability that an ERP score must reach, which sets the number of trials needed.
        exclusiveMaximum: 1
        exclusiveMinimum: 0
        title: Dependability
        type: number
      min_complete:
        default: 0.7
        description: 'Share of the subjects that a test must keep. Below it, the pipeline with the fewest
          values

          leaves the test instead of the subjects that it lacks.'
        maximum: 1
        minimum: 0
        title: Min Complete
        type: number
      families:
        additionalProperties:
          items:
            type: string
          maxItems: 500
          type: array
        default: {}
        description: 'Named sets of pipelines, each compared and corrected by itself. Empty: one family,
          `all`,

          of every pipeline.'
        maxProperties: 200
        title: Families
        type: object
    title: Statistics
    type: object
  Tolerances:
    additionalProperties: false
    description: What a pipeline must meet to be recommended, and the study that it is chosen for.
    properties:
      min_gain:
        default: 0.8
        description: 'The lowest trimmed-mean gain of each signal that the goal cares about, as a share
          of what

          the study''s filter keeps of it.'
        maximum: 1
        minimum: 0
        title: Min Gain
        type: number
      max_gain:
        default: 1.2
        description: The highest.
        minimum: 1
        title: Max Gain
        type: number
      min_worst_gain:
        default: 0.5
        description: 'The lowest gain of the fifth of the sources that fare worst, and of each channel.
          Near

          the eyes, 0.7 of it is enough. A lower `min_gain` takes its place.'
        maximum: 1
        minimum: 0
        title: Min Worst Gain
        type: number
      max_map_error:
        default: 0.3
        description: The most that a source's scalp map may gain in other maps, as a share of its own
          size.
        maximum: 100
        minimum: 0
        title: Max Map Error
        type: number
      max_shape_error:
        default: 0.25
        description: The most of a waveform that may come out in another shape, as a share of its own
          size.
        maximum: 100
        minimum: 0
        title: Max Shape Error
        type: number
      max_uneven:
        default: 0.06
        description: 'The most by which the gain of ongoing activity may differ from its usual value,
          as a share of

          that value: after some events, in some condition, or where the data are large. In one map or
          at

          a named channel, it may differ between times by three times as much.'
        maximum: 100
        minimum: 0
        title: Max Uneven
        type: number
      max_added:
        default: 0.3
        description: The most activity of its own that a pipeline may add, as a share of the amplitude
          there.
        maximum: 100
        minimum: 0
        title: Max Added
        type: number
      max_added_wave:
        default: 0.1
        description: 'The largest wave that it may add to every trial, take from every one, or make by
          its choice

          of the trials to reject, as a share of `signal_uv`.'
        maximum: 100
        minimum: 0
        title: Max Added Wave
        type: number
      max_failed:
        default: 0.2
        description: The largest share of the recordings on which a pipeline may give no result.
        maximum: 1
        minimum: 0
        title: Max Failed
        type: number
      min_difference_db:
        default: 0.1
        description: 'Pipelines whose expected errors differ by less are tied, however steady the difference.

          A pipeline must also gain this much to rank above one that does nothing.'
        minimum: 0
        title: Min Difference Db
        type: number
      max_tie_db:
        default: 1.0
        description: 'Pipelines whose expected errors differ by more are not tied, however unsteady the
          difference.

          1 dB is 12%.'
        minimum: 0
        title: Max Tie Db
        type: number
      subjects:
        anyOf:
        - maximum: 1000000
          minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: The number of subjects that the finished study will have; null for those that it
          has now.
        title: Subjects
      trials:
        anyOf:
        - maximum: 1000000
          minimum: 1
          type: integer
        - type: 'null'
        default: null
        description: 'The usable trials per subject and condition that it will have, or seconds for a
          band; null

          for those that the recordings have.'
        title: Trials
      signal_uv:
        default: 5.0
        description: 'For ERPs: the size of the wave that the study looks for, in µV at its peak.'
        maximum: 10000
        minimum: 0.001
        title: Signal Uv
        type: number
      power_change:
        default: 0.25
        description: 'For a band: the change of power that the study looks for, as a share of that power.'
        maximum: 1000
        minimum: 0.001
        title: Power Change
        type: number
    title: Tolerances
    type: object
  Tune:
    additionalProperties: false
    description: A search for the steps and settings that suit the study.
    properties:
      enabled:
        default: true
        description: 'Whether to search. `tune: true` and `tune: false` stand for this key alone.'
        title: Enabled
        type: boolean
      budget:
        default: 60
        description: The most candidates that are tried for each task.
        maximum: 500
        minimum: 1
        title: Budget
        type: integer
      held_out:
        default: 0.5
        description: 'The share of the subjects that the search never sees, on whom its result is tested.
          At least

          four are held out, and three searched on. With 0, or under seven subjects, there is no test.'
        exclusiveMaximum: 1
        minimum: 0
        title: Held Out
        type: number
      name:
        default: tuned
        description: The name of the pipeline that is found. If `pipelines` has that name, a number is
          added.
        pattern: ^[A-Za-z][A-Za-z0-9_]{0,39}$
        title: Name
        type: string
      space:
        $ref: '#/$defs/Space'
        default:
          highpass: null
          before:
          - none
          - mwf_eyes
          - mwf_muscle
          - mwf
          - asr
          - cca
          fit_highpass:
          - null
          - 1.0
          removal:
          - subtract
          - wica
          - targeted_wica
          - none
          classes:
          - - eye
          - - muscle
            - eye
          - - muscle
            - eye
            - heart
            - line_noise
            - channel_noise
          min_probability:
          - null
          - 0.5
          - 0.7
          - 0.9
          threshold:
          - 1.0
          - 0.5
          - 2.0
          after:
          - none
        description: The pipelines among which it searches.
    title: Tune
    type: object
  Validation:
    additionalProperties: false
    description: 'The test of the corrections on a 2 × 2 study: eyes open or closed, tense or relaxed.'
    properties:
      band:
        anyOf:
        - type: string
        - type: integer
        default: alpha
        description: One of `bands`, whose power closing the eyes raises.
        title: Band
      open_relaxed:
        anyOf:
        - type: string
        - type: integer
        default: open_relaxed
        description: The condition OR.
        title: Open Relaxed
      open_tense:
        anyOf:
        - type: string
        - type: integer
        default: open_tense
        description: The condition OT.
        title: Open Tense
      closed_relaxed:
        anyOf:
        - type: string
        - type: integer
        default: closed_relaxed
        description: The condition CR.
        title: Closed Relaxed
      closed_tense:
        anyOf:
        - type: string
        - type: integer
        default: closed_tense
        description: The condition CT.
        title: Closed Tense
      scalp_p:
        default: 0.01
        description: The two-tailed p below which a channel shows an effect.
        exclusiveMaximum: 0.5
        exclusiveMinimum: 0
        title: Scalp P
        type: number
      source_p:
        default: 0.005
        description: The same for a voxel.
        exclusiveMaximum: 0.5
        exclusiveMinimum: 0
        title: Source P
        type: number
      scalp_chance:
        anyOf:
        - exclusiveMaximum: 0.5
          exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        description: 'The share of channels that the χ² test expects to show an effect; null for `scalp_p`.
          The

          paper''s χ² values follow from 0.05.'
        title: Scalp Chance
      neurogenic_share:
        default: 0.06
        description: The share of channels or voxels, with the strongest effect of the eyes, in that region.
        exclusiveMinimum: 0
        maximum: 1
        title: Neurogenic Share
        type: number
      tolerance:
        default: 0.5
        description: The bound of equivalence, in SDs across subjects of the artifact-free contrast.
        exclusiveMinimum: 0
        title: Tolerance
        type: number
      alpha:
        default: 0.05
        description: The level of the t, equivalence and χ² tests. None is corrected for their number.
        exclusiveMaximum: 0.5
        exclusiveMinimum: 0
        title: Alpha
        type: number
    title: Validation
    type: object
additionalProperties: false
description: The config of a cleanbench study.
properties:
  recordings:
    anyOf:
    - type: string
    - type: 'null'
    default: null
    description: 'A sheet (a table that lists the files), a BIDS dataset or a folder of recordings. Without

      this key, the simulated demo study runs.'
    title: Recordings
  exclude_subjects:
    anyOf:
    - items:
        anyOf:
        - type: string
        - type: integer
      type: array
    - additionalProperties:
        anyOf:
        - type: string
        - type: 'null'
      type: object
    default: []
    description: 'The subjects to take out of every table and test, and out of the export: a list of names,
      or

      each name with its reason, as in `{S03: fell asleep}`.'
    title: Exclude Subjects
  results:
    default: results
    description: The folder where everything is written.
    minLength: 1
    title: Results
    type: string
  pipelines:
    default:
    - filter_only
    - ICLabel_90
    - ICA_subtract
    - EEGLAB_Delorme
    - MNE_ICA
    - autoreject
    - HAPPE_wavelet
    - RELAX_v2
    description: 'Built-in pipelines by name, and your own as a `name` and a list of `steps`, perhaps
      with a

      `filter` and a `preparation` whose keys lie over the study''s, or `none`. In any of these,

      `{sweep: [a, b]}` in place of a value gives a pipeline for each. Recordings that were cleaned

      elsewhere are a `name` and a `folder`, with the folder of their `twins` if there is one.'
    items:
      anyOf:
      - type: string
      - type: object
        properties:
          name:
            type: string
          steps:
            type: array
            items:
              oneOf:
              - additionalProperties: false
                description: Rebuild bursts of unusual variance from the rest of the data. Needs high-passed
                  data.
                properties:
                  step:
                    const: asr
                  cutoff:
                    anyOf:
                    - default: 20.0
                      description: 'Standard deviations above the calibration data at which a burst begins.
                        Lower removes more.

                        Chang et al. (2020) advise 20 to 30.'
                      exclusiveMinimum: 0
                      title: Cutoff
                      type: number
                    - &id001
                      type: object
                      required:
                      - sweep
                      maxProperties: 1
                  window:
                    anyOf:
                    - default: 0.5
                      description: Seconds over which variance is measured; at least 1.5 samples per channel
                        are taken.
                      maximum: 2
                      minimum: 0.1
                      title: Window
                      type: number
                    - *id001
                  max_dimensions:
                    anyOf:
                    - default: 0.66
                      description: The largest share of the data's dimensions that is rebuilt at one time.
                      exclusiveMaximum: 1
                      minimum: 0.2
                      title: Max Dimensions
                      type: number
                    - *id001
                  min_calibration:
                    anyOf:
                    - default: 30.0
                      description: A recording with fewer seconds of clean data to calibrate on is skipped.
                      maximum: 1000000000
                      minimum: 5
                      title: Min Calibration
                      type: number
                    - *id001
                  bursts:
                    anyOf:
                    - default: repair
                      description: 'With `reject`, no sample is changed, and the time that would be rebuilt
                        is rejected as

                        `BAD_burst`.'
                      enum:
                      - repair
                      - reject
                      title: Bursts
                      type: string
                    - *id001
                title: Asr
                type: object
                required:
                - step
              - additionalProperties: false
                description: In each window, interpolate the channels that pass a learnt limit, or reject
                  the window.
                properties:
                  step:
                    const: autoreject
                  window:
                    anyOf:
                    - default: 3.0
                      description: Length of a window, in seconds.
                      maximum: 60
                      minimum: 0.2
                      title: Window
                      type: number
                    - *id001
                  n_interpolate:
                    anyOf:
                    - default:
                      - 1
                      - 2
                      - 3
                      - 4
                      description: Cross-validation chooses from these the most channels that are interpolated
                        in a window.
                      items:
                        maximum: 1000
                        minimum: 0
                        type: integer
                      maxItems: 20
                      minItems: 1
                      title: N Interpolate
                      type: array
                    - *id001
                  fit_windows:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 10
                        type: integer
                      - type: 'null'
                      default: null
                      description: Learn from at most this many windows, spread evenly over the usable
                        time; null for all.
                      title: Fit Windows
                    - *id001
                  provisional:
                    anyOf:
                    - default: false
                      description: 'Change no sample, and reject windows only until the next `autoreject`
                        step. This keeps them

                        out of the fit of an ICA between the two.'
                      title: Provisional
                      type: boolean
                    - *id001
                title: Autoreject
                type: object
                required:
                - step
              - additionalProperties: false
                description: Refer to the average now. Otherwise `ica`, `cca` or the end of the pipeline
                  does it.
                properties:
                  step:
                    const: average_reference
                title: AverageReference
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract, window by window, the canonical variates whose spectrum is too
                  flat for EEG.
                properties:
                  step:
                    const: bootstrap_cca
                  window:
                    anyOf:
                    - default: 3.0
                      description: Seconds in each window.
                      maximum: 3600
                      minimum: 1.0
                      title: Window
                      type: number
                    - *id001
                  fade:
                    anyOf:
                    - default: 0.25
                      description: Seconds over which one window gives way to the next.
                      exclusiveMinimum: 0
                      maximum: 3600
                      title: Fade
                      type: number
                    - *id001
                  band:
                    anyOf:
                    - default:
                      - 1.0
                      - 125.0
                      description: The frequencies of the slope, in Hz. The notch and the filters' roll-offs
                        are left out.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      title: Band
                      type: array
                    - *id001
                  fits:
                    anyOf:
                    - default: 1000
                      description: Fits of the log-log slope, each to a random half of the bins.
                      maximum: 100000
                      minimum: 1
                      title: Fits
                      type: integer
                    - *id001
                  max_slope:
                    anyOf:
                    - default: -1.0
                      description: A variate is kept if its smallest slope is this or less.
                      title: Max Slope
                      type: number
                    - *id001
                title: BootstrapCca
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract the components of a lag-1 CCA that meet either criterion for muscle.
                properties:
                  step:
                    const: cca
                  min_autocorrelation:
                    anyOf:
                    - default: 0.19
                      description: A lower autocorrelation at one sample's lag is muscle. This depends
                        on the sampling rate.
                      maximum: 1
                      minimum: -1
                      title: Min Autocorrelation
                      type: number
                    - *id001
                  max_slope:
                    anyOf:
                    - default: -0.48
                      description: A flatter log-log slope of the component's mean spectrum is muscle.
                      title: Max Slope
                      type: number
                    - *id001
                  band:
                    anyOf:
                    - default:
                      - 7.0
                      - 75.0
                      description: The frequencies of that slope, in Hz. The notch is left out of the
                        fit.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      title: Band
                      type: array
                    - *id001
                title: Cca
                type: object
                required:
                - step
              - additionalProperties: false
                description: Reject channels by the three rules of EEGLAB's clean_rawdata, whose defaults
                  these are.
                properties:
                  step:
                    const: clean_channels
                  flat_seconds:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        maximum: 1000000000
                        type: number
                      - type: 'null'
                      default: 5.0
                      description: A channel is rejected if it keeps one value for longer than this; null
                        for no such rule.
                      title: Flat Seconds
                    - *id001
                  max_line_noise_z:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        type: number
                      - type: 'null'
                      default: 4.0
                      description: 'A channel is rejected if its ratio of noise above 50 Hz to signal
                        below lies more robust SDs

                        than this above the median channel''s; null for no such rule.'
                      title: Max Line Noise Z
                    - *id001
                  min_correlation:
                    anyOf:
                    - anyOf:
                      - maximum: 1
                        minimum: 0
                        type: number
                      - type: 'null'
                      default: 0.8
                      description: 'A channel fails in a 5 s window if it correlates less than this with
                        what random subsets of

                        the channels predict for it; null for no such rule.'
                      title: Min Correlation
                    - *id001
                  max_broken_share:
                    anyOf:
                    - default: 0.5
                      description: A channel is rejected if it fails in a larger share of the windows.
                      maximum: 1
                      minimum: 0
                      title: Max Broken Share
                      type: number
                    - *id001
                title: CleanChannels
                type: object
                required:
                - step
              - additionalProperties: false
                description: 'Reject, as `BAD_window`, each second in which many channels have unusually
                  high power.


                  This is the window criterion of EEGLAB''s clean_rawdata. Needs high-passed data.'
                properties:
                  step:
                    const: clean_windows
                  max_z:
                    anyOf:
                    - default: 7.0
                      description: A channel is unusual in a window if its RMS lies more SDs than this
                        above its clean level.
                      exclusiveMinimum: 0
                      title: Max Z
                      type: number
                    - *id001
                  max_channel_share:
                    anyOf:
                    - default: 0.25
                      description: A window is rejected if a larger share of the good channels is unusual
                        in it.
                      exclusiveMaximum: 1
                      exclusiveMinimum: 0
                      title: Max Channel Share
                      type: number
                    - *id001
                title: CleanWindows
                type: object
                required:
                - step
              - additionalProperties: false
                description: Take the data from files that another program cleaned, aligned to the recording.
                properties:
                  step:
                    const: cleaned_elsewhere
                  files:
                    anyOf:
                    - default: []
                      description: One file, or one per run in order. A pipeline's `folder` fills this
                        in.
                      items:
                        type: string
                      title: Files
                      type: array
                    - *id001
                title: CleanedElsewhere
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract the components that fail a spatial or two spectral tests, then eliminate
                  trials.
                properties:
                  step:
                    const: dwt_ica
                  length:
                    anyOf:
                    - default: 2.0
                      description: Seconds in a trial. The wavelet paper's supplement gives no length.
                      maximum: 3600
                      minimum: 0.1
                      title: Length
                      type: number
                    - *id001
                  events:
                    anyOf:
                    - default: []
                      description: The labels of the events that trials are locked to. With none, trials
                        follow one another.
                      items:
                        anyOf:
                        - type: string
                        - type: integer
                      title: Events
                      type: array
                    - *id001
                  start:
                    anyOf:
                    - default: 0.0
                      description: 'With `events`: seconds from each event to the start of its trial.'
                      maximum: 3600
                      minimum: -3600
                      title: Start
                      type: number
                    - *id001
                  deviations:
                    anyOf:
                    - default: 3.0
                      description: The limit, in mean absolute deviations above the median of the run's
                        trials.
                      exclusiveMinimum: 0
                      title: Deviations
                      type: number
                    - *id001
                  algorithm:
                    anyOf:
                    - default: infomax
                      description: As for `ica`. The wavelet paper's is EEGLAB's infomax; this one is
                        extended.
                      enum:
                      - infomax
                      - fastica
                      - fastica_deflation
                      - picard
                      - amica
                      title: Algorithm
                      type: string
                    - *id001
                  max_iterations:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 1
                        type: integer
                      - type: 'null'
                      default: null
                      description: As for `ica`.
                      title: Max Iterations
                    - *id001
                  eye_channels:
                    anyOf:
                    - default:
                      - Fp1
                      - Fp2
                      description: The channels of the spatial test. An empty list turns that test off.
                      items:
                        type: string
                      title: Eye Channels
                      type: array
                    - *id001
                  max_eye_share:
                    anyOf:
                    - default: 0.75
                      description: A component is a blink if more than this share of its absolute map
                        lies on those channels.
                      maximum: 1
                      minimum: 0
                      title: Max Eye Share
                      type: number
                    - *id001
                  frequencies:
                    anyOf:
                    - default:
                      - 10.0
                      - 20.0
                      description: The first spectral test fails if there is more power at the second
                        of these, in Hz.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      title: Frequencies
                      type: array
                    - *id001
                  peak_sd:
                    anyOf:
                    - default: 3.0
                      description: The second fails if the highest power is more than this many SDs above
                        the mean power.
                      exclusiveMinimum: 0
                      title: Peak Sd
                      type: number
                    - *id001
                  spectrum_top:
                    anyOf:
                    - default: 100.0
                      description: That mean and SD are taken from 0 Hz up to this, or to Nyquist if that
                        is lower.
                      maximum: 1000000
                      minimum: 20
                      title: Spectrum Top
                      type: number
                    - *id001
                  eliminate:
                    anyOf:
                    - default: true
                      description: Whether trials are then eliminated on the activations that are left.
                      title: Eliminate
                      type: boolean
                    - *id001
                title: DwtIca
                type: object
                required:
                - step
              - additionalProperties: false
                description: Reject the trials whose power varies unusually much on any channel, as `BAD_variability`.
                properties:
                  step:
                    const: eliminate_trials
                  length:
                    anyOf:
                    - default: 2.0
                      description: Seconds in a trial. The wavelet paper's supplement gives no length.
                      maximum: 3600
                      minimum: 0.1
                      title: Length
                      type: number
                    - *id001
                  events:
                    anyOf:
                    - default: []
                      description: The labels of the events that trials are locked to. With none, trials
                        follow one another.
                      items:
                        anyOf:
                        - type: string
                        - type: integer
                      title: Events
                      type: array
                    - *id001
                  start:
                    anyOf:
                    - default: 0.0
                      description: 'With `events`: seconds from each event to the start of its trial.'
                      maximum: 3600
                      minimum: -3600
                      title: Start
                      type: number
                    - *id001
                  deviations:
                    anyOf:
                    - default: 3.0
                      description: The limit, in mean absolute deviations above the median of the run's
                        trials.
                      exclusiveMinimum: 0
                      title: Deviations
                      type: number
                    - *id001
                title: EliminateTrials
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract from each channel what the EOG predicts of it, with MNE-Python.
                properties:
                  step:
                    const: eog_regression
                title: EogRegression
                type: object
                required:
                - step
              - additionalProperties: false
                description: Fit an ICA with EMG channels appended, and subtract what loads on them or
                  on the hat band.
                properties:
                  step:
                    const: erase
                  hat_band:
                    anyOf:
                    - anyOf:
                      - items:
                          type: string
                        minItems: 1
                        type: array
                      - type: 'null'
                      default: null
                      description: The electrodes of that ring; null to find them from their positions.
                      title: Hat Band
                    - *id001
                  algorithm:
                    anyOf:
                    - default: fastica
                      description: As for `ica`. Li et al. use FastICA.
                      enum:
                      - infomax
                      - fastica
                      - fastica_deflation
                      - picard
                      - amica
                      title: Algorithm
                      type: string
                    - *id001
                  max_iterations:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 1
                        type: integer
                      - type: 'null'
                      default: null
                      description: As for `ica`.
                      title: Max Iterations
                    - *id001
                  movement:
                    anyOf:
                    - anyOf:
                      - $ref: '#/$defs/Movement'
                      - type: 'null'
                      default: null
                      description: 'The ICA is fitted on these trials, joined; null for all usable data.
                        Unless it is written

                        here, it is the study''s `movement`.'
                    - *id001
                  references:
                    anyOf:
                    - default: auto
                      description: The EMG channels. `auto` is the recorded ones where the file has any,
                        else simulated.
                      enum:
                      - auto
                      - recorded
                      - simulated
                      title: References
                      type: string
                    - *id001
                  gain:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        type: number
                      - type: 'null'
                      default: null
                      description: 'ERASE''s threshold on a component''s weight in an EMG channel, in
                        units of the RMS of those

                        weights. Null searches 0.4 to 3 on the `movement` trials, or is 1.5 without them.'
                      title: Gain
                    - *id001
                  simulated_uv:
                    anyOf:
                    - default: 100.0
                      description: The RMS of each simulated channel during movement, in µV, before it
                        is filtered.
                      exclusiveMinimum: 0
                      maximum: 1000000
                      title: Simulated Uv
                      type: number
                    - *id001
                title: Erase
                type: object
                required:
                - step
              - additionalProperties: false
                description: A zero-phase filter, on top of the one that comes before the steps.
                properties:
                  step:
                    const: filter
                  highpass:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 0.0001
                        type: number
                      - type: 'null'
                      default: null
                      description: Lower cut-off in Hz; null for none.
                      title: Highpass
                    - *id001
                  lowpass:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 0.0001
                        type: number
                      - type: 'null'
                      default: null
                      description: Upper cut-off in Hz; null for none.
                      title: Lowpass
                    - *id001
                  order:
                    anyOf:
                    - default: 2
                      description: Order of a Butterworth, before it is run forwards and backwards.
                      maximum: 8
                      minimum: 1
                      title: Order
                      type: integer
                    - *id001
                  design:
                    anyOf:
                    - default: butterworth
                      description: The kind of filter, as in the study's `filter.design`.
                      enum:
                      - butterworth
                      - fir
                      title: Design
                      type: string
                    - *id001
                  only_if_needed:
                    anyOf:
                    - default: false
                      description: 'Whether to leave out a cut-off that the data already meet, by the
                        study''s filter or by the

                        file''s header. Filtering twice at one cut-off doubles the loss there.'
                      title: Only If Needed
                      type: boolean
                    - *id001
                title: FurtherFilter
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract sine waves fitted at the mains, by MNE's `notch_filter` with `spectrum_fit`.
                properties:
                  step:
                    const: fit_mains
                  window:
                    anyOf:
                    - default: 4.0
                      description: Seconds in each window of the fit. Windows overlap by half.
                      maximum: 60
                      minimum: 1.0
                      title: Window
                      type: number
                    - *id001
                  harmonics:
                    anyOf:
                    - default: 1
                      description: How many multiples of the mains frequency are removed, counting itself.
                      maximum: 20
                      minimum: 1
                      title: Harmonics
                      type: integer
                    - *id001
                title: FitMains
                type: object
                required:
                - step
              - additionalProperties: false
                description: Reject unusable channels, and then each epoch in which a channel breaks a
                  limit.
                properties:
                  step:
                    const: gross_artifacts
                  epoch:
                    anyOf:
                    - default: 1.024
                      description: Length of an epoch, in seconds.
                      maximum: 3600
                      minimum: 0.1
                      title: Epoch
                      type: number
                    - *id001
                  max_amplitude_uv:
                    anyOf:
                    - default: 200.0
                      description: A channel may not lie further from zero, in µV, for more than half
                        of an epoch.
                      exclusiveMinimum: 0
                      title: Max Amplitude Uv
                      type: number
                    - *id001
                  max_variance_uv2:
                    anyOf:
                    - default: 1000.0
                      description: Upper limit on a channel's variance in an epoch, in µV². Blinks and
                        large alpha exceed it.
                      exclusiveMinimum: 0
                      title: Max Variance Uv2
                      type: number
                    - *id001
                  min_variance_uv2:
                    anyOf:
                    - default: 0.25
                      description: A channel with less variance in an epoch, in µV², is flat.
                      minimum: 0
                      title: Min Variance Uv2
                      type: number
                    - *id001
                  max_faulty_share:
                    anyOf:
                    - default: 0.2
                      description: A channel is unusable if it is flat, or alone in breaking a limit,
                        in more of the epochs.
                      maximum: 1
                      minimum: 0
                      title: Max Faulty Share
                      type: number
                    - *id001
                  min_correlation:
                    anyOf:
                    - default: 0.8
                      description: A channel is alone in an epoch if it correlates less than this with
                        every other.
                      maximum: 1
                      minimum: 0
                      title: Min Correlation
                      type: number
                    - *id001
                  max_unusable_share:
                    anyOf:
                    - default: 0.2
                      description: The recording is skipped if this step finds a larger share of its channels
                        unusable.
                      maximum: 0.5
                      minimum: 0
                      title: Max Unusable Share
                      type: number
                    - *id001
                title: GrossArtifacts
                type: object
                required:
                - step
              - additionalProperties: false
                description: 'Reject channels by HAPPE''s rules: on flat lines, the spectrum, correlation
                  and line noise.'
                properties:
                  step:
                    const: happe_channels
                  density:
                    anyOf:
                    - default: auto
                      description: Which of HAPPE's two sets of limits applies. `auto` is `low` for up
                        to 30 channels.
                      enum:
                      - auto
                      - low
                      - high
                      title: Density
                      type: string
                    - *id001
                  spectrum_z:
                    anyOf:
                    - anyOf:
                      - maxItems: 2
                        minItems: 2
                        prefixItems:
                        - exclusiveMaximum: 0
                          type: number
                        - exclusiveMinimum: 0
                          type: number
                        type: array
                      - type: 'null'
                      default: null
                      description: 'A channel is rejected if, at any frequency, the z-score of its log
                        power among the channels

                        is outside these limits. Null means ±2.75 for `low`, and -5 to 1.8935 for `high`.'
                      title: Spectrum Z
                    - *id001
                  band:
                    anyOf:
                    - default:
                      - 1.0
                      - 100.0
                      description: The frequencies of that rule, in Hz, as far as the data hold them.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      title: Band
                      type: array
                    - *id001
                  min_correlation:
                    anyOf:
                    - anyOf:
                      - maximum: 1
                        minimum: 0
                        type: number
                      - type: 'null'
                      default: null
                      description: As for `clean_channels`. Null means 0.7 for `low`, and 0.485 for `high`.
                      title: Min Correlation
                    - *id001
                  max_line_noise_z:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        type: number
                      - type: 'null'
                      default: null
                      description: As for `clean_channels`. Null means 2.5 for `low`, and 7.1 for `high`.
                      title: Max Line Noise Z
                    - *id001
                title: HappeChannels
                type: object
                required:
                - step
              - additionalProperties: false
                description: Fit an ICA, and subtract the components whose map peaks on the cap's outermost
                  ring.
                properties:
                  step:
                    const: hatband_ica
                  hat_band:
                    anyOf:
                    - anyOf:
                      - items:
                          type: string
                        minItems: 1
                        type: array
                      - type: 'null'
                      default: null
                      description: The electrodes of that ring; null to find them from their positions.
                      title: Hat Band
                    - *id001
                  algorithm:
                    anyOf:
                    - default: fastica
                      description: As for `ica`. Li et al. use FastICA.
                      enum:
                      - infomax
                      - fastica
                      - fastica_deflation
                      - picard
                      - amica
                      title: Algorithm
                      type: string
                    - *id001
                  max_iterations:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 1
                        type: integer
                      - type: 'null'
                      default: null
                      description: As for `ica`.
                      title: Max Iterations
                    - *id001
                  movement:
                    anyOf:
                    - anyOf:
                      - $ref: '#/$defs/Movement'
                      - type: 'null'
                      default: null
                      description: 'The ICA is fitted on these trials, joined; null for all usable data.
                        Unless it is written

                        here, it is the study''s `movement`.'
                    - *id001
                title: HatbandIca
                type: object
                required:
                - step
              - additionalProperties: false
                description: Fit an ICA on the usable samples and label its components with ICLabel. Removes
                  nothing.
                properties:
                  step:
                    const: ica
                  algorithm:
                    anyOf:
                    - default: infomax
                      description: Extended infomax, symmetric FastICA, deflation FastICA, Picard-O or
                        AMICA.
                      enum:
                      - infomax
                      - fastica
                      - fastica_deflation
                      - picard
                      - amica
                      title: Algorithm
                      type: string
                    - *id001
                  max_iterations:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 1
                        type: integer
                      - type: 'null'
                      default: null
                      description: Null means 512 for infomax, 1000 for FastICA, 500 for Picard and 2000
                        for AMICA.
                      title: Max Iterations
                    - *id001
                  fit_highpass:
                    anyOf:
                    - anyOf:
                      - maximum: 1000000
                        minimum: 0.0001
                        type: number
                      - type: 'null'
                      default: null
                      description: Fit on a copy high-passed at this many Hz, and apply that to the data;
                        null for none.
                      title: Fit Highpass
                    - *id001
                  label_on:
                    anyOf:
                    - default: copy
                      description: 'With `fit_highpass`: whether ICLabel sees the high-passed copy or
                        the data.'
                      enum:
                      - copy
                      - data
                      title: Label On
                      type: string
                    - *id001
                title: Ica
                type: object
                required:
                - step
              - additionalProperties: false
                description: Fit MNE-Python's ICA, and subtract the components that follow the EOG or
                  the ECG.
                properties:
                  step:
                    const: mne_ica
                  components:
                    anyOf:
                    - anyOf:
                      - maximum: 2048
                        minimum: 2
                        type: integer
                      - type: 'null'
                      default: 30
                      description: 'How many of the largest principal components the ICA separates, if
                        the data have so many;

                        null for all.'
                      title: Components
                    - *id001
                  algorithm:
                    anyOf:
                    - default: fastica
                      description: MNE's `method`, with MNE's settings. Its infomax is not the extended
                        one.
                      enum:
                      - fastica
                      - picard
                      - infomax
                      title: Algorithm
                      type: string
                    - *id001
                  fit_highpass:
                    anyOf:
                    - anyOf:
                      - maximum: 20
                        minimum: 0.01
                        type: number
                      - type: 'null'
                      default: 1.0
                      description: Fit on a copy with MNE's FIR high-pass at this many Hz; null to fit
                        on the data.
                      title: Fit Highpass
                    - *id001
                  eog_z:
                    anyOf:
                    - default: 3.0
                      description: Limit on the z-score, among the components, of the correlation with
                        an eye channel.
                      exclusiveMinimum: 0
                      title: Eog Z
                      type: number
                    - *id001
                  eog_correlation:
                    anyOf:
                    - anyOf:
                      - exclusiveMaximum: 1
                        exclusiveMinimum: 0
                        type: number
                      - type: 'null'
                      default: null
                      description: A limit on that correlation itself, which then replaces `eog_z`. It
                        suits few channels.
                      title: Eog Correlation
                    - *id001
                  ecg:
                    anyOf:
                    - default: true
                      description: Whether to subtract the components that correlate with the ECG, if
                        there is one.
                      title: Ecg
                      type: boolean
                    - *id001
                  muscle_score:
                    anyOf:
                    - anyOf:
                      - exclusiveMaximum: 1
                        exclusiveMinimum: 0
                        type: number
                      - type: 'null'
                      default: null
                      description: 'Subtract components whose muscle score is above this, for which MNE''s
                        default is 0.5; null

                        for none.'
                      title: Muscle Score
                    - *id001
                title: MneIca
                type: object
                required:
                - step
              - additionalProperties: false
                description: Rounds of the multi-channel Wiener filter, each trained on one mask of artifacts.
                properties:
                  step:
                    const: mwf
                  delay:
                    anyOf:
                    - default: 8
                      description: 'The number of lags on each side. At the default `spacing`, it is the
                        largest lag in samples,

                        whatever the sampling rate.'
                      maximum: 64
                      minimum: 0
                      title: Delay
                      type: integer
                    - *id001
                  spacing:
                    anyOf:
                    - anyOf:
                      - maximum: 1000
                        minimum: 1
                        type: integer
                      - items:
                          maximum: 1000
                          minimum: 1
                          type: integer
                        type: array
                      default: 1
                      description: 'Samples from one lag to the next: one number, or one for each round.
                        RELAX 2 has 2 for muscle

                        and 16 for the eyes, with a `delay` of 10.'
                      title: Spacing
                    - *id001
                  delay_seconds:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        maximum: 1
                        type: number
                      - items:
                          exclusiveMinimum: 0
                          maximum: 1
                          type: number
                        type: array
                      - type: 'null'
                      default: null
                      description: 'The largest lag in seconds, in place of `spacing`: one number, or
                        one for each round. At most

                        `delay` evenly spaced lags reach it. RELAX''s 8 samples at 1000 Hz are 0.008.'
                      title: Delay Seconds
                    - *id001
                  rounds:
                    anyOf:
                    - default:
                      - - muscle
                      - - blinks
                      - - eye_movements
                        - drift
                      description: The kinds of artifact in each round's mask.
                      items:
                        items:
                          enum:
                          - muscle
                          - blinks
                          - eye_movements
                          - drift
                          type: string
                        minItems: 1
                        type: array
                      maxItems: 50
                      minItems: 1
                      title: Rounds
                      type: array
                    - *id001
                  min_share:
                    anyOf:
                    - default: 0.05
                      description: A round runs only if more than this share of the usable time is artifact.
                      maximum: 1
                      minimum: 0
                      title: Min Share
                      type: number
                    - *id001
                title: Mwf
                type: object
                required:
                - step
              - additionalProperties: false
                description: Fit an ICA of a few components, and subtract those that ICLabel calls eye
                  from all data.
                properties:
                  step:
                    const: ocular_ica
                  components:
                    anyOf:
                    - default: 5
                      description: How many of the largest principal components the ICA separates.
                      maximum: 2048
                      minimum: 2
                      title: Components
                      type: integer
                    - *id001
                  fit_on:
                    anyOf:
                    - anyOf:
                      - minLength: 1
                        type: string
                      - type: 'null'
                      default: null
                      description: Fit under this annotation, or on `condition/NAME` of the sheet; null
                        for all usable data.
                      title: Fit On
                    - *id001
                title: OcularIca
                type: object
                required:
                - step
              - additionalProperties: true
                description: Call your own `def name(raw, **parameters) -> raw`. Every other key is passed
                  on to it.
                properties:
                  step:
                    const: python
                  function:
                    anyOf:
                    - description: The file and the function, as `my_steps.py:denoise`.
                      title: Function
                      type: string
                    - *id001
                  with_eog_and_ecg:
                    anyOf:
                    - default: false
                      description: 'Whether the Raw has the recording''s EOG and ECG channels too, after
                        the EEG. What your

                        function does to them is not kept.'
                      title: With Eog And Ecg
                      type: boolean
                    - *id001
                required:
                - step
                - function
                title: Python
                type: object
              - additionalProperties: false
                description: Subtract, window by window, the canonical variates with much power at high
                  frequencies.
                properties:
                  step:
                    const: ratio_cca
                  window:
                    anyOf:
                    - default: 3.0
                      description: Seconds in each window.
                      maximum: 3600
                      minimum: 1.0
                      title: Window
                      type: number
                    - *id001
                  fade:
                    anyOf:
                    - default: 0.25
                      description: Seconds over which one window gives way to the next.
                      exclusiveMinimum: 0
                      maximum: 3600
                      title: Fade
                      type: number
                    - *id001
                  band:
                    anyOf:
                    - default:
                      - 15.0
                      - 30.0
                      description: The high frequencies, in Hz. The low ones are all those below.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      - exclusiveMinimum: 0
                        maximum: 1000000
                        type: number
                      title: Band
                      type: array
                    - *id001
                  max_ratio:
                    anyOf:
                    - default: 0.2
                      description: A variate is rejected if its high power over its low power is more
                        than this.
                      exclusiveMinimum: 0
                      title: Max Ratio
                      type: number
                    - *id001
                title: RatioCca
                type: object
                required:
                - step
              - additionalProperties: false
                description: Suppress what no source in the head could have made. Needs high-passed data.
                properties:
                  step:
                    const: sound
                  regularisation:
                    anyOf:
                    - default: 0.1
                      description: SOUND's λ. Higher removes more noise, and smooths the maps of brain
                        activity more.
                      maximum: 1000
                      minimum: 1.0e-06
                      title: Regularisation
                      type: number
                    - *id001
                  iterations:
                    anyOf:
                    - default: 5
                      description: How often the noise of each channel is estimated anew.
                      maximum: 100
                      minimum: 1
                      title: Iterations
                      type: integer
                    - *id001
                title: Sound
                type: object
                required:
                - step
              - additionalProperties: false
                description: Project the main maps of the average blink out of the data, with MNE-Python.
                properties:
                  step:
                    const: ssp
                  vectors:
                    anyOf:
                    - default: 1
                      description: How many maps are projected out.
                      maximum: 16
                      minimum: 1
                      title: Vectors
                      type: integer
                    - *id001
                  max_range_uv:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        type: number
                      - type: 'null'
                      default: null
                      description: 'A blink is left out of the average if a channel''s peak-to-peak range
                        is above this, in µV;

                        null for no limit.'
                      title: Max Range Uv
                    - *id001
                title: Ssp
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract components whole. Follows `ica`.
                properties:
                  step:
                    const: subtract
                  classes:
                    anyOf:
                    - default:
                      - muscle
                      - eye
                      - heart
                      - line_noise
                      - channel_noise
                      - other
                      description: A component is treated if its most probable ICLabel class is one of
                        these.
                      items:
                        enum:
                        - brain
                        - muscle
                        - eye
                        - heart
                        - line_noise
                        - channel_noise
                        - other
                        type: string
                      minItems: 1
                      title: Classes
                      type: array
                    - *id001
                  min_probability:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        maximum: 1
                        type: number
                      - type: 'null'
                      default: null
                      description: 'If set, a component is treated when ICLabel gives one of `classes`
                        at least this probability,

                        whether or not that class is its most probable.'
                      title: Min Probability
                    - *id001
                title: Subtract
                type: object
                required:
                - step
              - additionalProperties: false
                description: 'Clean eye components only while the eyes move, and muscle ones only at high
                  frequencies.


                  Follows `ica`.'
                properties:
                  step:
                    const: targeted_wica
                  classes:
                    anyOf:
                    - default:
                      - eye
                      - muscle
                      description: A component goes to the wavelet step if its most probable ICLabel class
                        is one of these.
                      items:
                        enum:
                        - brain
                        - muscle
                        - eye
                        - heart
                        - line_noise
                        - channel_noise
                        - other
                        type: string
                      minItems: 1
                      title: Classes
                      type: array
                    - *id001
                  min_probability:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        maximum: 1
                        type: number
                      - type: 'null'
                      default: null
                      description: 'If set, a component is treated when ICLabel gives one of `classes`
                        at least this probability,

                        whether or not that class is its most probable.'
                      title: Min Probability
                    - *id001
                  wavelet:
                    anyOf:
                    - default: coif5
                      description: A discrete wavelet of PyWavelets.
                      title: Wavelet
                      type: string
                    - *id001
                  levels:
                    anyOf:
                    - default: 5
                      description: Levels of the stationary transform. The first is the octave below half
                        of `rate`.
                      maximum: 12
                      minimum: 1
                      title: Levels
                      type: integer
                    - *id001
                  rate:
                    anyOf:
                    - anyOf:
                      - maximum: 4096
                        minimum: 50
                        type: number
                      - type: 'null'
                      default: null
                      description: 'The sampling rate in Hz at which components are thresholded, which
                        fixes the levels and the

                        threshold''s band in hertz. Null takes the recording''s, as RELAX does; it was
                        made for 1000.'
                      title: Rate
                    - *id001
                  threshold:
                    anyOf:
                    - default: 1.0
                      description: Multiplies the universal threshold. Higher removes less; 0 equals subtraction.
                      minimum: 0
                      title: Threshold
                      type: number
                    - *id001
                  eye_threshold:
                    anyOf:
                    - default: 2.0
                      description: Multiplies `threshold` for eye components.
                      minimum: 0
                      title: Eye Threshold
                      type: number
                    - *id001
                  eye_band:
                    anyOf:
                    - default:
                      - 0.5
                      - 25.0
                      description: The band, in Hz, in which an eye component's excursions are found.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - maximum: 1000000
                        minimum: 0.0001
                        type: number
                      - maximum: 1000000
                        minimum: 0.0001
                        type: number
                      title: Eye Band
                      type: array
                    - *id001
                  eye_mads:
                    anyOf:
                    - default: 2.0
                      description: An excursion lies this many scaled median absolute deviations from
                        the median.
                      exclusiveMinimum: 0
                      title: Eye Mads
                      type: number
                    - *id001
                  eye_min_duration:
                    anyOf:
                    - default: 0.1
                      description: Shorter excursions are left, in seconds.
                      maximum: 1000000000
                      minimum: 0
                      title: Eye Min Duration
                      type: number
                    - *id001
                  eye_margin:
                    anyOf:
                    - default: 0.2
                      description: Cleaning fades out over twice this many seconds beside an excursion
                        or a blink.
                      maximum: 1000000000
                      minimum: 0
                      title: Eye Margin
                      type: number
                    - *id001
                  muscle_band:
                    anyOf:
                    - anyOf:
                      - maxItems: 2
                        minItems: 2
                        prefixItems:
                        - exclusiveMinimum: 0
                          maximum: 1000000
                          type: number
                        - exclusiveMinimum: 0
                          maximum: 1000000
                          type: number
                        type: array
                      - type: 'null'
                      default:
                      - 7.0
                      - 70.0
                      description: 'The frequencies of a component''s log-log slope, in Hz. With null,
                        or where the data lack

                        this band, ICLabel alone says what is muscle.'
                      title: Muscle Band
                    - *id001
                  mains_margin:
                    anyOf:
                    - default: 2.0
                      description: This many Hz on each side of the mains are left out of that slope.
                      maximum: 1000
                      minimum: 0
                      title: Mains Margin
                      type: number
                    - *id001
                  muscle_slope:
                    anyOf:
                    - default: -0.31
                      description: A component with this slope or a flatter one is muscle, whatever ICLabel
                        says.
                      title: Muscle Slope
                      type: number
                    - *id001
                  muscle_highpass:
                    anyOf:
                    - default: 15.0
                      description: Such a component loses what lies above this many Hz.
                      maximum: 1000000
                      minimum: 0.0001
                      title: Muscle Highpass
                      type: number
                    - *id001
                title: TargetedWica
                type: object
                required:
                - step
              - additionalProperties: false
                description: Reject the time around any huge sample, as `BAD_amplitude`. No sample is
                  changed or moved.
                properties:
                  step:
                    const: trim
                  max_amplitude_uv:
                    anyOf:
                    - default: 3000.0
                      description: Limit on any sample of a good channel, in µV.
                      exclusiveMinimum: 0
                      title: Max Amplitude Uv
                      type: number
                    - *id001
                  margin:
                    anyOf:
                    - default: 0.5
                      description: Seconds rejected before and after, within the run.
                      maximum: 1000000000
                      minimum: 0
                      title: Margin
                      type: number
                    - *id001
                title: Trim
                type: object
                required:
                - step
              - additionalProperties: false
                description: 'Keep some bands of a discrete wavelet transform: by default 6.25 to 25 Hz.
                  Not for ERPs.'
                properties:
                  step:
                    const: wavelet_bands
                  wavelet:
                    anyOf:
                    - default: sym9
                      description: A discrete wavelet of PyWavelets.
                      title: Wavelet
                      type: string
                    - *id001
                  levels:
                    anyOf:
                    - default: 4
                      description: Levels of the transform. There is one more band than levels.
                      maximum: 10
                      minimum: 1
                      title: Levels
                      type: integer
                    - *id001
                  rate:
                    anyOf:
                    - default: 200.0
                      description: The sampling rate in Hz at which the transform is taken, whatever the
                        recording's.
                      maximum: 4096
                      minimum: 50
                      title: Rate
                      type: number
                    - *id001
                  bands:
                    anyOf:
                    - default:
                      - 3
                      - 4
                      description: The first and the last band that are kept. Band 1 is the octave below
                        half of `rate`.
                      maxItems: 2
                      minItems: 2
                      prefixItems:
                      - maximum: 1000000
                        minimum: 1
                        type: integer
                      - maximum: 1000000
                        minimum: 1
                        type: integer
                      title: Bands
                      type: array
                    - *id001
                title: WaveletBands
                type: object
                required:
                - step
              - additionalProperties: false
                description: Subtract from each channel its large wavelet coefficients and its slowest
                  band (HAPPE).
                properties:
                  step:
                    const: wavelet_threshold
                  variant:
                    anyOf:
                    - default: erp
                      description: Which of HAPPE's two settings gives the wavelet and the levels.
                      enum:
                      - erp
                      - resting
                      title: Variant
                      type: string
                    - *id001
                  rule:
                    anyOf:
                    - default: hard
                      description: '`hard` removes a large coefficient whole, and `soft` only what exceeds
                        the threshold.'
                      enum:
                      - hard
                      - soft
                      title: Rule
                      type: string
                    - *id001
                  wavelet:
                    anyOf:
                    - anyOf:
                      - type: string
                      - type: 'null'
                      default: null
                      description: A discrete wavelet of PyWavelets. Null means coif4 for `erp`, and bior4.4
                        for `resting`.
                      title: Wavelet
                    - *id001
                  levels:
                    anyOf:
                    - anyOf:
                      - maximum: 16
                        minimum: 1
                        type: integer
                      - type: 'null'
                      default: null
                      description: 'Levels of the transform. Null means 9 for `erp` at sampling rates
                        up to 250 Hz, 10 up to

                        500 Hz and 11 above that, and one fewer for `resting`.'
                      title: Levels
                    - *id001
                title: WaveletThreshold
                type: object
                required:
                - step
              - additionalProperties: false
                description: Remove from components only what is large in their wavelet transform. Follows
                  `ica`.
                properties:
                  step:
                    const: wica
                  classes:
                    anyOf:
                    - default:
                      - muscle
                      - eye
                      - heart
                      - line_noise
                      - channel_noise
                      - other
                      description: A component is treated if its most probable ICLabel class is one of
                        these.
                      items:
                        enum:
                        - brain
                        - muscle
                        - eye
                        - heart
                        - line_noise
                        - channel_noise
                        - other
                        type: string
                      minItems: 1
                      title: Classes
                      type: array
                    - *id001
                  min_probability:
                    anyOf:
                    - anyOf:
                      - exclusiveMinimum: 0
                        maximum: 1
                        type: number
                      - type: 'null'
                      default: null
                      description: 'If set, a component is treated when ICLabel gives one of `classes`
                        at least this probability,

                        whether or not that class is its most probable.'
                      title: Min Probability
                    - *id001
                  wavelet:
                    anyOf:
                    - default: coif5
                      description: A discrete wavelet of PyWavelets.
                      title: Wavelet
                      type: string
                    - *id001
                  levels:
                    anyOf:
                    - default: 5
                      description: Levels of the stationary transform. The first is the octave below half
                        of `rate`.
                      maximum: 12
                      minimum: 1
                      title: Levels
                      type: integer
                    - *id001
                  rate:
                    anyOf:
                    - anyOf:
                      - maximum: 4096
                        minimum: 50
                        type: number
                      - type: 'null'
                      default: null
                      description: 'The sampling rate in Hz at which components are thresholded, which
                        fixes the levels and the

                        threshold''s band in hertz. Null takes the recording''s, as RELAX does; it was
                        made for 1000.'
                      title: Rate
                    - *id001
                  threshold:
                    anyOf:
                    - default: 1.0
                      description: Multiplies the universal threshold. Higher removes less; 0 equals subtraction.
                      minimum: 0
                      title: Threshold
                      type: number
                    - *id001
                title: Wica
                type: object
                required:
                - step
              - additionalProperties: false
                description: 'Remove the mains by their maps. The pipeline needs `filter: {notch_width:
                  null}`.'
                properties:
                  step:
                    const: zapline
                  components:
                    anyOf:
                    - anyOf:
                      - maximum: 2048
                        minimum: 1
                        type: integer
                      - type: 'null'
                      default: null
                      description: How many components of the mains are removed; null lets mne-denoise
                        choose.
                      title: Components
                    - *id001
                title: Zapline
                type: object
                required:
                - step
          filter:
            anyOf:
            - anyOf:
              - additionalProperties: false
                description: 'Zero-phase filters: first the notch, then the band-pass.'
                properties:
                  highpass:
                    anyOf:
                    - *id002
                    - *id001
                  lowpass:
                    anyOf:
                    - *id003
                    - *id001
                  notch_width:
                    anyOf:
                    - *id004
                    - *id001
                  order:
                    anyOf:
                    - *id005
                    - *id001
                  design:
                    anyOf:
                    - *id006
                    - *id001
                title: Filter
                type: object
              - *id001
            - const: none
          preparation:
            anyOf:
            - anyOf:
              - additionalProperties: false
                description: What is rejected and what is marked, before a pipeline's steps.
                properties:
                  edge:
                    anyOf:
                    - *id007
                    - *id001
                  prep:
                    anyOf:
                    - additionalProperties: false
                      description: PREP's search for noisy channels, with no cap on how many it rejects.
                      properties:
                        enabled:
                          anyOf:
                          - *id008
                          - *id001
                        deviation_z:
                          anyOf:
                          - *id009
                          - *id001
                        noise_z:
                          anyOf:
                          - *id010
                          - *id001
                        min_correlation:
                          anyOf:
                          - *id011
                          - *id001
                        max_uncorrelated:
                          anyOf:
                          - *id012
                          - *id001
                        ransac:
                          anyOf:
                          - *id013
                          - *id001
                        ransac_correlation:
                          anyOf:
                          - *id014
                          - *id001
                        max_unpredicted:
                          anyOf:
                          - *id015
                          - *id001
                      title: Prep
                      type: object
                    - *id001
                  electrodes:
                    anyOf:
                    - additionalProperties: false
                      description: Rejection of electrodes that are often extreme or often show muscle.
                      properties:
                        enabled:
                          anyOf:
                          - *id016
                          - *id001
                        max_rejected:
                          anyOf:
                          - *id017
                          - *id001
                        max_extreme:
                          anyOf:
                          - *id018
                          - *id001
                        max_muscle:
                          anyOf:
                          - *id019
                          - *id001
                      title: Electrodes
                      type: object
                    - *id001
                  extremes:
                    anyOf:
                    - additionalProperties: false
                      description: What makes one channel's second extreme. `enabled` is about rejecting
                        such periods.
                      properties:
                        enabled:
                          anyOf:
                          - *id020
                          - *id001
                        shift_mads:
                          anyOf:
                          - *id021
                          - *id001
                        blink_shift_mads:
                          anyOf:
                          - *id022
                          - *id001
                        min_range_uv:
                          anyOf:
                          - *id023
                          - *id001
                        max_amplitude_uv:
                          anyOf:
                          - *id024
                          - *id001
                        spare_blinks:
                          anyOf:
                          - *id025
                          - *id001
                        improbable_z:
                          anyOf:
                          - *id026
                          - *id001
                        kurtosis_z:
                          anyOf:
                          - *id027
                          - *id001
                        drift_slope:
                          anyOf:
                          - *id028
                          - *id001
                        drift_band:
                          anyOf:
                          - *id029
                          - *id001
                      title: Extremes
                      type: object
                    - *id001
                  blinks:
                    anyOf:
                    - additionalProperties: false
                      description: Blinks are positive excursions of the mean of frontal channels.
                      properties:
                        enabled:
                          anyOf:
                          - *id030
                          - *id001
                        channels:
                          anyOf:
                          - *id031
                          - *id001
                        band:
                          anyOf:
                          - *id032
                          - *id001
                        threshold_iqrs:
                          anyOf:
                          - *id033
                          - *id001
                        min_duration:
                          anyOf:
                          - *id034
                          - *id001
                        margin:
                          anyOf:
                          - *id035
                          - *id001
                        add_plain:
                          anyOf:
                          - *id036
                          - *id001
                      title: Blinks
                      type: object
                    - *id001
                  muscle:
                    anyOf:
                    - additionalProperties: false
                      description: Muscle flattens the spectrum of a channel's second.
                      properties:
                        enabled:
                          anyOf:
                          - *id037
                          - *id001
                        slope:
                          anyOf:
                          - *id038
                          - *id001
                        band:
                          anyOf:
                          - *id039
                          - *id001
                        skip_notch:
                          anyOf:
                          - *id040
                          - *id001
                        max_marked:
                          anyOf:
                          - *id041
                          - *id001
                      title: Muscle
                      type: object
                    - *id001
                  eye_movements:
                    anyOf:
                    - additionalProperties: false
                      description: A horizontal eye movement drives a left and a right channel apart.
                      properties:
                        enabled:
                          anyOf:
                          - *id042
                          - *id001
                        left:
                          anyOf:
                          - *id043
                          - *id001
                        right:
                          anyOf:
                          - *id044
                          - *id001
                        deviations:
                          anyOf:
                          - *id045
                          - *id001
                        window:
                          anyOf:
                          - *id046
                          - *id001
                        min_duration:
                          anyOf:
                          - *id047
                          - *id001
                        margin:
                          anyOf:
                          - *id048
                          - *id001
                      title: EyeMovements
                      type: object
                    - *id001
                  drift:
                    anyOf:
                    - additionalProperties: false
                      description: A drifting channel stands apart from the others at low frequencies.
                      properties:
                        enabled:
                          anyOf:
                          - *id049
                          - *id001
                        lowpass:
                          anyOf:
                          - *id050
                          - *id001
                        mads:
                          anyOf:
                          - *id051
                          - *id001
                        min_duration:
                          anyOf:
                          - *id052
                          - *id001
                        max_marked:
                          anyOf:
                          - *id053
                          - *id001
                      title: Drift
                      type: object
                    - *id001
                  padding:
                    anyOf:
                    - additionalProperties: false
                      description: The shortest stretch that a mask may hold. 0 turns padding off.
                      properties:
                        blinks:
                          anyOf:
                          - *id054
                          - *id001
                        others:
                          anyOf:
                          - *id055
                          - *id001
                      title: Padding
                      type: object
                    - *id001
                title: Preparation
                type: object
              - *id001
            - const: none
        required:
        - name
        - steps
        additionalProperties: false
      - type: object
        properties:
          name:
            type: string
          folder:
            type: string
          twins:
            type: string
        required:
        - name
        - folder
        additionalProperties: false
    minItems: 1
    title: Pipelines
    type: array
  metrics:
    anyOf:
    - items:
        type: string
        anyOf:
        - enum:
          - band_gain
          - band_snr
          - band_gain_low
          - band_gain_middle
          - band_gain_high
          - erp_gain
          - erp_snr
          - erp_error
          - erp_gain_fast
          - erp_gain_slow
          - erp_gain_frontal
          - erp_gain_central
          - erp_gain_parietal
          - erp_gain_temporal
          - erp_gain_occipital
          - erp_map_error
          - erp_map_error_frontal
          - erp_map_error_central
          - erp_map_error_parietal
          - erp_map_error_temporal
          - erp_map_error_occipital
          - erp_latency_shift
          - gain_6hz
          - gain_10hz
          - gain_20hz
          - gain_40hz
          - artifact_leak
          - blink_leak
          - eye_movement_leak
          - muscle_leak
          - drift_leak
          - pop_leak
          - mains_leak
          - spurious_effect
          - masked_effect
          - ser
          - arr
          - fbar
          - allbar
          - muscle_proportion
          - muscle_severity
          - brain_variance
          - epochs_rejected
        - pattern: _(amplitude|sme|sme_ratio)$|^(mu_z|high_z|high_reduction)
      minItems: 1
      type: array
    - type: 'null'
    default: null
    description: The metrics to compute; null for all.
    title: Metrics
  known_signals:
    default: true
    description: 'Whether to recommend a pipeline. For that, known signals are planted in two copies (twins)
      of

      each recording, so every pipeline runs three times.'
    title: Known Signals
    type: boolean
  sample:
    anyOf:
    - maximum: 1000000
      minimum: 1
      type: integer
    - items:
        anyOf:
        - type: string
        - type: integer
      type: array
    - $ref: '#/$defs/Sample'
    - type: 'null'
    default: null
    description: 'Compare the pipelines on some subjects only, and clean the others with the one that
      is

      chosen: a number of subjects, a list of names, or the keys below; null for all subjects.'
  overrule:
    anyOf:
    - minLength: 1
      type: string
    - type: 'null'
    default: null
    description: 'Your table of ICA components to keep or remove, whatever the pipeline decides; null
      for none.

      Its rows are those of `tables/components.tsv`, with `keep` or `remove` under `overrule`.'
    title: Overrule
  statistics:
    $ref: '#/$defs/Statistics'
    default:
      trim: 0.2
      alpha: 0.05
      bootstraps: 599
      permutations: 1000
      shuffle: signs
      dependability: 0.8
      min_complete: 0.7
      families: {}
  simulation:
    $ref: '#/$defs/Simulation'
    default:
      task: gonogo
      subjects: 8
      duration: 240.0
      sfreq: 250.0
      channels: 32
      line_frequency: 50
      artifacts:
        bad_channels: 2
        blinks: 1.0
        drift: 1.0
        eye_movements: 1.0
        mains: 1.0
        muscle: 1.0
    description: The demo study. Used only without `recordings` and `eegmmidb`.
  eegmmidb:
    anyOf:
    - $ref: '#/$defs/Eegmmidb'
    - type: 'null'
    default: null
    description: Public recordings to use in place of `recordings`.
  keep_as_events:
    default: []
    description: 'Labels such as `bad` or `boundary` that are events, and not rejections or gaps. A label
      that

      the config names as an event elsewhere need not be listed.'
    items:
      anyOf:
      - type: string
      - type: integer
    title: Keep As Events
    type: array
  events_from:
    default: auto
    description: '`auto` takes the events of a BIDS `events.tsv` if it has any. `file` always takes the

      recording''s own annotations and triggers.'
    enum:
    - auto
    - file
    title: Events From
    type: string
  event_columns:
    anyOf:
    - items:
        type: string
      minItems: 1
      type: array
    - type: 'null'
    default: null
    description: 'The columns of `events.tsv` that hold the labels; several are joined by `/`. Null takes

      `trial_type`, and another column where that is empty.'
    title: Event Columns
  event_time_unit:
    default: s
    description: 'The true unit of the onsets and durations in an `events.tsv` that, read in seconds,
      goes on

      past the end of its recording.'
    enum:
    - s
    - ms
    - samples
    title: Event Time Unit
    type: string
  trigger_channels:
    anyOf:
    - items:
        anyOf:
        - type: string
        - type: integer
      type: array
    - type: 'null'
    default: null
    description: 'The channels that carry trigger codes, in upper or lower case; `[]` for none. Null finds

      them by their type or name.'
    title: Trigger Channels
  trigger_mask:
    anyOf:
    - exclusiveMaximum: 4294967296
      minimum: 1
      type: integer
    - type: 'null'
    default: null
    description: 'The bits of a trigger channel that carry the code, such as 255 for the lowest eight;
      null

      for all.'
    title: Trigger Mask
  montage:
    default: auto
    description: 'The electrodes'' positions: the name of a montage in MNE, or a file. `auto` takes the

      recording''s own positions, or else the standard ones for its 10-05 names.'
    title: Montage
    type: string
  unit:
    default: auto
    description: 'The true unit (V, mV, uV or nV) of files whose stated unit gives amplitudes that no
      EEG has.

      With `auto`, such a file is refused.'
    enum:
    - auto
    - V
    - mV
    - uV
    - nV
    title: Unit
    type: string
  neuroscan_bits:
    default: auto
    description: 'The bits per sample (16 or 32) of Neuroscan files whose header does not settle it. With

      `auto`, such a file is refused.'
    enum:
    - auto
    - 16
    - 32
    title: Neuroscan Bits
  rename_channels:
    additionalProperties:
      anyOf:
      - type: string
      - type: integer
    default: {}
    description: 'New names for the file''s channels, such as `{Ch1: Fp1, Ch2: Fp2}`.'
    title: Rename Channels
    type: object
  drop_channels:
    default:
    - M1
    - M2
    - CB1
    - CB2
    description: 'Electrodes to drop before cleaning, in upper or lower case. Channels that are not EEG
      are

      never cleaned.'
    items:
      type: string
    title: Drop Channels
    type: array
  emg_channels:
    anyOf:
    - items:
        type: string
      type: array
    - type: 'null'
    default: null
    description: Channels over head and neck muscles, for ERASE; null for all that are typed or named
      EMG.
    title: Emg Channels
  eog_channels:
    anyOf:
    - items:
        type: string
      type: array
    - type: 'null'
    default: null
    description: 'Channels at the eyes, for the steps that use them; null for all that are typed or named
      EOG.

      They are no part of the scalp EEG.'
    title: Eog Channels
  ecg_channels:
    anyOf:
    - items:
        type: string
      type: array
    - type: 'null'
    default: null
    description: Channels that record the heart, likewise; null for all that are typed or named ECG or
      EKG.
    title: Ecg Channels
  line_frequency:
    default: auto
    description: 'The frequency of the mains (line noise), in Hz. `auto` looks for its peak in each

      recording''s spectrum, and then in the header.'
    enum:
    - 50
    - 60
    - auto
    title: Line Frequency
  resample:
    anyOf:
    - maximum: 50000
      minimum: 50
      type: number
    - type: 'null'
    default: null
    description: A sampling rate in Hz for every recording, applied after filtering; null keeps each one's.
    title: Resample
  screen_faults:
    default: true
    description: Whether to reject clipped and identical channels, and flat stretches, before filtering.
    title: Screen Faults
    type: boolean
  bandwidth:
    anyOf:
    - enum:
      - auto
      - header
      type: string
    - maximum: 1000000
      minimum: 10
      type: number
    default: auto
    description: 'The highest frequency that the files hold. `auto` looks for a low-pass in each file''s

      spectrum, `header` believes what the file states, and a number gives it in Hz.'
    title: Bandwidth
  reference_channel:
    anyOf:
    - type: string
    - type: integer
    default: auto
    description: 'The electrode that reads zero because it is the reference. `auto` tells it from a dead
      one by

      the other channels; with `none`, every flat channel is dead.'
    minLength: 1
    title: Reference Channel
  filter:
    $ref: '#/$defs/Filter'
    default:
      highpass: 0.25
      lowpass: 80.0
      notch_width: 6.0
      order: 2
      design: butterworth
    description: The filters of every pipeline that has none of its own.
  seed:
    default: 0
    description: The source of all randomness.
    exclusiveMaximum: 4294967296
    minimum: 0
    title: Seed
    type: integer
  preparation:
    $ref: '#/$defs/Preparation'
    default:
      edge: auto
      prep:
        deviation_z: 5.0
        enabled: true
        max_uncorrelated: 0.01
        max_unpredicted: 0.4
        min_correlation: 0.4
        noise_z: 5.0
        ransac: true
        ransac_correlation: 0.75
      electrodes:
        enabled: true
        max_extreme: 0.05
        max_muscle: 0.05
        max_rejected: 0.2
      extremes:
        blink_shift_mads: 8.0
        drift_band:
        - 1.0
        - 75.0
        drift_slope: -4.0
        enabled: true
        improbable_z: 8.0
        kurtosis_z: 8.0
        max_amplitude_uv: 500.0
        min_range_uv: 2.0
        shift_mads: 20.0
        spare_blinks: true
      blinks:
        add_plain: auto
        band:
        - 1.0
        - 25.0
        channels:
        - Fp1
        - Fpz
        - Fp2
        - AF3
        - AF4
        - F3
        - F1
        - Fz
        - F2
        - F4
        enabled: true
        margin: 0.4
        min_duration: 0.05
        threshold_iqrs: 3.0
      muscle:
        band:
        - 7.0
        - 75.0
        enabled: true
        max_marked: 0.5
        skip_notch: false
        slope: -0.59
      eye_movements:
        deviations: 2.0
        enabled: true
        left:
        - AF7
        - F7
        - FT7
        - F5
        - T7
        - FC5
        - C5
        - TP7
        - AF3
        margin: 0.2
        min_duration: 0.025
        right:
        - AF8
        - F8
        - FT8
        - F6
        - T8
        - FC6
        - C6
        - TP8
        - AF4
        window: 0.049
      drift:
        enabled: true
        lowpass: 5.0
        mads: 10.0
        max_marked: 0.3
        min_duration: 0.1
      padding:
        blinks: 0.8
        others: 1.2
    description: What is rejected and what is marked, for every pipeline without its own preparation.
  movement:
    anyOf:
    - $ref: '#/$defs/Movement'
    - type: 'null'
    default: null
    description: 'Trials of movement: they give the mu and high-band metrics, and ERASE is fitted on them.'
  keep_cleaned:
    anyOf:
    - items:
        type: string
      type: array
    - type: 'null'
    default: null
    description: 'The pipelines whose cleaned recordings are kept; null for all. With a list, even an
      empty

      one, the other pipelines'' and all intermediates are deleted as each recording is done.'
    title: Keep Cleaned
  job_per:
    default: auto
    description: 'What one job does. `auto` is `recording` with `keep_cleaned`, and from 50 recordings
      on if

      they make over 1000 pairs with the pipelines.'
    enum:
    - auto
    - step
    - recording
    title: Job Per
    type: string
  fork_jobs:
    default: true
    description: Whether, on Linux, jobs start as copies of a process that has loaded the libraries.
    title: Fork Jobs
    type: boolean
  goal:
    anyOf:
    - const: erp
      type: string
    - maxItems: 2
      minItems: 2
      prefixItems:
      - exclusiveMinimum: 0
        maximum: 1000000
        type: number
      - exclusiveMinimum: 0
        maximum: 1000000
        type: number
      type: array
    default: erp
    description: 'What the verdict is for: `erp`, or a frequency band in Hz, such as [8, 13].'
    title: Goal
  goal_channels:
    default: []
    description: 'The channels at which the verdict weighs the error. Without any, they are those of

      `erp.measures` for ERPs, or else the whole scalp.'
    items:
      type: string
    maxItems: 1024
    title: Goal Channels
    type: array
  verdict:
    $ref: '#/$defs/Tolerances'
    default:
      min_gain: 0.8
      max_gain: 1.2
      min_worst_gain: 0.5
      max_map_error: 0.3
      max_shape_error: 0.25
      max_uneven: 0.06
      max_added: 0.3
      max_added_wave: 0.1
      max_failed: 0.2
      min_difference_db: 0.1
      max_tie_db: 1.0
      subjects: null
      trials: null
      signal_uv: 5.0
      power_change: 0.25
    description: What a pipeline must meet to be recommended.
  tune:
    anyOf:
    - $ref: '#/$defs/Tune'
    - type: boolean
    - type: 'null'
    default:
      enabled: false
      budget: 60
      held_out: 0.5
      name: tuned
      space:
        after:
        - none
        before:
        - none
        - mwf_eyes
        - mwf_muscle
        - mwf
        - asr
        - cca
        classes:
        - - eye
        - - muscle
          - eye
        - - muscle
          - eye
          - heart
          - line_noise
          - channel_noise
        fit_highpass:
        - null
        - 1.0
        highpass: null
        min_probability:
        - null
        - 0.5
        - 0.7
        - 0.9
        removal:
        - subtract
        - wica
        - targeted_wica
        - none
        threshold:
        - 1.0
        - 0.5
        - 2.0
    description: 'Search for a better pipeline than those of `pipelines`: true, or a block of the keys
      below.

      Without this key there is no search.'
  grades:
    $ref: '#/$defs/Grading'
    default:
      enabled: true
      max_amplitude_uv: 100.0
      doubtful_time_lost: 0.25
      bad_time_lost: 0.5
      doubtful_seconds_left: 60.0
      bad_seconds_left: 20.0
      doubtful_channels_lost: 0.15
      bad_channels_lost: 0.3
      doubtful_blink_uv: 50.0
      bad_blink_uv: null
      doubtful_muscle_left: 0.15
      bad_muscle_left: null
    description: The limits by which each cleaned recording is graded as good, doubtful or bad.
  epochs:
    $ref: '#/$defs/Epochs'
    default:
      window:
      - -0.5
      - 1.0
      baseline:
      - -0.2
      - 0.0
      baseline_method: regression
      response:
        baseline:
        - -0.4
        - -0.1
        baseline_method: subtraction
        window:
        - -0.5
        - 1.0
      spacing: 3.5
      max_amplitude_uv: 60.0
      channel_sd: 5.0
      global_sd: 3.0
    description: How epochs are cut and rejected.
  erp:
    $ref: '#/$defs/Erp'
    default:
      reference: average
      min_trials: 6
      bootstraps: 1000
      conditions: {}
      measures: {}
      contrasts: {}
  scoring:
    $ref: '#/$defs/Scoring'
    default:
      frontal_channels:
      - Fp1
      - Fpz
      - Fp2
      - AF3
      - AF4
      muscle_slope: -0.59
      muscle_band:
      - 7.0
      - 75.0
      muscle_skip_notch: false
  claims:
    default: []
    description: A paper's findings, each with the rule by which this study agrees or not.
    items:
      $ref: '#/$defs/Claim'
    maxItems: 2000
    title: Claims
    type: array
  spectra:
    anyOf:
    - $ref: '#/$defs/Spectra'
    - type: 'null'
    default: null
    description: Band power and its correction for muscle; `{}` takes the defaults, and null is none.
  experiments:
    $ref: '#/$defs/Experiments'
    default:
      cca: null
      dwt: null
      erase: null
    description: A paper's own simulations. Each runs if it is named; `{}` takes its defaults.
  components:
    default: true
    description: Whether to list and show the components of every ICA, if a pipeline has one.
    title: Components
    type: boolean
  export:
    anyOf:
    - $ref: '#/$defs/Export'
    - type: 'null'
    default: null
    description: What is written for other tools; `{}` takes the defaults, and null is nothing.
title: Config
type: object
