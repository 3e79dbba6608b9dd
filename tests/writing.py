"""One simulated recording, written in each format. Where no library writes one, its layout does."""

import struct
from datetime import UTC, datetime
from functools import cache

import h5py
import mne
import numpy as np
from scipy.io import savemat

from planting import NAMES, background, places, raw_of

SFREQ, SECONDS = 250, 8
PERSON, BORN = "Quixote", "17-MAR-1961"
EVENTS = {500: 1, 1000: 2, 1500: 1}  # sample: code
STEP = 0.125  # µV; every format here can hold whole numbers of it


@cache
def steps():
    return np.rint(background(SECONDS) * 1e6 / STEP).astype(int)


def volts():
    return steps() * STEP * 1e-6


def tidy():
    marks = mne.Annotations([at / SFREQ for at in EVENTS], 0, [str(c) for c in EVENTS.values()])
    return raw_of(volts()).set_annotations(marks)


def trigger():
    codes = np.zeros(SFREQ * SECONDS, dtype=int)
    for at, code in EVENTS.items():
        codes[at : at + 3] = code
    return codes


def fields(width, values):
    return b"".join(str(value).encode("latin-1").ljust(width) for value in values)


def edf(path, unit="uV", clock=None, marks=None, status=None):
    """EDF+ with records that start at `clock`, or BDF with a `status` channel."""
    is_bdf = status is not None
    marks = marks or [(at / SFREQ, code) for at, code in EVENTS.items()]
    kind = "24BIT" if is_bdf else "EDF+D" if clock else "EDF+C"
    n = len(NAMES) + 1
    content = b"\xffBIOSEMI" if is_bdf else b"0       "
    content += fields(80, [f"7 M {BORN} {PERSON}", "Startdate X X X X"])
    content += fields(8, ["01.01.20", "00.00.00", 256 * (n + 1)]) + fields(44, [kind])
    content += fields(8, [SECONDS, 1]) + fields(4, [n])
    content += fields(16, [*NAMES, "Status" if is_bdf else "EDF Annotations"]) + b" " * 80 * n
    for value in (unit, -32000 * STEP, 32000 * STEP, -32000, 32000):
        content += fields(8, [value] * n)
    content += b" " * 80 * n + fields(8, [SFREQ] * n) + b" " * 32 * n
    for second in range(SECONDS):
        part = slice(second * SFREQ, (second + 1) * SFREQ)
        if is_bdf:
            record = np.vstack([steps(), status])[:, part].astype("<i4", order="C")
            content += record.view("u1").reshape(-1, 4)[:, :3].tobytes()
            continue
        text = f"+{clock[second] if clock else second}\x14\x14\0"
        text += "".join(f"+{time}\x14{label}\x14\0" for time, label in marks if not second)
        content += steps()[:, part].astype("<i2").tobytes()
        content += text.encode("latin-1").ljust(2 * SFREQ, b"\0")
    path.write_bytes(content)


def bdf(path):
    edf(path, status=trigger() | 0x10FF00)  # the amplifier's state, and inputs that float high


def brainvision(path):
    import pybv

    events = np.array(list(EVENTS.items()))
    named = {"fname_base": path.stem, "folder_out": path.parent}
    pybv.write_brainvision(data=volts(), sfreq=SFREQ, ch_names=NAMES, events=events, **named)


def eeglab_fields(data):
    return {
        "nbchan": float(len(NAMES)),
        "pnts": float(SFREQ * SECONDS),
        "trials": 1.0,
        "srate": float(SFREQ),
        "subject": PERSON,
        "data": data,
        "chanlocs": np.rec.fromarrays([np.array(NAMES, object)], names="labels"),
        "event": np.rec.fromarrays(
            [np.array([str(code) for code in EVENTS.values()], object), np.r_[[*EVENTS]] + 1.0],
            names="type,latency",
        ),
    }


def eeglab(path, **changed):
    savemat(path, eeglab_fields(steps() * STEP) | changed, appendmat=False)


def eeglab_with_fdt(path, **changed):
    path.with_suffix(".fdt").write_bytes((steps().T * STEP).astype("<f4").tobytes())
    savemat(path, {"EEG": eeglab_fields(f"{path.stem}.fdt") | changed}, appendmat=False)


