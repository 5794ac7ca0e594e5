"""Stand-ins for the training data, from Debian's packages alone, laid out as the simulation expects them."""
import csv
import random
import re
from pathlib import Path

import numpy as np
from numpy.random import Generator

from channels import Channels, coloured_noise, unit
from clips import RATE, Array, save
from synthesis import random_voice, speak
from wording import NAIST_JDIC, Wording

LISTED = 2000  # surnames, and as many given names
TALKERS = 12  # who make up the babble


def commonest(entries: list[list[str]], kind: str) -> dict[str, list[str]]:
    """From a reading to its spellings in kanji. NAIST-jdic has no populations, so a name with many spellings is taken for a common one."""
    spellings: dict[str, list[str]] = {}
    for entry in entries:
        spelling, its_kind, reading = entry[0], entry[7], entry[11]
        if its_kind == kind and spelling[0] >= "一" and re.fullmatch("[ァ-ン]{2,6}", reading):
            spellings.setdefault(reading, []).append(spelling)
    readings = sorted(spellings, key=lambda reading: len(spellings[reading]), reverse=True)
    return {reading: spellings[reading] for reading in readings[:LISTED]}


def write_rows(path: Path, rows: list[list[str]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def write_names(data: Path) -> None:
    """The column of romaji stays empty, since nothing reads it."""
    entries = [line.split(",") for line in NAIST_JDIC.read_text("euc_jp", errors="replace").splitlines() if ",人名," in line]
    surnames, given_names = commonest(entries, "姓"), commonest(entries, "名")
    write_rows(data / "names/last_name_org.csv", [[spellings[0], str(len(spellings)), reading, ""] for reading, spellings in surnames.items()])
    write_rows(data / "names/first_name_any_org.csv", [[reading, "", *spellings] for reading, spellings in given_names.items()])


def link_voice(data: Path, voice: Path) -> None:
    folder = data / "voices/train/nitech"
    folder.mkdir(parents=True)
    (folder / voice.name).symlink_to(voice.resolve())


def hall(rng: Generator) -> Array:
    """An impulse response: the direct sound, and noise that dies away by 60 dB in one to three seconds."""
    seconds = np.arange(RATE) / RATE
    response = coloured_noise(RATE, rng) * np.exp(-6.9 * seconds / rng.uniform(1, 3))
    response[0] = 2 * np.abs(response).max()
    return unit(response)


def clatter(rng: Generator) -> Array:
    """Five seconds of knocks and rustles over a steady noise."""
    sound = coloured_noise(5 * RATE, rng)
    for start in rng.integers(4 * RATE, size=rng.integers(2, 15)):
        decay = np.exp(-np.arange(RATE) / (RATE * rng.uniform(0.01, 0.2)))
        sound[start:start + RATE] += rng.uniform(2, 12) * coloured_noise(RATE, rng) * decay
    return sound


def made_up_channels(data: Path, rng: random.Random) -> Channels:
    """With made-up halls and noise for the recorded ones, and synthetic talkers for the real ones."""
    sound_rng = np.random.default_rng(rng.getrandbits(64))
    save(data / "rooms.pkl", [hall(sound_rng) for _ in range(15)])
    save(data / "noise.pkl", [clatter(sound_rng) for _ in range(30)])
    wording = Wording()
    talkers = [speak(wording.phrase(rng) + wording.phrase(rng), random_voice(data, rng)) for _ in range(TALKERS)]
    return Channels(data, talkers, sound_rng)
