"""A town once more, with less familiar voices and worse reception. The net knows its training voices too well to show its errors."""
import shutil
from pathlib import Path

import soundfile

from broadcasts import write_wav
from channels import Channels
from conditions import with_voice


def weaken(town: Path, folder: Path, channels: Channels) -> None:
    rng = channels.rng
    for path in sorted(town.glob("*/*.wav")):
        away = int(rng.integers(4, 13)) * int(rng.choice([-1, 1]))
        sound = with_voice(soundfile.read(path, dtype="float32")[0], 100 + away)
        if path.parent.name == "archive":
            sound = channels.radio(channels.noisy(sound, rng.uniform(13, 26), "coloured"), rng.uniform(3200, 5500))
        write_wav(folder / path.relative_to(town), sound)
    for table in ("messages.tsv", "phrases.tsv", "queries.tsv"):
        shutil.copy(town / table, folder)
