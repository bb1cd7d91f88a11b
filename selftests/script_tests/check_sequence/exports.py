# SPDX-License-Identifier: GPL-2.0
"""Record a wave as an oscilloscope would, and write it as each instrument exports a CSV file."""

import random
from typing import NamedTuple

from .waves import parse

VCC_VOLTS = 12
LOGIC_VOLTS = 3.3


class Record(NamedTuple):
    """Times are in seconds, and a row has a voltage for each channel."""

    start: float
    step: float
    rows: list

    def timed(self):
        return [(self.start + i * self.step, *row) for i, row in enumerate(self.rows)]

    def only(self, channel):
        return self._replace(rows=[row[channel:channel + 1] for row in self.rows])


def recorded(wave, step=4, phase=0, noise=0.004, ramp=0, bits=None, seed=1):
    """Sample a wave every step ms, starting at the phase. The trigger is at the wave's 100 ms.

    noise is the standard deviation as a share of each channel's high level, and bits is the
    resolution. VCC takes ramp ms to rise or fall, and is halfway at the time of its edge.
    """
    levels, changes, end = parse(wave)
    rng = random.Random(seed)
    times = [phase + i * step for i in range(int((end / 1000 - phase) / step) + 1)]
    columns = []
    for signal, first in levels.items():
        edges = [(us / 1000, int(value)) for us, name, value in reversed(changes) if name == signal]
        slope = ramp if signal == "vcc" else 0
        level, since, column = int(first), -1e9, []
        for time in times:
            while edges and edges[-1][0] - slope / 2 <= time:
                since, level = edges.pop()
            progress = min((time - since) / slope + 0.5, 1) if slope else 1
            share = (progress if level else 1 - progress) + rng.gauss(0, noise)
            if bits:
                share = round(share * 2**bits) / 2**bits
            column.append(share * (VCC_VOLTS if signal == "vcc" else LOGIC_VOLTS))
        columns.append(column)
    return Record((phase - 100) / 1000, step / 1000, list(zip(*columns)))


def _rows(pattern, rows):
    return "".join(pattern.format(*row) + "\n" for row in rows)


def _numbered(record):
    return [(i, *row) for i, row in enumerate(record.rows)]


def plain(record, heading):
    """Return a time column and the channels, below a heading of any number of lines."""
    return heading + "\n" + _rows("{:.9f}" + ",{:.4f}" * len(record.rows[0]), record.timed())


def rigol_ds1000e(record):
    return ("X,CH1,CH2,CH3,\nSecond,Volt,Volt,Volt,\n"
            + _rows("{:.5e},{:.2e},{:.2e},{:.2e},", record.timed()))


def rigol_ds1000z(record):
    return ("X,CH1,CH2,CH3,Start,Increment,\n"
            f"Sequence,Volt,Volt,Volt,{record.start:e},{record.step:e}\n"
            + _rows("{},{:.2e},{:.2e},{:.2e},", _numbered(record)))


def rigol_dho(record):
    return (f"CH1V,CH2V,CH3V,t0 ={record.start:e}, tInc = {record.step:e},\n"
            + _rows("{:e},{:e},{:e},,", record.rows))


def siglent_sds1000x(record):
    return plain(record, f"Record Length,Analog:{len(record.rows)}\nSample Rate,{1 / record.step}\n"
                 "Vertical Scale,CH1: 5.00,CH2: 1.00,CH4: 1.00\n"
                 "Vertical Offset,CH1:0.00000,CH2:0.00000,CH4:0.00000\n"
                 "Horizontal Scale, 0.200000000\nSecond,Volt,Volt,Volt")


def siglent_sds2000x(record, sources="CH1,CH2,CH3"):
    return plain(record, f"Record Length,Analog:{len(record.rows)}\n"
                 f"Sample Interval,CH1:{record.step:E}\nVertical Units,CH1:V,\n"
                 "Vertical Scale,+2.000000E+00\nHorizontal Units,ms\nHorizontal Scale,200\n"
                 "Model Number,SDS0000X\nSerial Number,0\nSoftware Version,1.0.0\n"
                 f"Source,{sources}\nSecond" + ",Value" * len(record.rows[0]))


def _beside(settings, lines):
    """Put three columns of settings to the left of the lines."""
    return [(settings[i] if i < len(settings) else ",,") + "," + line
            for i, line in enumerate(lines)]


