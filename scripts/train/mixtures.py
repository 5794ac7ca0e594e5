"""Fits Gaussian mixtures to the three states of every subword unit (Iwata et al. 2007), for `Anpi.Phonetics.AcousticDistance`."""
import argparse
from collections import defaultdict
from pathlib import Path
from typing import Iterator

import numpy as np
from scipy.fft import dct

from clips import HELD_OUT, Array, Clip, load
from features import HOP, WINDOW, features
from phones import ID, SIL

WHOLE, IN_CONTEXT, FIRST_HALF, SECOND_HALF, CENTRE, CLOSURE, TRANSITION = range(7)
PLOSIVES = {ID[name] for name in "k g t d p b ch ts ky gy py by".split()}
STATES, MIN_EXAMPLES, MAX_EXAMPLES, EXAMPLES_PER_MIXTURE, MAX_MIXTURES = 3, 25, 2000, 200, 4
Unit = tuple[int, int, int, int]  # the part, the phone, and the phones before and after it


def cepstra(clip: Clip) -> Array:
    """12 cepstra, their slopes and the power, as in the paper's table 2."""
    static = dct(features(clip.samples.astype(np.float32)), norm="ortho")[:, :13]
    padded = np.pad(static[:, 1:], ((2, 2), (0, 0)), "edge")
    return np.hstack([static, (2 * (padded[4:] - padded[:-4]) + padded[3:-1] - padded[1:-3]) / 10])


def spans(clip: Clip) -> Iterator[tuple[Unit, float, float]]:
    """Each unit with its samples. The paper trains HMMs to find these; here they are fixed shares of the aligned phones."""
    phones, ends = [SIL, *(s.phone for s in clip.segments), SIL], [0, *(s.end for s in clip.segments)]
    quarters = [0.0, *(min(b - a, 1920) / 4 for a, b in zip(ends, ends[1:])), 0.0]
    for n in range(1, len(phones) - 1):
        before, phone, after, start, end = phones[n - 1], phones[n], phones[n + 1], ends[n - 1], ends[n]
        middle, centre = (start + end) / 2, start + quarters[n]
        if phone != after:
            yield (TRANSITION, phone, SIL, after), end - quarters[n], end + quarters[n + 1]
        if phone == SIL:
            continue
        if phone in PLOSIVES:
            yield (CLOSURE, phone, SIL, SIL), centre, middle
            centre = middle
        yield (CENTRE, phone, SIL, SIL), centre, end - quarters[n]
        yield (WHOLE, phone, SIL, SIL), start, end
        yield (IN_CONTEXT, phone, before, after), start, end
        yield (FIRST_HALF, phone, before, SIL), start, middle
        yield (SECOND_HALF, phone, SIL, after), middle, end


def mixture(points: Array, count: int) -> Array:
    """[count, means and variances] by EM, from equal slices along the first cepstrum."""
    shares = np.eye(count)[np.argsort(np.argsort(points[:, 1])) * count // len(points)]
    for _ in range(8 if count > 1 else 1):
        mass = shares.sum(0)[:, None] + 1e-6
        means = shares.T @ points / mass
        variances = np.maximum(shares.T @ points ** 2 / mass - means ** 2, 0.05)
        scores = np.log(mass.T) - 0.5 * ((points[:, None] - means) ** 2 / variances + np.log(variances)).sum(2)
        shares = np.exp(scores - scores.max(1, keepdims=True))
        shares /= shares.sum(1, keepdims=True)
    return np.hstack([means, variances])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("project", type=Path)
    options = parser.parse_args()
    clips = [clip for clip in load(options.work / "aligned.pkl") if clip.speaker not in HELD_OUT] + load(options.work / "synthetic2.pkl")[:400]
    examples: dict[Unit, list[Array]] = defaultdict(list)
    centres = (np.arange(STATES) + 0.5) / STATES
    for number in np.random.default_rng(1).permutation(len(clips)):
        frames = cepstra(clips[number])
        for unit, start, end in spans(clips[number]):
            if len(examples[unit]) < MAX_EXAMPLES:
                examples[unit].append(frames.take(((start + (end - start) * centres - WINDOW / 2) / HOP + 0.5).astype(int), 0, mode="clip"))
    scale = np.concatenate([points for unit, points in examples.items() if unit[0] == WHOLE]).std((0, 1))
    with open(options.project / "device/model/mixtures.bin", "wb") as file:
        for unit, points in sorted(examples.items()):
            if len(points) >= MIN_EXAMPLES or unit[0] == WHOLE:
                count = min(MAX_MIXTURES, 1 + len(points) // EXAMPLES_PER_MIXTURE)
                states = [mixture(np.array(points)[:, state] / scale, count) for state in range(STATES)]
                file.write(bytes([*unit, count]) + np.array(states, "<f2").tobytes())


if __name__ == "__main__":
    main()
