"""Speech with its phone times, and the files that it is read from."""
import pickle
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, NamedTuple

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import resample_poly

from phones import SIL, VOWELS

RATE = 16000
Array = NDArray[Any]

# Never trained on: they judge the model and calibrate the verdict.
HELD_OUT = frozenset({"cv_93544b9aa8", "cv_90659c3215", "cv_cd51e0b4d9", "cv_00a37b424a", "cv_4d8a631737", "cv_60dd57f540"})


class Segment(NamedTuple):
    phone: int
    end: int  # in samples
    long: bool


@dataclass
class Clip:
    speaker: str
    text: str
    samples: Array  # int16
    segments: list[Segment]

    @property
    def phones(self) -> list[int]:
        return [s.phone for s in self.segments if s.phone != SIL]


def merged(segments: Iterable[Segment]) -> list[Segment]:
    """Joins equal neighbours. A doubled vowel becomes one long vowel."""
    result: list[Segment] = []
    for segment in segments:
        if result and result[-1].phone == segment.phone:
            result[-1] = Segment(segment.phone, segment.end, segment.phone in VOWELS)
        else:
            result.append(segment)
    return result


def read_audio(path: Path) -> Array:
    """Mono float32 at 16 kHz."""
    if path.suffix == ".opus":
        command = ["opusdec", "--quiet", "--rate", str(RATE), "--float", str(path), "-"]
        return np.frombuffer(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout, np.float32)
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return np.asarray(resample_poly(samples[:, 0], RATE, rate), np.float32)


def as_int16(samples: Array) -> Array:
    return np.asarray(samples * (30000 / max(float(np.abs(samples).max()), 1e-6)), np.int16)


def save(path: Path, value: object) -> None:
    part = path.with_suffix(".part")
    part.write_bytes(pickle.dumps(value))
    part.rename(path)


def load(path: Path) -> Any:
    return pickle.loads(path.read_bytes())
