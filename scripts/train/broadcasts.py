"""Small steps that the simulations share: morae, an unfamiliar voice, a noisy room."""
import random
import unicodedata
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import resample_poly

from channels import Channels, unit
from clips import RATE, Array, Clip, Segment
from phones import CONSONANTS, PHONES, SIL
from wording import MORAE

_SOUNDS = {"shi": "SI", "chi": "TI", "tsu": "TU", "fu": "HU", "ji": "ZI", "ti": "TE I", "tu": "TO U", "di": "DE I", "du": "DO U", "si": "SU I", "zi": "ZU I",
           "wi": "U I", "we": "U E", "wo": "U O", "wu": "U", "yi": "I", "ye": "I E", "N": "N"}
_GLIDED = {"sh": "SI", "ch": "TI", "j": "ZI", "f": "HU", "ts": "TU"}


def morae(segments: list[Segment]) -> list[tuple[str, int, int]]:
    """Each mora in katakana, with its first and last sample."""
    result, consonant, start, previous_end = [], "", 0, 0
    for segment in segments:
        start, previous_end = start if consonant else previous_end, segment.end
        if segment.phone in CONSONANTS:
            consonant = PHONES[segment.phone]
        elif segment.phone != SIL:
            result.append((_katakana(consonant, PHONES[segment.phone]) + "ー" * segment.long, start, segment.end))
            consonant = ""
    return result


def _katakana(consonant: str, vowel: str) -> str:
    if vowel == "q":
        return "ッ"
    letters = _SOUNDS.get(consonant + vowel, (consonant + vowel).upper()).split()
    if consonant + vowel not in _SOUNDS and (consonant in _GLIDED or len(consonant) == 2):
        glide = "Y" if vowel in "auo" and consonant not in ("f", "ts") else ""
        letters = [_GLIDED.get(consonant, consonant[0].upper() + "I"), glide + vowel.upper()]
    return "".join(unicodedata.lookup(f"KATAKANA LETTER {'SMALL ' * n}{letter}") for n, letter in enumerate(letters))


def altered(kana: list[str], count: int, rng: random.Random) -> list[str]:
    """With `count` neighbouring morae replaced."""
    at = rng.choice([0, len(kana) - count, rng.randint(0, len(kana) - count)])
    return kana[:at] + [rng.choice([m for m in MORAE[:132] if m != old[0]]) for old in kana[at:at + count]] + kana[at + count:]


def spoken_part(clip: Clip) -> Array:
    return unit(clip.samples[clip.segments[0].end:clip.segments[-2].end])


def stranger(samples: Array, percent: int) -> Array:
    """Played faster or slower, so that a training voice is less familiar to the net."""
    return np.asarray(resample_poly(samples, 100, percent), np.float32)


def in_shelter(samples: Array, channels: Channels) -> Array:
    rng = channels.rng
    padded = np.pad(unit(samples), (int(rng.uniform(0.15, 0.6) * RATE), int(rng.uniform(0.3, 0.7) * RATE)))
    return channels.noisy(channels.room(padded, rng.uniform(0.2, 0.9), rng.uniform(-3, 12)), rng.uniform(5, 25))


def write_wav(path: Path, samples: Array) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, samples * (0.7 / np.abs(samples).max()), RATE, "PCM_16")
