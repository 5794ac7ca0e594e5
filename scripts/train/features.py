"""Log-mel features. `Anpi.Recognition.FeatureStream` computes the same, and a test compares them."""
from typing import Callable

import numpy as np
from scipy import fft

from clips import RATE, Array

WINDOW, HOP, FFT_SIZE, BANDS = 400, 160, 512, 64
LOW_HZ, HIGH_HZ = 60, 7600
PAST, FUTURE = 150, 50  # the frames that a frame's level is judged by
HANN = (0.5 - 0.5 * np.cos(2 * np.pi * np.arange(WINDOW) / WINDOW)).astype(np.float32)
BIN_HZ = np.arange(FFT_SIZE // 2 + 1) * RATE / FFT_SIZE


def mel_bank(warp: Callable[[Array], Array] = lambda hz: hz) -> Array:
    """[bins, bands] triangles; `warp` moves their corners."""
    low, high = np.log1p(LOW_HZ / 700), np.log1p(HIGH_HZ / 700)
    corners = warp(700 * np.expm1(np.linspace(low, high, BANDS + 2)))
    rising = (BIN_HZ[:, None] - corners[:-2]) / (corners[1:-1] - corners[:-2])
    falling = (corners[2:] - BIN_HZ[:, None]) / (corners[2:] - corners[1:-1])
    return np.asarray(np.maximum(0, np.minimum(rising, falling)), np.float32)


BANK = mel_bank()


def power_spectra(samples: Array, starts: Array) -> Array:
    frames = np.lib.stride_tricks.sliding_window_view(samples, WINDOW)[starts]
    spectra = fft.rfft(frames * HANN, FFT_SIZE)
    return np.asarray(spectra.real ** 2 + spectra.imag ** 2)


def normalised(energies: Array) -> Array:
    """Removes the level, and half of the spectral shape, of the surrounding two seconds."""
    frame = np.arange(len(energies))
    first, last = np.maximum(frame - PAST, 0), np.minimum(frame + FUTURE + 1, len(energies))
    sums = np.concatenate([np.zeros((1, BANDS)), np.cumsum(energies, 0, np.float64)])
    means = ((sums[last] - sums[first]) / (last - first)[:, None]).astype(np.float32)
    level = means.mean(1, keepdims=True)
    reference = np.sqrt((means + 1e-5 * level) * level) + 1e-12
    return np.asarray((np.log(energies / reference + 1e-4) + 4) / 3, np.float32)


def features(samples: Array) -> Array:
    """[frames, bands] from float samples."""
    return normalised(power_spectra(samples, np.arange(0, len(samples) - WINDOW + 1, HOP)) @ BANK)
