"""Simulated broadcasts and questions, with their answers, for fitting and checking the search's verdict."""
import argparse
import random
from pathlib import Path

import numpy as np
import torch

from broadcasts import WORDS, People, altered, in_shelter, morae, on_air, sound_of, spoken_part, stranger, write_wav
from channels import Channels, unit
from clips import HELD_OUT, RATE, Array, Clip, load
from net import trained
from phones import SIL
from realign import realign
from synthesis import Voice, random_voice, speak


class Suite:
    """A folder of `archive/*.wav`, `messages.tsv` and `queries.tsv`. A query's answer is the ids of its messages, if any."""

    def __init__(self, folder: Path, channels: Channels) -> None:
        self.folder, self.channels = folder, channels
        self.messages, self.queries = ["id\tfile\tstart\tend"], ["id\tkind\tinput\tquery\tanswer\tsaid"]

    def broadcast(self, messages: list[Array]) -> None:
        file = f"{self.folder.name}-{len(self.messages) - 1}.wav"
        sound, spans = on_air(messages, self.channels, self.channels.rng.uniform(8, 30))
        write_wav(self.folder / "archive" / file, sound)
        for start, end in spans:
            self.messages.append(f"{len(self.messages) - 1}\t{file}\t{start:.2f}\t{end:.2f}")

    def ask(self, kana: str, answer: list[int], sound: Array | None) -> None:
        number, rest = len(self.queries), f"{','.join(map(str, answer))}\t{kana}"
        if sound is None:
            self.queries.append(f"{number}\ttyped\ttext\t{kana}\t{rest}")
        else:
            write_wav(self.folder / f"queries/{number}.wav", in_shelter(sound, self.channels))
            self.queries.append(f"{number}\tspoken\taudio\tqueries/{number}.wav\t{rest}")

    def save(self) -> None:
        for name, lines in (("messages", self.messages), ("queries", self.queries)):
            (self.folder / f"{name}.tsv").write_text("\n".join(lines) + "\n", "utf-8")


