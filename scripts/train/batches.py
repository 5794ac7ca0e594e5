"""Training batches: random stretches of speech, each heard through a fresh channel and voice change."""
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

import features
from channels import Channels, unit
from clips import HELD_OUT, RATE, Array, Clip, Segment, load
from phones import DEMI_ID, ID, LONG, SIL

IGNORED = -100
BATCH_FRAMES = 6400
FRICATIVES = [ID[name] for name in "s sh z j ch ts h f hy".split()]
# Shares of the crops. Many voices matter more than many hours of one.
SHARES = {"varied": 0.40, "cv_e5689aea6f": 0.10, "tofugu_female": 0.11, "tofugu_male": 0.06, "asterisk_sonoda": 0.03, "synthetic": 0.30}


class Diet(NamedTuple):
    synthesis: int  # which set of `prepare.SYNTHESIS`
    am_radio: float = 0  # the share of crops that go through it; with any, fricatives are weakened too
    views: int = 1  # how many neighbouring crops are the same speech, heard differently


class Batch(NamedTuple):
    features: Array  # [crops, frames, bands]
    halves: Array  # [crops, frames / 2]
    demis: Array
    tokens: list[list[int]]


def frame_targets(segments: list[Segment], centres: Array) -> tuple[Array, Array, list[int]]:
    """Half-phones and demi-phones at the given sample positions, and the CTC tokens between the first and last."""
    ends = np.array([s.end for s in segments])
    middles = (ends + np.concatenate([[0], ends[:-1]])) / 2
    phone = [SIL, *(s.phone for s in segments), SIL]
    demi = np.array([[0, 0] if p == SIL else [DEMI_ID.get((p, 0, before), IGNORED), DEMI_ID.get((p, 1, after), IGNORED)]
                     for before, p, after in zip(phone, phone[1:], phone[2:])])
    index = np.minimum(np.searchsorted(ends, centres, "right"), len(segments) - 1)
    here = np.array(phone)[index + 1]
    half = ((centres >= middles[index]) & (here != SIL)).astype(int)
    tokens = [token for s, middle in zip(segments, middles) if s.phone != SIL and centres[0] <= middle <= centres[-1]
              for token in ([s.phone, LONG] if s.long else [s.phone])]
    return 2 * here + half, demi[index, half], tokens


def excerpt(clip: Clip, first: int, last: int, margin: int) -> tuple[Array, list[Segment]]:
    """Segments `first` to `last`, keeping at most `margin` samples of a silence at either end."""
    segments = clip.segments[first:last + 1]
    start, end = clip.segments[first - 1].end if first else 0, min(segments[-1].end, len(clip.samples))
    if len(segments) > 1 and segments[0].phone == SIL:
        start = max(start, segments[0].end - margin)
    if len(segments) > 1 and segments[-1].phone == SIL:
        end = min(end, segments[-2].end + margin)
    return clip.samples[start:end], [s._replace(end=min(s.end, end) - start) for s in segments]


def with_fricatives(samples: Array, segments: list[Segment], gain_db: float) -> Array:
    """Speakers and microphones differ most in how loud these are."""
    gains = np.array([10 ** (gain_db / 20) if s.phone in FRICATIVES else 1 for s in segments], np.float32)
    knots = np.arange(0, len(samples) + 160, 160)
    at_knots = gains[np.minimum(np.searchsorted([s.end for s in segments], knots), len(segments) - 1)]
    return np.asarray(samples * np.interp(np.arange(len(samples)), knots, np.convolve(at_knots, [0.25, 0.5, 0.25], "same")), np.float32)