def siglent_sds1000cml(record):
    settings = [f"Record Length,{len(record.rows)},", f"Sample Interval,{record.step},",
                "Vertical Unit,CH1:V CH2:V CH3:V,", "Horizontal Units,s,"]
    table = plain(record, "Source,CH1,CH2,CH3\nSecond,Volt,Volt,Volt")
    return "\n".join(_beside(settings, table.splitlines())) + "\n"


def tektronix_tds(record, source):
    settings = [f"Record Length,{len(record.rows):e},", f"Sample Interval,{record.step:e},",
                "Trigger Point,2.500000000000e+01,", ",,", f"Source,{source},",
                "Vertical Units,V,", "Horizontal Units,s,", "Pt Fmt,Y,"]
    return "\n".join(_beside(settings, _rows("{:.12f},{:10.5f},", record.timed()).splitlines()))


def _side_by_side(texts, separator):
    return "".join(separator.join(row) + "\n" for row in zip(*map(str.splitlines, texts)))


def tektronix_tds_joined(record):
    return _side_by_side([tektronix_tds(record.only(i), f"CH{i + 1}") for i in range(3)], ",")


def tektronix_mdo(record, labels=",,"):
    return ("Model,MDO0000\nFirmware Version,1.0\n\nWaveform Type,ANALOG,,\nPoint Format,Y,,\n"
            f"Horizontal Units,s,,\nHorizontal Delay,0,,\nSample Interval,{record.step},,\n"
            f"Probe Attenuation,10,10,1\nVertical Units,V,V,V\n,,,\nLabel,{labels}\n"
            "TIME,CH1,CH2,CH3\n" + _rows("{:.4e},{:g},{:g},{:g}", record.timed()))


def tektronix_mso(record):
    return "Model,MSO00\n" + _side_by_side(
        [plain(record.only(i), f"Channel,CH{i + 1}\nHorizontal Units,s\nZero Index,25\n"
               f"Vertical Units,V\n,\nTIME,CH{i + 1}") for i in range(3)], ",,")


def keysight_infiniivision(record):
    return (f"x-axis,1,2,3\nsecond,Volt,Volt,Volt\n{record.start - record.step:+E},,,\n"
            + _rows("{:+E},{:+E},{:+E},{:+E}", record.timed()))


def keysight_infiniium(record):
    settings = {"Revision": 0, "Type": "raw", "Start": 0, "Points": len(record.rows),
                "XInc": f"{record.step:E}", "XOrg": f"{record.start:E}", "XUnits": "second",
                "YUnits": "Volt", "Date": "1 JAN 2025", "Time": "10:00:00"}
    return (",Channel 1,Channel 2,Channel 3\n"
            + "".join(f"{name}:" + f",{value}" * 3 + "\n" for name, value in settings.items())
            + "Data:\n" + _rows(",{:E},{:E},{:E}", record.rows))


def pico(record, heading="Time,Channel A,Channel B,Channel C"):
    """Channel A's range ends at 10 V, and channel B is in millivolts."""
    return heading + "\n(ms),(V),(mV),(V)\n\n" + _rows("{:.8f},{},{:.5f},{:.8f}", [
        (time * 1000, "\u221e" if a > 10 else f"{a:.8f}", b * 1000, c)
        for time, a, b, c in record.timed()])


def waveforms(record):
    return plain(record, "#Digilent WaveForms Oscilloscope Acquisition\n"
                 f"#Date Time: 2025-01-01 10:00:00.000\n#Sample rate: {1 / record.step:.1e}Hz\n"
                 "#Channel 1: Range: 5 V/div Offset: 0 V\n\n"
                 "Time (s),Channel 1 (V),Channel 2 (V),Channel 3 (V)")


def vivado_csv(record):
    return ("Sample in Buffer,Sample in Window,TRIGGER,top/vcc,top/lvds,top/light[0:0]\n"
            "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,BINARY,HEX\n"
            + _rows("{0},{0},0,{1:d},{2:d},{3:d}", [(i, *(volts > 1.6 for volts in row))
                                                    for i, row in enumerate(record.rows)]))


