"""Simulated broadcasts and questions, with their answers. Finished suites are kept."""
import argparse
import random
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from channels import Channels
from clips import HELD_OUT, load
from people import sound_of
from real_speech import RealSpeech
from script import write_script
from suite import Suite
from town import Town, crowd
from twins import twins
from weak import weaken

# Suites whose name ends in 0 are only measured. Everything is fitted on the others.
SUITES = ["town1", "town2", "town3", "town0", "air1", "air0", "voices1", "voices0", "twins0"]
WEAK = ["weak1", "weak2", "weak3", "weak0"]
CROWDS = ["crowd1", "crowd2", "crowd3", "crowd4"]


def asked_for(folder: Path) -> set[str]:
    lines = [line for name in SUITES for line in (folder / name / "queries.tsv").read_text("utf-8").splitlines()[1:]]
    return {sound_of(line.split("\t")[-1]) for line in lines}


def make(name: str, data: Path, work: Path, scale: float) -> None:
    folder = work / "simulated" / name
    if (folder / "queries.tsv").exists():
        return
    rng, real = random.Random(name), load(work / "real.pkl")
    channels = Channels(work, [clip for clip in real if clip.speaker == "cv_unknown"], np.random.default_rng(list(name.encode())))
    suite = Suite(folder, channels, rng)
    held_out = [clip for clip in real if clip.speaker in HELD_OUT][int(name[-1])::2]
    speakers = RealSpeech(held_out[:max(16, int(scale * len(held_out)))], data, rng)
    match name[:-1]:
        case "town":
            Town(suite, data, rng).run(minutes=50 * scale, questions=int(250 * scale))
        case "weak":
            weaken(folder.with_name("town" + name[-1]), folder, channels)
        case "air":
            speakers.on_air(suite)
        case "voices":
            speakers.at_microphone(suite)
        case "twins":
            twins(suite, data, rng, int(64 * scale))
        case "crowd":
            crowd(suite, data, rng, int(6900 * scale), asked_for(folder.parent))
    print(f"simulated {name}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--scale", type=float, default=1, help="the share of the usual size")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    with Pool(options.workers) as pool:
        for names in (SUITES, WEAK, CROWDS):
            pool.starmap(make, [(name, options.data, options.work, options.scale) for name in names], chunksize=1)
    write_script(options.work / "simulated/script.tsv", options.data, int(3000 * options.scale))


if __name__ == "__main__":
    main()
