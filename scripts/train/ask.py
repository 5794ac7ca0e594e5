"""Speaks the requests that `scripts/train/fit requests` lists, and the utterances of Komatsu's experiment on word spotting."""
import argparse
import random
from pathlib import Path

import numpy as np

from broadcasts import in_shelter, spoken_part, stranger, write_wav
from channels import Channels
from clips import RATE, Array, load
from synthesis import Voice, random_voice, speak

# The paper's ten, the commonest in Japan, for measuring; and ten others for tuning. Each last one is not enrolled, but is made of two that are.
SURNAMES = {"test": "スズキ サトウ タナカ ヤマモト ワタナベ タカハシ コバヤシ ナカムラ イトウ サイトウ ヤマナカ".split(),
            "tuning": "カトウ ヨシダ マツモト イノウエ キムラ ハヤシ シミズ モリタ ヤマグチ ゴトウ マツムラ".split()}
MANNERS = [(0.8, -2), (1.25, 2), (0.9, 3), (1.1, -3)]  # rate, and pitch in semitones


def spotting(data: Path, folder: Path, channels: Channels) -> None:
    """For each speaker, every surname once alone, and then in a request in other manners, in quiet and in a noisy room."""
    for speaker, file in enumerate(["nitech/nitech_jp_atr503_m001", "mei/mei_normal"]):
        def say(text: str, rate: float, pitch: int) -> Array:
            return np.pad(spoken_part(speak(text, Voice(data / f"voices/train/{file}.htsvoice", ("-r", str(rate), "-fm", str(pitch), "-g", "-8")))), RATE // 4)

        for purpose, surnames in SURNAMES.items():
            here = folder / purpose / str(speaker)
            for surname in surnames:
                if surname != surnames[-1]:
                    write_wav(here / f"enrolled/{surname}.wav", channels.noisy(say(surname, 1, 0), 35, "coloured"))
                for number, manner in enumerate(MANNERS):
                    sound = say(f"えー、{surname}さんをお願いします", *manner)
                    write_wav(here / f"quiet/{surname}-{number}.wav", channels.noisy(sound, 35, "coloured"))
                    write_wav(here / f"noisy/{surname}-{number}.wav", channels.noisy(channels.room(sound, 0.4, 8), 15))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    options = parser.parse_args()
    folder, rng = options.work / "simulated/requests", random.Random(3)
    channels = Channels(options.work, [c for c in load(options.work / "real.pkl") if c.speaker == "cv_unknown"], np.random.default_rng(3))
    spotting(options.data, folder / "spotting", channels)
    for line in (folder / "requests.tsv").read_text("utf-8").splitlines():
        number, _, text, _ = line.split("\t")
        write_wav(folder / f"{number}.wav", in_shelter(stranger(spoken_part(speak(text, random_voice(options.data, rng))), rng.randint(82, 115)), channels))


if __name__ == "__main__":
    main()
