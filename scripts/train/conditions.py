"""The held-out speakers' simulated questions again, under one named condition at a time. They measure; nothing is fitted on them."""
import argparse
import csv
import subprocess
from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np

from broadcasts import morae, stranger, write_wav
from channels import Channels, unit
from clips import HELD_OUT, RATE, Array, load


def at_rate(samples: Array, factor: float) -> Array:
    """Faster or slower at the same pitch."""
    raw = ["-t", "f32", "-r", str(RATE), "-c", "1", "-"]
    done = subprocess.run(["sox", "-R", *raw, *raw, "tempo", "-s", str(factor)], input=(samples / 20).astype("<f4").tobytes(), check=True, capture_output=True)
    return np.frombuffer(done.stdout, np.float32)


def with_voice(samples: Array, percent: int) -> Array:
    """Pitch and formants moved together, at the same rate."""
    return at_rate(stranger(samples, percent), 100 / percent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work = parser.parse_args().work
    real = load(work / "real.pkl")
    channels = Channels(work, [c for c in real if c.speaker == "cv_unknown"], np.random.default_rng(3))
    conditions: dict[str, Callable[[Array], Array]] = {"quiet room": unit}
    for db in (20, 10, 5, 0):
        conditions[f"noise at {db} dB"] = partial(channels.noisy, snr_db=db, kind="recorded")
    for db in (20, 10, 5):
        conditions[f"others talking at {db} dB"] = partial(channels.noisy, snr_db=db, kind="babble")
    for seconds in (0.3, 0.8, 1.5):
        conditions[f"reverberation of {seconds} s"] = partial(channels.room, rt60=seconds, direct_db=0)
    for factor in (0.6, 0.8, 1.25, 1.5):
        conditions[f"speaking rate x{factor}"] = partial(at_rate, factor=factor)
    for percent in (85, 125):
        conditions[f"pitch and formants x{percent / 100}"] = partial(with_voice, percent=percent)
    conditions["AM band and noise at 15 dB"] = lambda samples: channels.radio(channels.noisy(samples, 15, "coloured"), 3500)

    cuts: dict[str, Array] = {}
    for clip in (c for c in real if c.speaker in HELD_OUT):
        units = morae(clip.segments)
        for part in (units[first:first + count] for first in range(len(units)) for count in range(6, 10)):
            cuts["".join(mora for mora, _, _ in part)] = clip.samples[part[0][1]:part[-1][2]]
    for suite in sorted((work / "simulated").glob("voices0")):
        with open(suite / "queries.tsv", encoding="utf-8") as file:
            rows = [row for row in csv.DictReader(file, delimiter="\t") if row["said"] in cuts]
        lines = ["id\tkind\tinput\tquery\tanswer\tsaid"]
        for name, condition in conditions.items():
            for row in rows:
                path = f"conditions/{len(lines)}.wav"
                write_wav(suite / path, condition(np.pad(unit(cuts[row["said"]]), RATE // 4)))
                lines.append(f"{len(lines)}\t{name}\taudio\t{path}\t{row['answer']}\t{row['said']}")
        (suite / "conditions.tsv").write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    main()
