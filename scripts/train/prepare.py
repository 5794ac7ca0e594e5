"""Decodes the data folder and synthesises speech into the work folder. Finished parts are kept."""
import argparse
import csv
import random
import unicodedata
from multiprocessing import Pool
from pathlib import Path

import phones
from clips import HELD_OUT, RATE, Clip, Segment, as_int16, load, merged, read_audio, save
from synthesis import random_voice, speak
from wording import Wording

SYNTHESIS = {1: (1800, 0.0), 2: (1000, 0.6)}  # for each round of training: sentences, and the share in blended voices


def kana_vowels(kana: str) -> list[tuple[int, bool]]:
    """Each mora's vowel, and whether the mora is a bare vowel. ー is a bare vowel numbered -1."""
    result: list[tuple[int, bool]] = []
    for letter in kana:
        name = unicodedata.name(letter, "").split()
        if letter == "ー":
            result.append((-1, True))
        elif name and name[-1][-1] in "AIUEO" and "LETTER" in name and letter != "ッ":
            vowel = phones.ID[name[-1][-1].lower()]
            if "SMALL" in name and result:
                result[-1] = (vowel, False)
            else:
                result.append((vowel, letter in "アイウエオヲ"))
    return result


def with_length(segments: list[Segment], kana: str) -> list[Segment]:
    """The given alignments drop vowel length: a bare vowel of the kana that they lack lengthens the one before."""
    spoken = [n for n, s in enumerate(segments) if s.phone != phones.SIL]
    vowels = [(n, k == 0 or segments[spoken[k - 1]].phone not in phones.CONSONANTS)
              for k, n in enumerate(spoken) if segments[n].phone in phones.VOWELS]
    result, at = list(segments), 0
    for vowel, bare in kana_vowels(kana):
        if not bare or (at < len(vowels) and vowels[at][1] and segments[vowels[at][0]].phone == vowel):
            at += 1
        elif 0 < at <= len(vowels):
            result[vowels[at - 1][0]] = result[vowels[at - 1][0]]._replace(long=True)
    return result


def read_clip(data: Path, row: dict[str, str]) -> Clip:
    pairs = (pair.split(":") for pair in row["alignment"].split())
    segments = [Segment(phones.parse(name), int(end) * RATE // 100, False) for name, end in pairs]
    return Clip(row["speaker"], row["text"], as_int16(read_audio(data / "speech" / row["file"])), merged(with_length(segments, row["kana"])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--rounds", type=int, nargs="*", default=list(SYNTHESIS), help="the rounds of training to synthesise for")
    options = parser.parse_args()
    data, work = options.data, options.work
    work.mkdir(parents=True, exist_ok=True)
    with Pool() as pool:
        if not (work / "real.pkl").exists():
            with open(data / "speech/train.tsv", encoding="utf-8") as file:
                rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
            save(work / "real.pkl", pool.starmap(read_clip, [(data, row) for row in rows]))
        for kind in ("noise", "rooms"):
            files = sorted(f for f in (data / kind / "train").iterdir() if f.suffix != ".txt")
            save(work / f"{kind}.pkl", pool.map(read_audio, files))
        for number in options.rounds:
            if not (work / f"synthetic{number}.pkl").exists():
                (sentences, blended), rng, wording = SYNTHESIS[number], random.Random(number), Wording()
                read = [c.text for c in load(work / "real.pkl") if c.speaker.startswith("cv_") and c.speaker not in HELD_OUT]
                texts = [wording.sentence(rng) if rng.random() < 0.85 else "".join(rng.sample(read, 2)) for _ in range(sentences)]
                save(work / f"synthetic{number}.pkl", pool.starmap(speak, [(text, random_voice(data, rng, rng.random() < blended)) for text in texts], 10))


if __name__ == "__main__":
    main()