def eeglab_73(path):
    """MATLAB's HDF5: arrays are transposed, text is 16-bit, and an array of structs refers."""

    def put(group, name, value):
        if isinstance(value, np.recarray):
            item, kind = group.create_group(name), "struct"
            for key in value.dtype.names:
                cells = [put(held, str(len(held)), cell).ref for cell in value[key]]
                item.create_dataset(key, data=np.array(cells, h5py.ref_dtype)[:, None])
        elif isinstance(value, str):
            item, kind = (
                group.create_dataset(name, data=np.uint16([[ord(c)] for c in value])),
                "char",
            )
        else:
            item, kind = group.create_dataset(name, data=np.atleast_2d(value).T), "double"
        item.attrs["MATLAB_class"] = np.bytes_(kind)
        return item

    with h5py.File(path, "w", userblock_size=512) as file:
        held = file.create_group("#refs#")
        for name, value in eeglab_fields(steps() * STEP).items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def fif(path):
    raw = tidy()
    raw.info["subject_info"] = {"last_name": PERSON, "birthday": datetime(1961, 3, 17).date()}
    raw.info["description"] = raw.info["experimenter"] = PERSON
    raw.save(path, verbose="ERROR")


def gdf(path):
    n = len(NAMES)
    content = b"GDF 1.25" + fields(80, [f"7 {PERSON}", ""]) + b"2020010100000000"
    content += struct.pack("<q44xqIII", 256 * (n + 1), SECONDS, 1, 1, n)
    content += fields(16, NAMES) + b" " * 80 * n + fields(8, ["uV"] * n)
    content += np.repeat([-32000 * STEP, 32000 * STEP], n).astype("<f8").tobytes()
    content += np.repeat([-32000, 32000], n).astype("<i8").tobytes() + b" " * 80 * n
    content += np.repeat([SFREQ, 3], n).astype("<i4").tobytes() + b" " * 32 * n
    content += steps().reshape(n, SECONDS, SFREQ).swapaxes(0, 1).astype("<i2").tobytes()
    content += struct.pack("<BBxxI3I3H", 1, SFREQ, 3, *np.r_[[*EVENTS]] + 1, *EVENTS.values())
    path.write_bytes(content)


def neuroscan(path, bits=16, stated=SFREQ * SECONDS):
    n, width = len(NAMES), bits // 8
    start, head = 900 + 75 * n, bytearray(900 + 75 * n)
    struct.pack_into("12s109x20s", head, 0, b"Version 3.0", PERSON.encode())
    struct.pack_into("<H4xH", head, 370, n, SFREQ)
    struct.pack_into("<i18xi", head, 864, stated, start + width * steps().size)
    for row, name in enumerate(NAMES):
        place = row % 5 * 20.0, row // 5 * 20.0 + row
        struct.pack_into(
            "<10s9x2f32xf8xf", head, 900 + 75 * row, name.encode(), *place, 204.8, STEP
        )
    events = [
        struct.pack("<HBBi", c, 0, 0, start + width * n * (at + 1)) for at, c in EVENTS.items()
    ]
    table = struct.pack("<Bii", 1, 8 * len(events), 0) + b"".join(events)
    path.write_bytes(head + steps().T.astype(f"<i{width}").tobytes() + table)


def ant(path, references=None):
    """ANT's own library writes the samples. Its Python side has no call for events."""
    from antio.libeep import pyeep

    channels, values, references = pyeep.create_channel_info(), steps().copy(), references or {}
    for row, name in enumerate(NAMES):
        pyeep.add_channel(channels, name, references.get(name, "CPz"), "uV")
        if references.get(name) in NAMES:
            values[row] -= steps()[NAMES.index(references[name])]
    handle = pyeep.write_cnt(str(path), SFREQ, channels, 1)
    pyeep.add_samples(handle, (values.T * STEP).ravel().tolist(), len(NAMES))
    pyeep.close(handle)
    lines = [f"{at / SFREQ:.6f} 0 {code}" for at, code in EVENTS.items()]
    path.with_suffix(".trg").write_text("\n".join([f"{1 / SFREQ} {2 * len(NAMES)}", *lines, ""]))


