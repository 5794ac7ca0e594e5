"""Phone errors, ignoring vowel length, on the held-out speakers: by each output of the net, and under bad conditions."""
import argparse
from itertools import groupby
from pathlib import Path
from typing import Callable, Iterable

import numpy as np
import torch

from channels import Channels, through_opus, unit
from clips import HELD_OUT, Array, load
from net import trained
from phones import DEMIS, LONG, PHONES, SIL

SWITCH = 4.0  # nats for changing phone when decoding frame by frame


def edit_distance(a: list[int], b: list[int]) -> int:
    row, steps = np.arange(len(b) + 1), np.arange(len(b) + 1)
    for symbol in a:
        row = np.concatenate([[row[0] + 1], np.minimum(row[1:] + 1, row[:-1] + (np.array(b) != symbol))])
        row = np.minimum.accumulate(row - steps) + steps
    return int(row[-1])


def collapsed(path: Iterable[int]) -> list[int]:
    return [phone for phone, _ in groupby(int(p) for p in path if p not in (SIL, LONG))]


def framewise(log_posteriors: Array, phone_of: list[int]) -> list[int]:
    """Viterbi over a free loop of phones, each phone's posterior being the sum of its units'."""
    scores = np.log(np.exp(log_posteriors[:, :len(phone_of)]) @ np.eye(len(PHONES))[phone_of] + 1e-9)
    best, sources = scores[0], []
    for frame in scores[1:]:
        sources.append(np.where(best >= best.max() - SWITCH, np.arange(len(PHONES)), best.argmax()))
        best = np.maximum(best, best.max() - SWITCH) + frame
    path = [int(best.argmax())]
    for source in reversed(sources):
        path.append(source[path[-1]])
    return collapsed(reversed(path))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--net", type=Path, help="another checkpoint than the work folder's")
    options = parser.parse_args()
    torch.set_num_threads(1)
    net, real = trained(options.net or options.work / "final.pt"), load(options.work / "real.pkl")
    clips = [clip for clip in real if clip.speaker in HELD_OUT]
    channels = Channels(options.work, [c for c in real if c.speaker == "cv_unknown"], np.random.default_rng(1))
    conditions: dict[str, Callable[[Array], Array]] = {
        "As recorded": unit,
        "Opus at 16 kbit/s": lambda x: through_opus(x, 16000),
        "AM radio, noise at 20 dB, Opus": lambda x: through_opus(channels.am_radio(x, 3500, 20), 16000),
        "A room, noise at 10 dB": lambda x: channels.noisy(channels.room(x, 0.5, 3), 10),
    }
    print("| Condition | CTC | Half-phones | Demi-phones |")
    for name, channel in conditions.items():
        errors = np.zeros(3)
        for clip in clips:
            tokens, halves, demis = net.hear(channel(unit(clip.samples)))
            heard = collapsed(tokens.argmax(1)), framewise(halves, [n // 2 for n in range(halves.shape[1])]), framewise(demis, [d[0] for d in DEMIS])
            errors += [edit_distance(phones, collapsed(clip.phones)) for phones in heard]
        print(f"| {name} |", *(f"{100 * e / sum(len(collapsed(c.phones)) for c in clips):.1f} |" for e in errors), flush=True)


if __name__ == "__main__":
    main()
