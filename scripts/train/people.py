"""The people of a simulated town: surnames cluster, given names repeat, and some are in no list of names."""
import csv
import random
import re
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from wording import MORAE, NAIST_JDIC

_O_ROW, _E_ROW = "オコソトノホモヨロゴゾドボョ", "エケセテネヘメレゲゼデベ"
_U_ROW = "ウクスツヌフムユルグズブュ"


class Name(NamedTuple):
    surname: str
    given: str

    @property
    def kana(self) -> str:
        return self.surname + self.given


def katakana(text: str) -> str:
    return "".join(chr(ord(letter) + 0x60) if "ぁ" <= letter <= "ゖ" else letter for letter in text)


def as_spoken(kana: str) -> str:
    """サトウ as サトー, since the synthesiser reads an unknown word letter by letter."""
    return re.sub(f"(?<=[{_O_ROW}{_U_ROW}])ウ(?![エチラミ])|(?<=[{_O_ROW}])オ(?!カ)|(?<=[{_E_ROW}])イ", "ー", kana)


def sound_of(kana: str) -> str:
    """The same for names that differ only in vowel length, which no label here counts as different people."""
    plain = kana.translate(str.maketrans("ヅヂヲ", "ズジオ"))
    return re.sub(f"ー|(?<=[{_O_ROW}])[ウオ]+|(?<=[{_E_ROW}])[イエ]|(?<=[{_U_ROW}])ウ", "", plain)


def _rows(path: Path) -> list[list[str]]:
    with open(path, encoding="utf-8") as file:
        return list(csv.reader(file))


class Urn:
    """Names to draw by their weights."""

    def __init__(self, weights: dict[str, float], rng: random.Random) -> None:
        self.rng, self.weights = rng, weights
        self.names, self.sums = list(weights), list(accumulate(weights.values()))

    def draw(self) -> str:
        return self.rng.choices(self.names, cum_weights=self.sums)[0]

    def near(self, name: str) -> str | None:
        """Another name with one letter changed, added or dropped."""
        def shortened(kana: str) -> set[str]:
            return {kana} | {kana[:at] + kana[at + 1:] for at in range(len(kana))}

        own = shortened(name)
        others = [other for other in self.names if abs(len(other) - len(name)) < 2 and own & shortened(other)]
        others = [other for other in others if sound_of(other) != sound_of(name)]
        return self.rng.choices(others, [self.weights[other] for other in others])[0] if others else None


class People:
    RARE = 0.08  # of surnames, and of given names, come from the dictionary alone; a quarter of those are then made up

    def __init__(self, data: Path, rng: random.Random) -> None:
        self.rng = rng
        surnames: dict[str, float] = {}
        for _, population, reading, _ in _rows(data / "names/last_name_org.csv"):
            surnames[katakana(reading)] = surnames.get(katakana(reading), 0) + float(population)
        given: dict[str, float] = {}
        for path in sorted(data.glob("names/first_name_*_org.csv")):
            for reading, _, *spellings in _rows(path):
                given[katakana(reading)] = given.get(katakana(reading), 0) + len([s for s in spellings if s])
        self.surnames, self.given_names = Urn(surnames, rng), Urn(given, rng)
        self.local_surnames = [self.surnames.draw() for _ in range(30)]

        entries = [line.split(",") for line in NAIST_JDIC.read_text("euc_jp", errors="replace").splitlines() if ",固有名詞," in line]
        self.rare = {kind: [f[11] for f in entries if f[7] == kind and 1 < len(f[11]) < 7] for kind in ("姓", "名")}
        places = [f[0] for f in entries if f[6] == "地域" and len(f[0]) == 2 and f[0][0] >= "一"]
        self.places = rng.sample(places, 60)

    def surname(self) -> str:
        return self.rng.choice(self.local_surnames) if self.rng.random() < 0.25 else self._draw(self.surnames, "姓")

    def given_name(self) -> str:
        return self._draw(self.given_names, "名")

    def name(self) -> Name:
        return Name(self.surname(), self.given_name())

    def look_alike(self, name: Name) -> Name:
        """Someone else, who shares half of the name, or all but a letter."""
        return self.rng.choice([
            Name(name.surname, self.given_name()),
            Name(self.surname(), name.given),
            Name(name.surname, self.given_names.near(name.given) or self.given_name()),
            Name(self.surnames.near(name.surname) or self.surname(), name.given),
        ])

    def fill(self, text: str) -> tuple[str, list[Name]]:
        """Puts names and places in for a grammar's marks. Returns the text to speak, and the full names in it."""
        names: list[Name] = []

        def full_name(match: re.Match[str]) -> str:
            names.append(self.name())
            return as_spoken(names[-1].surname) + match[1] + as_spoken(names[-1].given)

        text = re.sub("<姓>(、?)<名>", full_name, text)
        text = re.sub("<姓>", lambda _: as_spoken(self.surname()), text)
        text = re.sub("<名>", lambda _: as_spoken(self.given_name()), text)
        return re.sub("<地>", lambda _: self.rng.choice(self.places), text), names

    def _draw(self, urn: Urn, kind: str) -> str:
        if self.rng.random() >= self.RARE:
            return urn.draw()
        name = self.rng.choice(self.rare[kind])
        is_made_up = self.rng.random() < 0.25 and name[1] not in "ャュョァィゥェォ"
        return self.rng.choice(MORAE[:43]) + name[1:] if is_made_up else name
