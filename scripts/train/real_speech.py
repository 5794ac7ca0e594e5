"""Suites made from the held-out speakers, on the air and at the microphone."""
import random
from pathlib import Path

from broadcasts import altered, morae
from channels import unit
from clips import RATE, Array, Clip
from people import Name, sound_of
from phones import SIL
from studio import Announcer, Phrase, spelled
from suite import Suite
from town import ask_names


class RealSpeech:
    def __init__(self, clips: list[Clip], data: Path, rng: random.Random) -> None:
        self.clips, self.data, self.rng = clips, data, rng
        self.sentences = [sound_of("".join(mora for mora, _, _ in morae(clip.segments))) for clip in clips]

    def count(self, kana: list[str]) -> int:
        return sum(sound_of("".join(kana)) in sentence for sentence in self.sentences)

    def stretches(self, clip: Clip) -> list[tuple[list[str], Array]]:
        """Stretches of a sentence as long as a name, with no long pause, that no other sentence has."""
        units, result, at = morae(clip.segments), [], self.rng.randint(0, 2)
        while len(part := units[at:at + self.rng.randint(6, 9)]) >= 6:
            kana = [mora for mora, _, _ in part]
            fits = kana[0] not in "ッン" and kana[-1] != "ッ" and all(b[1] - a[2] < 0.3 * RATE for a, b in zip(part, part[1:]))
            if fits and self.count(kana) == 1:
                result.append((kana, clip.samples[part[0][1]:part[-1][2]]))
            at += len(part) if fits else 1
        return result

    def near_miss(self, kana: list[str]) -> list[str]:
        return altered(kana, self.rng.choices([1, 2, 3, 4, 6], [6, 10, 20, 14, 50])[0], self.rng)

    def on_air(self, suite: Suite) -> None:
        """Their sentences are broadcast. Stretches of them, and near misses of those, are typed and synthesised."""
        questions: list[tuple[str, Name, list[int]]] = []
        pacing = Announcer(self.data, self.rng)
        for first in range(0, len(self.clips), 8):
            tape = suite.tape()
            for clip in self.clips[first:first + 8]:
                start = clip.segments[0].end if clip.segments[0].phone == SIL else 0
                end = clip.segments[-2].end if clip.segments[-1].phone == SIL else len(clip.samples)
                phrase = Phrase(clip.text, 0.1 * unit(clip.samples[start:end]), spelled(clip.segments))
                number = suite.note(tape, tape.read([phrase], "talk", "item", pacing), clip.text)
                for kana, _ in self.stretches(clip)[:1]:
                    questions.append(("phrase", Name("", "".join(kana)), [number]))
                    if not self.count(absent := self.near_miss(kana)):
                        questions.append(("phrase", Name("", "".join(absent)), []))
            suite.broadcast(tape)
        ask_names(suite, self.data, questions)
        suite.save()

    def at_microphone(self, suite: Suite) -> None:
        """They say a stretch. A synthetic announcer reads it, or a near miss, as a name in a list."""
        stretches = [stretch for clip in self.clips for stretch in self.stretches(clip)]
        for first in range(0, len(stretches), 30):
            tape, announcer = suite.tape(), Announcer(self.data, self.rng)
            batch = [(kana, sound, self.rng.random() < 0.5) for kana, sound in stretches[first:first + 30]]
            texts = ["".join(kana if present else self.near_miss(kana)) + "さん、" for kana, _, present in batch]
            for (kana, sound, present), text, phrases in zip(batch, texts, announcer.say_each(texts)):
                if phrases:
                    number = suite.note(tape, tape.read(phrases, "entry", "entry", announcer), text)
                    suite.ask_aloud("voice", "".join(kana), [number] if present else [], sound)
            suite.broadcast(tape)
        suite.save()
