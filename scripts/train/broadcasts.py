"""The people, wording and channels of simulated broadcasts."""
import random
import re
import unicodedata
from pathlib import Path
from typing import Iterable

import numpy as np
import soundfile
from scipy.signal import resample_poly

from channels import Channels, unit
from clips import RATE, Array, Clip, Segment
from phones import CONSONANTS, PHONES, SIL
from wording import MORAE, NAIST_JDIC

WORDS = ["みんなで中学校に来ています。", "これを聞いたら、電話をください。", "こちらはみんな一緒です。また連絡します。",
         "親戚の家に泊まっています。", "どこにいるか教えてください。", "水と食べ物は足りています。落ち着いたら会いましょう。", "病院で手当てを受けています。"]
Name = tuple[str, str]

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


def sound_of(kana: str) -> str:
    """The same for names that differ only in vowel length, which no label here counts as different people."""
    return re.sub("ー|(?<=[オコソトノホモヨロゴゾドボョ])[ウオ]|(?<=[エケセテネヘメレゲゼデベ])[イエ]|(?<=[ユュ])ウ", "", kana)


def altered(kana: list[str], count: int, rng: random.Random) -> list[str]:
    """With `count` neighbouring morae replaced."""
    at = rng.choice([0, len(kana) - count, rng.randint(0, len(kana) - count)])
    return kana[:at] + [rng.choice([m for m in MORAE[:132] if m != old[0]]) for old in kana[at:at + count]] + kana[at + count:]


class People:
    """Names and towns from the dictionary. Common names recur, as in a real town, and some are in no dictionary."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        rows = sorted((line.split(",") for line in NAIST_JDIC.read_text("euc_jp", errors="replace").splitlines() if ",固有名詞," in line), key=lambda f: int(f[3]))
        self.surnames, self.given_names = (list(dict.fromkeys(f[12] for f in rows if f[7] == kind and "一" <= f[0][0] and 1 < len(f[12]) < 6))
                                           for kind in ("姓", "名"))
        self.towns = [f[0] for f in rows if f[6] == "地域" and len(f[0]) == 2 and "一" <= f[0][0]][:600]

    def surname(self) -> str:
        return self._one_of(self.surnames, common=15)

    def given_name(self) -> str:
        return self._one_of(self.given_names, common=100)

    def _one_of(self, names: list[str], common: int) -> str:
        """By Zipf's law. One in ten has its first mora changed."""
        name = names[int(common * (1 + len(names) / common) ** self.rng.random()) - common]
        return self.rng.choice(MORAE[:43]) + name[1:] if self.rng.random() < 0.1 and name[1] not in "ャュョァィゥェォ" else name

    def name(self) -> Name:
        return self.surname(), self.given_name()

    def town(self) -> str:
        return self.rng.choice(self.towns) + self.rng.choice("市市町村") + "の"

    def message(self, name: str) -> str:
        return f"{self.town()}{''.join(self.name())}さんから、{self.town()}{name}さんへ。{self.rng.choice(WORDS)}"


def spoken_part(clip: Clip) -> Array:
    return unit(clip.samples[clip.segments[0].end:clip.segments[-2].end])


def stranger(samples: Array, percent: int) -> Array:
    """Played faster or slower, so that a training voice is less familiar to the net."""
    return np.asarray(resample_poly(samples, 100, percent), np.float32)


def on_air(messages: Iterable[Array], channels: Channels, noise_db: float) -> tuple[Array, list[tuple[float, float]]]:
    """Messages read one after another and received by radio, with where each lies in seconds."""
    pieces, spans, at = [], [], 0
    for message in messages:
        pause = int(channels.rng.uniform(1.0, 2.0) * RATE)
        pieces += [np.zeros(pause, np.float32), message]
        spans.append(((at + pause) / RATE, (at + pause + len(message)) / RATE))
        at += pause + len(message)
    sound = channels.room(np.concatenate([*pieces, np.zeros(RATE, np.float32)]), 0.25, channels.rng.uniform(6, 20))
    if channels.rng.random() < 0.3:
        return channels.am_radio(sound, channels.rng.uniform(3200, 5000), noise_db + 6), spans
    return channels.radio(channels.noisy(sound, noise_db, "coloured"), channels.rng.uniform(3200, 7000)), spans


def in_shelter(samples: Array, channels: Channels) -> Array:
    rng = channels.rng
    padded = np.pad(unit(samples), (int(rng.uniform(0.15, 0.6) * RATE), int(rng.uniform(0.3, 0.7) * RATE)))
    return channels.noisy(channels.room(padded, rng.uniform(0.2, 0.9), rng.uniform(-3, 12)), rng.uniform(5, 25))


def write_wav(path: Path, samples: Array) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, samples * (0.7 / np.abs(samples).max()), RATE, "PCM_16")