class Batches:
    def __init__(self, work: Path, real: list[Clip], rng: Generator, diet: Diet) -> None:
        self.rng, self.diet = rng, diet
        self.groups: dict[str, list[Clip]] = {name: [] for name in SHARES}
        for clip in real:
            if clip.speaker not in HELD_OUT:
                self.groups[clip.speaker if clip.speaker in SHARES else "varied"].append(clip)
        self.groups["synthetic"] = load(work / f"synthetic{diet.synthesis}.pkl")
        self.channels = Channels(work, self.groups["varied"], rng)
        self.banks = [self._warped_bank() for _ in range(400)]

    def _warped_bank(self) -> Array:
        knots = np.array([0, 400, 1200, 2600, 5000, 8000])
        factors = np.exp(self.rng.triangular(-0.24, 0, 0.24) + self.rng.normal(0, 0.035, len(knots)))
        moved = knots * factors
        moved[-1] = min(moved[-1], 8300)
        return features.mel_bank(lambda hz: np.interp(hz, knots, moved))

    def _speech(self, group: str, length: int) -> tuple[Array, list[Segment]]:
        """Excerpts end to end. Some are cut in mid-sentence, so that the net cannot lean on whole words."""
        rng, clips = self.rng, self.groups[group]
        pieces: list[Array] = []
        segments: list[Segment] = []
        filled = 0
        while filled < length:
            clip = clips[rng.integers(len(clips))]
            first, last = 0, len(clip.segments) - 1
            if last > 24 and (group == "synthetic" or rng.random() < 0.7):
                first = int(rng.integers(last - 12))
                last = min(last, first + int(rng.integers(8, 25))) if rng.random() < 0.3 else last
            samples, piece = excerpt(clip, first, last, int(rng.uniform(0.03, 0.45) * RATE))
            gap = int(rng.choice([0, 0.1, 0.3, 0.8]) * rng.random() * RATE)
            pieces += [np.zeros(gap, np.float32), unit(samples) * np.float32(rng.uniform(0.7, 1.4))]
            for segment in [Segment(SIL, 0, False)] * (gap > 0) + piece:
                segments.append(segment._replace(end=segment.end + filled + gap))
            filled += gap + len(samples)
        return np.concatenate(pieces)[:length], segments

    def _crops(self, frames: int) -> list[tuple[Array, Array, Array, list[int]]]:
        rng = self.rng
        group = rng.choice(list(SHARES), p=list(SHARES.values()))
        tempo = rng.uniform(0.9, 1.55) if group.startswith("tofugu") else np.exp(rng.triangular(-0.35, 0.03, 0.36))
        pace = np.interp(np.arange(frames), np.linspace(0, frames, frames // 20), np.exp(rng.normal(0, 0.1, frames // 20)))
        starts = np.cumsum(pace * tempo * features.HOP).astype(int)
        length = starts[-1] + features.WINDOW
        if rng.random() < 0.04:
            samples = self.channels.noise(length, rng.choice(["music", "music", "recorded", "coloured"]))
            segments = [Segment(SIL, length, False)]
        else:
            samples, segments = self._speech(group, length)
        targets = frame_targets(segments, starts[::2] + features.WINDOW // 2)
        return [(self._heard(samples, segments, starts), *targets) for _ in range(self.diet.views)]

    def _heard(self, samples: Array, segments: list[Segment], starts: Array) -> Array:
        rng, frames = self.rng, len(starts)
        if self.diet.am_radio and rng.random() < 0.5:
            samples = with_fricatives(samples, segments, rng.uniform(-16, 4))
        channel = self.channels.any_am_radio if rng.random() < self.diet.am_radio else self.channels.any
        energies = features.power_spectra(channel(samples), starts) @ self.banks[rng.integers(len(self.banks))]
        equaliser_db = np.interp(np.arange(features.BANDS), np.linspace(0, features.BANDS, 8), rng.normal(0, 4, 8))
        heard = features.normalised(energies * (10 ** (equaliser_db / 10)).astype(np.float32))
        for _ in range(rng.integers(3)):
            band = rng.integers(features.BANDS)
            heard[:, band:band + rng.integers(1, 9)] = heard.mean()
        for _ in range(rng.poisson(frames / 150)):
            frame = rng.integers(frames)
            heard[frame:frame + rng.integers(1, 6)] = heard.mean()
        return heard

    def next(self, frames: int = 0) -> Batch:
        frames = frames or int(self.rng.choice([100, 160, 256, 320, 400], p=[0.1, 0.15, 0.25, 0.25, 0.25]))
        heard, halves, demis, tokens = zip(*(crop for _ in range(BATCH_FRAMES // frames // self.diet.views) for crop in self._crops(frames)))
        return Batch(np.stack(heard), np.stack(halves), np.stack(demis), list(tokens))