class Simulation:
    def __init__(self, data: Path, work: Path, out: Path) -> None:
        self.data, self.out, self.rng = data, out, random.Random(7)
        self.people = People(self.rng)
        real, net = load(work / "real.pkl"), trained(work / "net.pt")
        self.held_out = [aligned for clip in real if clip.speaker in HELD_OUT and (aligned := realign(net, clip))]
        self.channels = Channels(work, [c for c in real if c.speaker == "cv_unknown"], np.random.default_rng(7))
        self.script = ""  # everything broadcast, so that an absent name really is absent
        self.asked: set[str] = set()

    def announce(self, suite: Suite, names: list[str]) -> None:
        for first in range(0, len(names), 10):
            voice, percent = random_voice(self.data, self.rng), self.rng.randint(85, 112)
            texts = [self.fresh_message(name) for name in names[first:first + 10]]
            suite.broadcast([stranger(spoken_part(speak(text, voice)), percent) for text in texts])

    def fresh_message(self, name: str) -> str:
        text = self.people.message(name)
        while any(asked in sound_of(text.replace(name, "", 1)) for asked in self.asked):
            text = self.people.message(name)
        self.script += sound_of(text)
        return text

    def is_new(self, kana: str) -> bool:
        sound = sound_of(kana)
        new = sound not in self.script and not any(sound in other or other in sound for other in self.asked)
        self.asked |= {sound} if new else set()
        return new

    def ask_both_ways(self, suite: Suite, surname: str, given_name: str, answer: list[int]) -> None:
        clip = speak(surname + self.rng.choice(["", "", "", "、"]) + given_name, random_voice(self.data, self.rng))
        suite.ask(surname + given_name, answer, None)
        suite.ask(surname + given_name, answer, stranger(spoken_part(clip), self.rng.randint(85, 112)))

    def names(self, suite: Suite) -> None:
        """Synthetic against synthetic. One person in five has a second message.

        Half the absent names share a surname or given name, or all but a mora, with a broadcast one.
        """
        present = [name for _ in range(150) if self.is_new("".join(name := self.people.name()))]
        read = present + present[::5]
        self.announce(suite, ["".join(name) for name in read])
        for surname, given_name in present:
            self.ask_both_ways(suite, surname, given_name, [n for n, name in enumerate(read) if name == (surname, given_name)])
            near = [(surname, self.people.given_name()), (self.people.surname(), given_name), (surname, given_name[:-1] + self.rng.choice("コエオミカトキ"))]
            absent = self.rng.choices([*near, self.people.name()], [22, 22, 6, 50])[0]
            if self.is_new("".join(absent)):
                self.ask_both_ways(suite, *absent, [])

    def phrases(self, clip: Clip) -> list[tuple[list[str], Array]]:
        """Stretches of a real sentence as long as a name, with no long pause."""
        units, result, at = morae(clip.segments), [], self.rng.randint(0, 2)
        while len(part := units[at:at + self.rng.randint(6, 9)]) >= 6:
            kana = [mora for mora, _, _ in part]
            fits = kana[0] not in "ッン" and kana[-1] != "ッ" and all(b[1] - a[2] < 0.3 * RATE for a, b in zip(part, part[1:]))
            if fits and sum(sound_of("".join(kana)) in sound_of("".join(m for m, _, _ in morae(c.segments))) for c in self.held_out) == 1:
                result.append((kana, clip.samples[part[0][1]:part[-1][2]]))
            at += len(part) if fits else 1
        return result

    def real_archive(self, suite: Suite, clips: list[Clip]) -> None:
        """Held-out speakers on the air; their phrases, and near misses of them, typed and synthetic."""
        for first in range(0, len(clips), 10):
            suite.broadcast([unit(clip.samples) for clip in clips[first:first + 10]])
        for number, clip in enumerate(clips):
            for kana, _ in self.phrases(clip)[:2]:
                self.ask_both_ways(suite, "", "".join(kana), [number])
                absent = "".join(altered(kana, self.rng.choices([1, 2, 3, 4, 6], [6, 10, 20, 14, 50])[0], self.rng))
                if self.is_new(absent):
                    self.ask_both_ways(suite, "", absent, [])

    def real_questions(self, suite: Suite, clips: list[Clip]) -> None:
        """Held-out speakers at the microphone; a synthetic announcer reads their phrase, or a near miss, in a name's place."""
        names: list[str] = []
        for kana, sound in (phrase for clip in clips for phrase in self.phrases(clip)):
            present = self.rng.random() < 0.5
            suite.ask("".join(kana), [len(names)] if present else [], sound)
            if present or self.rng.random() < 0.5:
                names.append("".join(kana if present else altered(kana, self.rng.choices([1, 2, 3, 4], [6, 10, 20, 14])[0], self.rng)))
        self.announce(suite, names)

    def pieces(self, texts: list[str], voice: Voice) -> list[tuple[str, Array]]:
        """Many short texts for the price of one: spoken as a list and cut at its pauses."""
        result: list[tuple[str, Array]] = []
        for first in range(0, len(texts), 12):
            clip = speak("、".join(texts[first:first + 12]), voice)
            starts = [s.end for s in clip.segments[:-1] if s.phone == SIL]
            ends = [before.end for before, s in zip(clip.segments, clip.segments[1:]) if s.phone == SIL]
            if len(starts) == len(ends) == len(texts[first:first + 12]):
                result += zip(texts[first:first + 12], (clip.samples[a:b] for a, b in zip(starts, ends)))
        return result

    def background(self, hours: int) -> None:
        """Other people's messages, an hour to a file. They are spliced from spoken parts, since synthesis is slow."""
        rng, people = self.rng, self.people
        for hour in range(hours):
            voice = random_voice(self.data, rng)
            surnames, given_names, towns = (self.pieces([draw() for _ in range(count)], voice)
                                            for draw, count in ((people.surname, 72), (people.given_name, 96), (people.town, 12)))
            sender, addressee = (sound for _, sound in self.pieces(["さんから", "さんへ"], voice))
            words = [np.asarray(c.samples[:c.segments[-2].end]) for text in rng.sample(WORDS, 4) for c in [speak(text, voice)]]

            def person() -> list[Array]:
                while True:
                    (surname, first), (given_name, second) = rng.choice(surnames), rng.choice(given_names)
                    if not any(asked in sound_of(surname + given_name) for asked in self.asked):
                        return [rng.choice(towns)[1], first, second]

            parts = [np.zeros(0)]
            while sum(map(len, parts)) < 3600 * RATE:
                percent, pause = rng.randint(88, 110), np.zeros(RATE // 4)
                messages = [np.concatenate([*person(), sender, pause, *person(), addressee, pause, rng.choice(words)]) for _ in range(12)]
                parts.append(on_air((stranger(unit(message), percent) for message in messages), self.channels, rng.uniform(10, 30))[0])
            write_wav(self.out / f"background/hour{hour:02}.wav", np.concatenate(parts)[:3600 * RATE])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--hours", type=int, default=20, help="of background messages")
    options = parser.parse_args()
    torch.set_num_threads(1)
    simulation = Simulation(options.data, options.work, options.work / "simulated")
    halves = [simulation.held_out[:len(simulation.held_out) // 2], simulation.held_out[len(simulation.held_out) // 2:]]
    for number, clips in enumerate(halves):
        suites = [Suite(simulation.out / f"{kind}{number}", simulation.channels) for kind in ("names", "real-archive", "real-questions")]
        simulation.names(suites[0])
        simulation.real_archive(suites[1], clips)
        simulation.real_questions(suites[2], clips)
        for suite in suites:
            suite.save()
    simulation.background(options.hours)


if __name__ == "__main__":
    main()
