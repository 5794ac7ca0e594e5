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


def random_voice(data: Path, rng: random.Random) -> Voice:
    """A training voice with another vocal tract (-a), pitch, rate and timbre."""
    male = rng.random() < 0.4
    file = rng.choice(sorted((data / "voices/train" / ("nitech" if male else "mei")).glob("*.htsvoice")))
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
    return Voice(file, tuple(word for key, value in options.items() for word in (key, f"{value:.3f}")))


def speak(text: str, voice: Voice) -> Clip:
    with tempfile.TemporaryDirectory() as scratch:
        wav, trace = Path(scratch, "speech.wav"), Path(scratch, "trace")
        command = ["open_jtalk", "-x", DICTIONARY, "-m", str(voice.file), *voice.options, "-ow", str(wav), "-ot", str(trace)]
        subprocess.run(command, input=text.encode(), check=True, stderr=subprocess.DEVNULL)
        labels = re.findall(r"^\d+ (\d+) \w+\^\w+-(\w+)\+", trace.read_text(errors="replace"), re.MULTILINE)
        segments = merged(Segment(phones.parse(name), int(end) * RATE // 10_000_000, False) for end, name in labels)
        return Clip(voice.file.parent.name, text, as_int16(read_audio(wav)), segments)
