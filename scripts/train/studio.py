"""Announcers, and the sound files that their phrases are laid out in."""
import random
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from broadcasts import stranger
from channels import Channels, music, through_opus, unit
from clips import RATE, Array, Segment
from phones import PHONES, SIL
from synthesis import random_voice, speak

PHRASE = re.compile("[^、。]+[、。]?")


class Phrase(NamedTuple):
    """What is said between two pauses."""
    text: str
    sound: Array
    phones: str  # with a long vowel written twice


def spelled(segments: list[Segment]) -> str:
    return " ".join(PHONES[s.phone] for s in segments if s.phone != SIL for _ in range(1 + s.long))


class Announcer:
    """A voice, and how long its pauses are in seconds."""

    def __init__(self, data: Path, rng: random.Random) -> None:
        self.rng = rng
        self.voice = random_voice(data, rng, blended=rng.random() < 0.25)
        self.percent = rng.randint(84, 114)
        sentence = rng.uniform(0.45, 1.4)
        self.pauses = {"comma": rng.uniform(0.15, 0.5), "sentence": sentence, "entry": rng.uniform(0.3, 1.4),
                       "heading": sentence * rng.uniform(0.9, 1.6), "item": sentence * rng.uniform(1.2, 2.6)}

    def pause(self, kind: str) -> float:
        return self.pauses[kind] * self.rng.lognormvariate(0, 0.15)

    def say(self, text: str) -> list[Phrase]:
        """Empty when the synthesiser paused anywhere but at the punctuation."""
        texts = PHRASE.findall(text)
        clip = speak(text, self.voice)
        level = 0.1 / float(np.sqrt(np.mean(np.square(clip.samples, dtype=np.float32))))
        pauses = [n for n, segment in enumerate(clip.segments) if segment.phone == SIL]
        if len(pauses) != len(texts) + 1:
            return []
        phrases = []
        for words, before, after in zip(texts, pauses, pauses[1:]):
            sound = clip.samples[clip.segments[before].end:clip.segments[after - 1].end] * level
            phrases.append(Phrase(words, stranger(sound, self.percent), spelled(clip.segments[before:after])))
        return phrases

    def say_each(self, texts: list[str]) -> list[list[Phrase]]:
        """Many short texts for the price of one, since the synthesiser is slow to start. Each must end in punctuation."""
        result: list[list[Phrase]] = []
        for first in range(0, len(texts), 10):
            batch = texts[first:first + 10]
            phrases = self.say("".join(batch))
            for text in batch:
                count = len(PHRASE.findall(text))
                result.append(phrases[:count])
                phrases = phrases[count:]
        return result


@dataclass
class Tape:
    """One file of a programme as it is laid out. `rows` are those of `phrases.tsv`."""
    name: str
    parts: list[Array] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    seconds: float = 0

    def add(self, sound: Array) -> None:
        self.parts.append(np.asarray(sound, np.float32))
        self.seconds += len(sound) / RATE

    def wait(self, seconds: float) -> None:
        self.add(np.zeros(int(seconds * RATE)))

    def read(self, phrases: list[Phrase], role: str, first_pause: str, announcer: Announcer) -> tuple[float, float]:
        """Returns where the speech begins and ends."""
        pause, starts = first_pause, []
        for phrase in phrases:
            self.wait(announcer.pause(pause))
            starts.append(self.seconds)
            self.add(phrase.sound)
            self.rows.append(f"{self.name}\t{starts[-1]:.2f}\t{self.seconds:.2f}\t{role}\t{pause}\t{phrase.phones}\t{phrase.text}")
            pause = "sentence" if phrase.text.endswith("。") else "comma"
        return starts[0], self.seconds

    def received(self, channels: Channels) -> Array:
        """As the archive holds it: through a studio, perhaps over music, by radio and through the Opus codec."""
        rng = channels.rng
        sound = channels.room(np.concatenate([*self.parts, np.zeros(RATE, np.float32)]), 0.25, rng.uniform(6, 20))
        if rng.random() < 0.35:
            sound = sound + np.resize(music(20 * RATE, rng), len(sound)) * 10 ** (-rng.uniform(10, 22) / 20)
        noise_db = rng.uniform(10, 30)
        if rng.random() < 0.3:
            sound = channels.am_radio(sound, rng.uniform(3200, 5000), noise_db + 6)
        else:
            sound = channels.radio(channels.noisy(sound, noise_db, "coloured"), rng.uniform(3200, 7000))
        return unit(through_opus(sound, 16000))