def nedf(path):
    montage = "".join(f"<Channel{row}>{name}</Channel{row}>" for row, name in enumerate(NAMES))
    head = (
        f"<nedf><NEDFversion>1.4</NEDFversion><PatientName>{PERSON}</PatientName>"
        "<NumberOfChannelsOfAccelerometer>3</NumberOfChannelsOfAccelerometer><EEGSettings>"
        f"<TotalNumberOfChannels>{len(NAMES)}</TotalNumberOfChannels>"
        f"<EEGSamplingRate>{SFREQ}</EEGSamplingRate><EEGMontage>{montage}</EEGMontage>"
        f"<NumberOfRecordsOfEEG>{SFREQ * SECONDS}</NumberOfRecordsOfEEG></EEGSettings></nedf>"
    )
    counts = np.rint(volts().T * 6 * 8388607 / 2.4).astype(">i4", order="C")
    eeg = counts.view("u1").reshape(len(counts), -1, 4)[..., 1:].reshape(len(counts), -1)
    fives = np.hstack([eeg, trigger().astype(">i4")[:, None].view("u1")]).reshape(len(eeg) // 5, -1)
    path.write_bytes(head.encode().ljust(10240, b"\0") + np.pad(fives, ((0, 0), (6, 0))).tobytes())


def xdf(path, pause=0.0, kinds=("EEG",)):
    """An EEG stream whose second half comes `pause` late, and markers on another clock."""

    def chunk(kind, content):
        return struct.pack("<BIH", 4, len(content) + 2, kind) + content

    def stream(number, kind, form, rate, names, offset, stamped):
        described = "".join(
            f"<channel><label>{name}</label><unit>microvolts</unit></channel>" for name in names
        )
        head = (
            f"<info><name>{PERSON}</name><type>{kind}</type><channel_format>{form}</channel_format>"
            f"<channel_count>{len(names)}</channel_count><nominal_srate>{rate}</nominal_srate>"
            f"<desc><channels>{described}</channels></desc></info>"
        )
        body = b"".join(struct.pack("<Bd", 8, time - offset) + value for time, value in stamped)
        return (
            chunk(2, struct.pack("<I", number) + head.encode())
            + chunk(3, struct.pack("<IBI", number, 4, len(stamped)) + body)
            + b"".join(chunk(4, struct.pack("<Idd", number, t, offset)) for t in (90, 95, 100))
        )

    index = np.arange(SFREQ * SECONDS)
    clock = 100 + index / SFREQ + pause * (index >= 750)
    eeg = list(zip(clock, [row.astype("<f4").tobytes() for row in steps().T * STEP], strict=True))
    content = b"XDF:" + chunk(1, b"<info><version>1.0</version></info>")
    for number, kind in enumerate(kinds, start=2):
        content += stream(number, kind, "float32", SFREQ, NAMES, 0, eeg)
    markers = [(clock[at], b"\1\1%d" % code) for at, code in EVENTS.items()]
    path.write_bytes(content + stream(1, "Markers", "string", 0, ["code"], 7.5, markers))


def mff(path):
    """A net of 33 sensors, of which the first twenty hold the recording."""
    from datetime import timedelta

    from mffpy.bin_writer import BinWriter
    from mffpy.writer import Writer

    start, writer, signal = datetime(2020, 1, 1, tzinfo=UTC), Writer(str(path)), BinWriter(SFREQ)
    signal.add_block(np.vstack([steps(), -steps()[:13]]).astype(np.float32) * np.float32(STEP))
    writer.addxml("fileInfo", recordTime=start)
    writer.add_coordinates_and_sensor_layout("HydroCel GSN 32 1.0")
    events = [
        {"beginTime": start + timedelta(seconds=at / SFREQ), "duration": 0, "code": str(code)}
        for at, code in EVENTS.items()
    ]
    writer.addxml("eventTrack", filename="Events_a.xml", name="a", trackType="EVNT", events=events)
    writer.addbin(signal)
    writer.write()


def brainvision_text(path, by_channel=True, decimal=".", between=" ", names=NAMES):
    """The channels' names lead the rows, or stand in a line above the columns."""
    brainvision(path)
    values = [[f"{v:.3f}".replace(".", decimal) for v in row] for row in steps() * STEP]
    rows = [[name, *row] for name, row in zip(names, values, strict=True)]
    rows = rows if by_channel else zip(*rows, strict=True)
    path.with_suffix(".eeg").write_text("".join(between.join(row) + "\r\n" for row in rows))
    path.write_text(
        "Brain Vision Data Exchange Header File Version 2.0\n[Common Infos]\nCodepage=UTF-8\n"
        f"DataFile={path.stem}.eeg\nMarkerFile={path.stem}.vmrk\nDataFormat=ASCII\n"
        f"DataOrientation={'VECTORIZED' if by_channel else 'MULTIPLEXED'}\n"
        f"NumberOfChannels={len(names)}\nDataPoints={SFREQ * SECONDS}\nSamplingInterval=4000\n"
        f"[ASCII Infos]\nDecimalSymbol={decimal}\nSkipLines={int(not by_channel)}\n"
        f"SkipColumns={int(by_channel)}\n[Channel Infos]\n"
        + "".join(f"Ch{n}={name},,,µV\n" for n, name in enumerate(names, 1)),
        encoding="utf-8",
    )


def egi(path, version=4):
    """Floats in µV, or with version 2 the converter's steps. An event lasts three samples."""
    bits, span = (16, round(STEP * 2**16)) if version == 2 else (0, 0)
    sizes = SFREQ, len(NAMES), 1, bits, span, SFREQ * SECONDS, 2
    head = struct.pack(">i6hi5hih", version, 2020, 1, 1, 12, 0, 0, 0, *sizes)
    rows = np.vstack([steps() * (1 if bits else STEP), trigger() == 1, trigger() == 2])
    path.write_bytes(head + b"1   2   " + rows.T.astype(">i2" if bits else ">f4").tobytes())


def curry(path, names=NAMES, positions=None):
    """Curry 8, or with .dat Curry 7. Its axes point left, back and up, in mm."""

    def listed(name, rows):
        body = "".join(f"{row}\n" for row in rows)
        return f"\n{name} START\n{name} END\n{name} START_LIST\n{body}{name} END_LIST\n"

    positions = np.array([places()[name] for name in NAMES]) if positions is None else positions
    keys = {"FileVersion": 804, "NumSamples": SFREQ * SECONDS, "NumChannels": len(names)}
    keys |= {"NumTrials": 1, "SampleFreqHz": SFREQ, "SampleTimeUsec": 4000, "DataFormat": 6}
    keys |= {"DataSampOrder": "SAMP", "DataByteOrder": "INTEL", "AmplifierInfo": PERSON}
    parts = ("Year", "Month", "Day", "Hour", "Min", "Sec", "Millisec")
    keys |= {f"Start{part}": 1 for part in parts} | {"StartYear": 2020}
    header = "".join(f"{key} = {value}\n" for key, value in keys.items())
    header += f"DEVICE_PARAMETERS START\nDataUnit = uV\nNumChanThisGroup = {len(names)}\n"
    header += "DEVICE_PARAMETERS END\n" + listed("IMPEDANCE_VALUES", ["-1 " * len(names)])
    header += listed("EPOCH_LABELS", []) + listed("EPOCH_INFORMATION", [])
    labels = listed("LABELS", names)
    labels += listed("SENSORS", [f"{-x}\t{-y}\t{z}" for x, y, z in 1000 * positions])
    events = listed("NUMBER_LIST", [f"{n} 0 {c} -1 {n} {n} 0 0 0 0 0" for n, c in EVENTS.items()])
    events += listed("REMARK_LIST", [" "] * len(EVENTS))
    files = {".dap": header, ".rs3": labels, ".cef": events}
    if path.suffix == ".cdt":
        files = {".cdt.dpa": header + labels, ".cdt.cef": events}
    for suffix, text in files.items():
        path.with_suffix(suffix).write_text(text)
    values = np.resize(steps(), (len(names), SFREQ * SECONDS))
    path.write_bytes((values.T * STEP).astype("<f4").tobytes())


def nihon_kohden(path):
    """Its step is 6400 / 65536 µV, and the names in the .21E are in upper case."""
    version, n, block = b"EEG-1100A V01.00", len(NAMES), 0x17FE
    head = bytearray(block + 0x27 + 10 * n)
    struct.pack_into("<16s113x16sBI", head, 0, version, version, 1, 0x400)
    struct.pack_into("<BI", head, 0x400 + 17, 1, block)
    struct.pack_into("<B25xHI6xB", head, block, 1, SFREQ, 10 * SECONDS, n)
    head[block + 0x27 :: 10] = bytes(range(n))
    counts = np.rint(steps() * STEP * 65536 / 6400) + 0x8000
    path.write_bytes(head + np.vstack([counts, 0 * counts[0]]).T.astype("<u2").tobytes())
    named = "".join(f"{row:04d}={name.upper()}\n" for row, name in enumerate(NAMES))
    path.with_suffix(".21E").write_text(f"[ELECTRODE]\n{named}")
    log = bytearray(0x414)
    struct.pack_into("<16s129xBI", log, 0, version, 1, 0x400)
    struct.pack_into("<x16sxB", log, 0x400, version, len(EVENTS))
    for at, code in EVENTS.items():
        log += struct.pack("20s25s", b"%d" % code, b"%06d" % (at // SFREQ))
    path.with_suffix(".LOG").write_bytes(log)


def persyst(path, clock=""):
    path.with_suffix(".dat").write_bytes(steps().T.astype("<i2").tobytes())
    path.write_text(
        f"[FileInfo]\nFile=D:\\EEG\\{path.stem}.dat\nFileType=Interleaved\nSamplingRate={SFREQ}\n"
        f"HeaderLength=0\nCalibration={STEP}\nWaveformCount={len(NAMES)}\nDataType=0\n"
        f"[Patient]\nLast={PERSON}\nBirthDate={BORN}\n[SampleTimes]\n0=100\n{clock}\n[ChannelMap]\n"
        + "".join(f"{name}-Ref={row}\n" for row, name in enumerate(NAMES, 1))
        + "[Comments]\n"
        + "".join(f"{at / SFREQ},0,0,100,{code}\n" for at, code in EVENTS.items()),
        newline="\r\n",
    )


def nicolet(path):
    path.write_bytes(steps().T.astype("<i2").tobytes())
    path.with_suffix(".head").write_text(
        f"start_ts=2020-01-01 00:00:00.000\nnum_samples={SFREQ * SECONDS}\nsample_freq={SFREQ}\n"
        f"conversion_factor={STEP}\nnum_channels={len(NAMES)}\nelec_names=[{','.join(NAMES)}]\n"
    )


def bci2000(path):
    n = len(NAMES)
    head = (
        f"BCI2000V= 1.1 HeaderLen= 1024 SourceCh= {n} StatevectorLen= 1 DataFormat= int16\r\n"
        "[ State Vector Definition ]\r\nStimulusCode 8 0 0 0\r\n[ Parameter Definition ]\r\n"
        f"Source int SamplingRate= {SFREQ}Hz\r\nSource list ChannelNames= {n} {' '.join(NAMES)}\r\n"
        f"Source floatlist SourceChOffset= {n}{' 7' * n} 0 % % // in steps\r\n"
        f"Source floatlist SourceChGain= {n} {STEP / 1000}mV{f' {STEP}' * (n - 1)} 1 % %\r\n"
    )
    values = (steps().T + 7).astype("<i2", order="C").view("u1")
    frames = np.column_stack([values, trigger().astype("u1")])
    path.write_bytes(head.encode().ljust(1022) + b"\r\n" + frames.tobytes())


WRITERS = {
    "a.edf": edf,
    "a.bdf": bdf,
    "a.vhdr": brainvision,
    "inside.set": eeglab,
    "beside.set": eeglab_with_fdt,
    "hdf5.set": eeglab_73,
    "a.fif": fif,
    "a.fif.gz": fif,
    "a.gdf": gdf,
    "neuroscan.cnt": neuroscan,
    "ant.cnt": ant,
    "a.nedf": nedf,
    "a.xdf": xdf,
    "a.mff": mff,
    "text.vhdr": brainvision_text,
    "a.cdt": curry,
    "curry.dat": curry,
    "a.lay": persyst,
    "bci2000.dat": bci2000,
}


def written(folder, name):
    folder.mkdir(parents=True, exist_ok=True)
    WRITERS[name](folder / name)
    return folder / name