def owon(record):
    """The names are padded with tabs, and the rows are only counted."""
    return ("Channel\t\t\t  :,CH1,CH2,CH3\nPeriod \t\t\t  :,T=?,T=?,T=?\n"
            "Voltage per ADC value:,80.00mV,20.00mV,20.00mV\n"
            "Time interval\t\t  :" + f",{record.step * 1000:.2f}mS" * 3 + "\n\n"
            "index,CH1_Voltage(mV),CH2_Voltage(mV),CH3_Voltage(mV)\n"
            + _rows("{},{:.2f},{:.2f},{:.2f}", [(i, *(1000 * volts for volts in row))
                                                for i, row in enumerate(record.rows)]))


def lecroy(record):
    return plain(record, f"LECROYWS0000,1,Waveform\nSegments,1,SegmentSize,{len(record.rows)}\n"
                 "Segment,TrigTime,TimeSinceSegment1\n#1,01-Jan-2025 10:00:00,0     \nTime,Ampl")


def gw_instek(record, mode="Detail"):
    return _side_by_side(
        [f"Format,1.0B,\nMemory Length,{len(record.rows)},\nSource,CH{i + 1},\nVertical Units,V,\n"
         f"Vertical Units Div,0,\nProbe Ratio,10,\nHorizontal Units,S,\n"
         f"Sampling Period,{record.step:e},\nFirmware,V1.0,\nMode,{mode},\nWaveform Data,,\n"
         + _rows("{:e},{:e},", record.only(i).timed()) for i in range(3)], "")


def hantek(record):
    """The unit in the header is that of the screen's scale, and not of the samples."""
    return (f"#timebase=200000000(ns)\n,#voltbase=5000000(mv/100)\n#size={len(record.rows)}\n"
            + _rows("{:.5E},{:.3f}", record.timed()))


def _labelled(rows):
    return "".join(f'"{label}"'.ljust(20) + "".join(f",{value}" for value in values) + "\n"
                   for label, values in rows.items())


_YOKOGAWA_NAMES = ['"CH1     "', '"CH2     "', '"CH3     "']


def yokogawa_dlm(record, row="{:13.5E},{:10.2E},{:10.2E},{:10.2E},"):
    return _labelled({
        "Header Size": [15], "Model Name": ['"DLM3000  "'], "Comment": ['"rack 2; 12 V"'],
        "BlockNumber": [1] * 3, "TraceName": _YOKOGAWA_NAMES, "BlockSize": [len(record.rows)] * 3,
        "VUnit": ['"V   "'] * 3, "SampleRate": [1 / record.step] * 3,
        "HResolution": [f"{record.step:E}"] * 3, "HOffset": [f"{record.start:E}"] * 3,
        "HUnit": ['"s   "'] * 3, "DisplayBlockSize": [len(record.rows)] * 3,
        "DisplayPointNo.": [1] * 3, "Date": ['"2025/01/01"'] * 3, "Time": ['"10:00:00.25"'] * 3,
    }) + "\n" + _rows(row, record.timed())


def yokogawa_dlm_without_times(record):
    return yokogawa_dlm(record, row="    ,{1:10.2E},{2:10.2E},{3:10.2E}")


def yokogawa_scopecorder(record):
    """The second channel is in millivolts."""
    return _labelled({
        "Model": ['"DL850"'], "BlockNumber": [1], "TraceName": _YOKOGAWA_NAMES,
        "BlockSize": [len(record.rows)] * 3, "Date": ['"2025/01/01"'] * 3,
        "Time": ['"10:00:00"'] * 3, "VUnit": ['"V"', '"mV"', '"V"'],
        "HResolution": [f"{record.step:E}"] * 3, "HOffset": [f"{record.start:E}"] * 3,
        "HUnit": ['"s"'] * 3,
    }) + _rows(",{:E},{:E},{:E}", [(a, b * 1000, c) for a, b, c in record.rows])


def yokogawa_dl1500(record):
    """There is no column for the times."""
    return _labelled({
        "Model": ['"DL1540"'], "BlockSize": [len(record.rows)], "BlockNumber": [1],
        "Date": ['"97/01/01"'], "Time": ['"10:00:00"'],
        "SampleRate": [0.001 / record.step, '"kHz"'], "TraceName": ['"Ch1"', '"Ch2"', '"Ch3"'],
        "Unit": ['"V"'] * 3, "MediaNo.": [1], "EndPointNo.": [len(record.rows)],
    }) + _rows("{:.3e}, {:.3e}, {:.3e}", record.rows)
