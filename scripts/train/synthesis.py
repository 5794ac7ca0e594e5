"""Speech from Open JTalk, with the synthesiser's own phone times."""
import random
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import phones
from clips import RATE, Clip, Segment, as_int16, merged, read_audio

DICTIONARY = "/var/lib/mecab/dic/open-jtalk/naist-jdic"


class Voice(NamedTuple):
    file: Path
    options: tuple[str, ...]
    blend: tuple[Path, float] | None = None  # a second voice and its share


def random_voice(data: Path, rng: random.Random, blended: bool = False) -> Voice:
    """A training voice, or a blend of the man's and the woman's, with another vocal tract (-a), pitch, rate and timbre.

    Where the data has the man's voice alone, as Debian has, it is always his.
    """
    def voice_of(man: bool) -> Path:
        return rng.choice(sorted((data / "voices/train" / ("nitech" if man else "mei")).glob("*.htsvoice")))

    has_woman = (data / "voices/train/mei").is_dir()
    male = rng.random() < 0.4 or not has_woman
    file = voice_of(male)
    size = rng.uniform(-1, 1)  # a larger speaker has lower formants and a lower pitch
    options = {
        "-a": 0.55 + 0.05 * size + (-0.015 if male else 0.02),
        "-fm": -5 * size + rng.uniform(-3, 3) + (1 if male else -4),
        "-r": rng.uniform(0.85, 1.3),
        "-b": rng.choice([0, 0, rng.uniform(0, 0.3)]),
        "-u": rng.uniform(0.35, 0.7),
        "-jm": rng.uniform(0.6, 1.2),
        "-jf": rng.uniform(0.5, 1.5),
        "-g": -8,
    }
    words = tuple(word for key, value in options.items() for word in (key, f"{value:.3f}"))
    return Voice(file, words, (voice_of(not male), rng.uniform(0.15, 0.5)) if blended and has_woman else None)


def speak(text: str, voice: Voice) -> Clip:
    with tempfile.TemporaryDirectory() as scratch:
        wav, trace, labels = (Path(scratch, name) for name in ("speech.wav", "trace", "labels"))
        # Open JTalk cannot blend, so then it only writes the labels, as fast as it can, for hts_engine to speak.
        wanted = ["-p", "1", "-r", "9"] if voice.blend else [*voice.options, "-ow", str(wav)]
        command = ["open_jtalk", "-x", DICTIONARY, "-m", str(voice.file), *wanted, "-ot", str(trace)]
        subprocess.run(command, input=text.encode(), check=True, stderr=subprocess.DEVNULL)
        if voice.blend:
            other, share = voice.blend
            labels.write_text("\n".join(re.findall(r"^\d+ \d+ (\w+\^.*)", trace.read_text(errors="replace"), re.MULTILINE)) + "\n")
            subprocess.run(["hts_engine", "-m", str(voice.file), "-m", str(other), "-i", "2", str(1 - share), str(share), *voice.options,
                            "-ow", str(wav), "-od", str(trace), str(labels)], check=True)
        times = re.findall(r"^\d+ (\d+) \w+\^\w+-(\w+)\+", trace.read_text(errors="replace"), re.MULTILINE)
        segments = merged(Segment(phones.parse(name), int(end) * RATE // 10_000_000, False) for end, name in times)
        return Clip(voice.file.parent.name, text, as_int16(read_audio(wav)), segments)
