"""A community station's programme for one town: lists under their headings, messages, other talk and music."""
import random
from pathlib import Path

import numpy as np

from channels import music
from clips import RATE
from grammar import Grammar
from people import Name, People, as_spoken, sound_of
from studio import Announcer, Phrase, Tape
from suite import Suite

TAPE_SECONDS = 150


def ask_names(suite: Suite, data: Path, questions: list[tuple[str, Name, list[int]]]) -> None:
    """Each is a kind, a name and its answer. It is typed, and spoken by a new voice for every ten."""
    for first in range(0, len(questions), 10):
        batch = questions[first:first + 10]
        texts = [as_spoken(name.surname) + as_spoken(name.given) + "。" for _, name, _ in batch]
        for (kind, name, answer), phrases in zip(batch, Announcer(data, suite.rng).say_each(texts)):
            suite.ask_typed(kind, name.kana, answer)
            if phrases:
                suite.ask_aloud(kind, name.kana, answer, phrases[0].sound)


class Town:
    def __init__(self, suite: Suite, data: Path, rng: random.Random) -> None:
        self.suite, self.data, self.rng = suite, data, rng
        self.people, self.grammar = People(data, rng), Grammar("programme.txt", rng)
        self.mentions: dict[str, list[int]] = {}  # from a name's sound to its messages
        self.named: dict[str, list[Name]] = {"roster": [], "appeal": []}
        self.aired: list[tuple[str, list[Name]]] = []

    def run(self, minutes: float, questions: int) -> None:
        self.broadcast(minutes)
        self.ask(questions)
        self.suite.save()

    def broadcast(self, minutes: float) -> None:
        for _ in range(max(1, round(minutes * 60 / TAPE_SECONDS))):
            tape, announcer = self.suite.tape(), Announcer(self.data, self.rng)
            while tape.seconds < TAPE_SECONDS - 10:
                self.rng.choices([self.roster, self.message, self.talk, self.interlude], [22, 52, 22, 4])[0](tape, announcer)
            self.suite.broadcast(tape)

    def words(self, rule: str) -> tuple[str, list[Name]]:
        return self.people.fill(self.grammar.expand(rule))

    def read(self, tape: Tape, announcer: Announcer, role: str, pause: str) -> tuple[float, float]:
        """Reads something that is about nobody."""
        phrases: list[Phrase] = []
        while not phrases:
            phrases = announcer.say(self.words(f"${role}")[0])
        return tape.read(phrases, role, pause, announcer)

    def roster(self, tape: Tape, announcer: Announcer) -> None:
        heading = self.read(tape, announcer, "heading", "item")
        form = self.rng.choice(self.grammar.rules["entry"])
        entries = [self.words(form) for _ in range(self.rng.choice([2, 4, 7, 10, 10, 20]))]
        pause = "heading"
        for (text, names), phrases in zip(entries, announcer.say_each([text for text, _ in entries])):
            if not phrases:
                continue
            if pause == "entry" and self.rng.random() < 0.04:
                self.read(tape, announcer, "aside", "sentence")
            self.mention("roster", names, self.suite.note(tape, tape.read(phrases, "entry", pause, announcer), text, heading))
            pause = "entry"
        if self.rng.random() < 0.4:
            self.read(tape, announcer, "closing", "heading")

    def message(self, tape: Tape, announcer: Announcer) -> None:
        """One in eight has been read before."""
        is_repeat = bool(self.aired) and self.rng.random() < 0.125
        text, names = self.rng.choice(self.aired) if is_repeat else self.words("$message")
        if phrases := announcer.say(text):
            self.aired.append((text, names))
            self.mention("appeal", names, self.suite.note(tape, tape.read(phrases, "message", "item", announcer), text))

    def talk(self, tape: Tape, announcer: Announcer) -> None:
        self.read(tape, announcer, "talk", "item")

    def interlude(self, tape: Tape, _: Announcer) -> None:
        tape.wait(0.5)
        tape.add(0.08 * music(int(self.rng.uniform(3, 10) * RATE), self.suite.channels.rng))

    def mention(self, kind: str, names: list[Name], message: int) -> None:
        for name in names:
            self.mentions.setdefault(sound_of(name.kana), []).append(message)
            self.named[kind].append(name)

    def ask(self, count: int) -> None:
        """As many absent names as broadcast ones. Half of the absent ones are like one that was broadcast."""
        everyone = [(kind, name) for kind, names in self.named.items() for name in dict.fromkeys(names)]
        questions = []
        for kind, name in self.rng.sample(everyone, min(count, len(everyone))):
            questions.append((kind, name, self.mentions[sound_of(name.kana)]))
            is_alike = self.rng.random() < 0.5
            absent = self.people.look_alike(name) if is_alike else self.people.name()
            if sound_of(absent.kana) not in self.mentions:
                questions.append(("alike" if is_alike else "roster", absent, []))
        ask_names(self.suite, self.data, questions)


def crowd(suite: Suite, data: Path, rng: random.Random, count: int, left_out: set[str]) -> None:
    """Lists of many more people, who make an archive large. Synthesis is slow, so an announcer's surnames and given names are spliced."""
    people = People(data, rng)
    while len(suite.messages) <= count:
        announcer = Announcer(data, rng)
        announcer.pauses["entry"] = rng.uniform(0.25, 0.45)
        surnames, given_names = [people.surname() for _ in range(80)], [people.given_name() for _ in range(80)]
        sounds = announcer.say_each([as_spoken(s) + "、" for s in surnames] + [as_spoken(g) + "さん、" for g in given_names])
        firsts = [(name, said[0]) for name, said in zip(surnames, sounds) if said]
        seconds = [(name, said[0]) for name, said in zip(given_names, sounds[len(surnames):]) if said]
        for _ in range(4):
            tape = suite.tape()
            for _ in range(min(250, count)):
                (surname, first), (given, second) = rng.choice(firsts), rng.choice(seconds)
                if sound_of(surname + given) not in left_out:
                    whole = Phrase(surname + given + "さん、", np.concatenate([first.sound, second.sound]), f"{first.phones} {second.phones}")
                    suite.note(tape, tape.read([whole], "entry", "entry", announcer), surname + given)
            suite.broadcast(tape)
    suite.save()
