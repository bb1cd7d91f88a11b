# SPDX-License-Identifier: GPL-2.0
"""Describe a waveform in a line of text, called a wave, and turn it into a VCD file or samples.

In a wave, "@12.5" sets the time in ms, "vcc" is a rise, "-vcc" is a fall, and "pwm_duty=50" gives
a value. The words before the first time are the first levels. Every other signal starts low.
"""

# A whole legal cycle of a V500DK1 in 3D, close to every minimum.
CYCLE = ("@100 vcc sellvds ld_en mode_3d @111 lvds vbl @212 pwm_hz=160 pwm_duty=100 @752 blon "
         "@760 lr @768 -lr @776 lr @784 -lr @1000 -blon @1201 -lvds -sellvds -ld_en -mode_3d -vcc "
         "@1301 pwm_duty=0 -vbl @1400")
# A legal cycle with only the three channels of a small analyser.
GOOD = "@100 vcc @112 lvds @620 light @900 -light @1105 -lvds @1108 -vcc @2120 vcc @2135 lvds @2200"
# The same with the backlight 100 ms early, which breaks T5.
EARLY = GOOD.replace("@620", "@520")

# The VCD type and width of the signals that are not single wires.
_VCD_TYPES = {"pwm_duty": "real 64", "pwm_hz": "real 64", "i2c_data": "string 1"}


def parse(wave):
    """Return the first levels, the changes as (microseconds, signal, value), and the end."""
    levels, changes, time = {}, [], None
    for word in wave.split():
        if word[0] == "@":
            time = round(float(word[1:]) * 1000)
            continue
        signal, _, value = word.lstrip("-").partition("=")
        value = value or ("0" if word[0] == "-" else "1")
        if time is None:
            levels[signal] = value
        else:
            levels.setdefault(signal, "" if signal == "i2c_data" else "0")
            changes.append((time, signal, value))
    return levels, changes, time or 0


def vcd(wave, exact=True, timescale="1us", ticks_per_us=1, offset=0):
    """Return a VCD file. An exact one has the header of the virtual board's files."""
    levels, changes, end = parse(wave)
    codes = {signal: chr(ord("!") + i) for i, signal in enumerate(levels)}

    def change(signal, value):
        if signal in _VCD_TYPES:
            return f"{_VCD_TYPES[signal][0]}{value} {codes[signal]}"
        return value + codes[signal]

    def stamp(us):
        return f"#{round((us + offset) * ticks_per_us)}"

    lines = ["$version virtual-board $end"] if exact else []
    lines += [f"$timescale {timescale} $end", "$scope module top $end"]
    lines += [f"$var {_VCD_TYPES.get(name, 'wire 1')} {code} {name} $end"
              for name, code in codes.items()]
    lines += ["$upscope $end", "$enddefinitions $end", stamp(0), "$dumpvars"]
    lines += [change(signal, value) for signal, value in levels.items()]
    lines.append("$end")
    now = 0
    for time, signal, value in changes:
        if time != now:
            lines.append(stamp(time))
        lines.append(change(signal, value))
        now = time
    if end != now:
        lines.append(stamp(end))
    return "\n".join(lines) + "\n"


def sampled(wave):
    """Return a logic analyser's VCD file, in which edges at the same time have no known order."""
    return vcd(wave, exact=False)


def samples(wave, rate):
    """Return the signals' names, and a row of their levels for each sample."""
    levels, changes, end = parse(wave)
    changes.reverse()
    rows = []
    for index in range(end * rate // 10**6):
        while changes and changes[-1][0] * rate <= index * 10**6:
            _, signal, value = changes.pop()
            levels[signal] = value
        rows.append(tuple(levels.values()))
    return list(levels), rows


def toggling(signal, start, stop, period, duty=50):
    """Return a square wave. Times are in ms. Its last pulse is cut off at the stop."""
    words, count = [], 0
    while (rise := start + count * period) < stop:
        fall = min(rise + period * duty / 100, stop)
        words.append(f"@{rise:.3f} {signal} @{fall:.3f} -{signal}")
        count += 1
    return " ".join(words)


def merged(*waves):
    """Put several waves on one time axis. A signal starts low only if it does in all of them."""
    parts = [parse(wave) for wave in waves]
    not_low = set()
    for levels, _, _ in parts:
        not_low.update(signal for signal, value in levels.items() if value != "0")

    words, all_changes = [], []
    for levels, changes, _ in parts:
        words += [f"{signal}={value}" for signal, value in levels.items()
                  if value != "0" or signal not in not_low]
        all_changes += changes
    all_changes.sort(key=lambda change: change[0])
    words += [f"@{time / 1000} {signal}={value}" for time, signal, value in all_changes]
    words.append(f"@{max(end for _, _, end in parts) / 1000}")
    return " ".join(words)
