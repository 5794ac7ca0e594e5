"""What happens to speech on its way to the box: rooms, noise, radio and the Opus codec."""
import ctypes
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import fft
from scipy.signal import butter, cheby1, fftconvolve, sosfilt

from clips import RATE, Array, Clip, load

_OPUS = ctypes.CDLL("libopus.so.0")
_OPUS.opus_encoder_create.restype = _OPUS.opus_decoder_create.restype = ctypes.c_void_p
_APPLICATION_AUDIO, _SET_BITRATE, _SET_COMPLEXITY, _SET_SIGNAL, _SIGNAL_VOICE = 2049, 4002, 4010, 4024, 3001
_OPUS_DELAY = 104


def unit(samples: Array) -> Array:
    return np.asarray(samples / (np.sqrt(np.mean(np.square(samples, dtype=np.float32))) + 1e-9), np.float32)


def through_opus(samples: Array, bitrate: int) -> Array:
    encoder = ctypes.c_void_p(_OPUS.opus_encoder_create(RATE, 1, _APPLICATION_AUDIO, None))
    decoder = ctypes.c_void_p(_OPUS.opus_decoder_create(RATE, 1, None))
    for request, value in ((_SET_BITRATE, bitrate), (_SET_COMPLEXITY, 1), (_SET_SIGNAL, _SIGNAL_VOICE)):
        _OPUS.opus_encoder_ctl(encoder, request, value)
    buffer = np.zeros((len(samples) // 320 + 2) * 320, np.float32)
    buffer[:len(samples)] = samples * (0.5 / (np.abs(samples).max() + 1e-9))
    packet = ctypes.create_string_buffer(400)
    for at in range(buffer.ctypes.data, buffer.ctypes.data + buffer.nbytes, 320 * 4):
        size = _OPUS.opus_encode_float(encoder, ctypes.c_void_p(at), 320, packet, len(packet))
        _OPUS.opus_decode_float(decoder, packet, size, ctypes.c_void_p(at), 320, 0)
    _OPUS.opus_encoder_destroy(encoder)
    _OPUS.opus_decoder_destroy(decoder)
    return buffer[_OPUS_DELAY:_OPUS_DELAY + len(samples)]


def coloured_noise(length: int, rng: Generator) -> Array:
    spectrum = fft.rfft(rng.standard_normal(length, np.float32))
    return unit(fft.irfft(spectrum * (np.arange(len(spectrum)) + length / 400) ** -rng.uniform(0, 1.1), length))


def music(length: int, rng: Generator) -> Array:
    """A few instruments with random timbres playing random notes of a scale, sometimes with drums."""
    mix, beat = np.zeros(length + 4 * RATE), int(RATE * rng.uniform(0.12, 0.45))
    scale = 55 * 2 ** (rng.random() + np.add.outer(np.arange(5), np.array([0, 2, 4, 5, 7, 9, 11]) / 12).ravel())
    for _ in range(rng.integers(1, 5)):
        harmonics = np.arange(1, 25)
        weights = rng.random(24) ** 2 * harmonics ** -rng.uniform(0.3, 2.5)
        register, decay, vibrato, gain = rng.integers(0, 27), rng.choice([0.3, 2, 6]), rng.choice([0, 0.008]), rng.uniform(0.3, 1)
        at = 0
        while at < length:
            time, hz = np.arange(beat * rng.choice([1, 1, 2, 4, 8])) / RATE, scale[register + rng.integers(0, 8)]
            table = (weights * (harmonics * hz < 7500)) @ np.sin(np.outer(harmonics, np.arange(512)) * 2 * np.pi / 512)
            phase = np.cumsum(hz * (1 + vibrato * np.sin(35 * time))) / RATE
            envelope = np.minimum(1, time / 0.015) * np.minimum(1, time[::-1] / 0.02) * np.exp(-decay * time)
            mix[at:at + len(time)] += gain * unit(table)[(phase % 1 * 512).astype(int)] * envelope
            at += len(time)
    if rng.random() < 0.5:
        drums = [coloured_noise(4000, rng) * np.exp(-np.arange(4000) / rng.uniform(200, 1200)) for _ in range(3)]
        for at in range(0, length, beat):
            mix[at:at + 4000] += drums[rng.integers(3)] * rng.uniform(0, 1.5)
    return unit(mix[:length])


class Channels:
    def __init__(self, work: Path, talkers: list[Clip], rng: Generator) -> None:
        self.rng = rng
        self.halls = [room[np.abs(room).argmax():][:RATE] for room in load(work / "rooms.pkl")]
        self.noises = {
            "recorded": [unit(noise) for noise in load(work / "noise.pkl")],
            "coloured": [coloured_noise(5 * RATE, rng) for _ in range(60)],
            "music": [music(6 * RATE, rng) for _ in range(150)],
            "babble": [self._babble(talkers) for _ in range(150)],
        }

    def _babble(self, talkers: list[Clip]) -> Array:
        voices = [self._stretch(unit(talkers[n].samples), 6 * RATE) for n in self.rng.integers(len(talkers), size=self.rng.integers(3, 12))]
        return self.room(np.sum(voices, 0), self.rng.uniform(0.3, 1.2), self.rng.uniform(-10, 3))

    def _stretch(self, samples: Array, length: int) -> Array:
        return np.resize(np.roll(samples, self.rng.integers(len(samples))), length)

    def noise(self, length: int, kind: str = "") -> Array:
        sounds = self.noises[kind or self.rng.choice(list(self.noises), p=[0.42, 0.28, 0.1, 0.2])]
        return self._stretch(sounds[self.rng.integers(len(sounds))], length)

    def room(self, samples: Array, rt60: float, direct_db: float) -> Array:
        """A measured hall cut down to `rt60` seconds, or a made-up room. `direct_db` is the direct-to-reverberant ratio."""
        rng, length = self.rng, int(min(rt60 * 0.8, 1) * RATE)
        if rng.random() < 0.5:
            tail = np.resize(self.halls[rng.integers(len(self.halls))], length) * np.exp(-5 * np.arange(length) / RATE / rt60)
        else:
            tail = rng.standard_normal(length) * (1 + 6 * (rng.random(length) < 0.01)) * np.exp(-6.9 * np.arange(length) / RATE / rt60)
            tail = np.convolve(tail, [1, rng.uniform(-0.3, 0.9)], "same")
        tail[:rng.integers(8, 120)] = 0
        response = (tail / np.linalg.norm(tail) * 10 ** (-direct_db / 20)).astype(np.float32)
        response[0] = 1
        return unit(fftconvolve(samples, response)[:len(samples)])

    def noisy(self, samples: Array, snr_db: float, kind: str = "") -> Array:
        return np.asarray(unit(samples) + self.noise(len(samples), kind) * 10 ** (-snr_db / 20), np.float32)

    def radio(self, samples: Array, high_hz: float) -> Array:
        """Band limits, and the soft clipping of a transmitter's limiter."""
        rng = self.rng
        samples = unit(sosfilt(butter(rng.integers(2, 7), [rng.uniform(60, 350), high_hz], "bandpass", fs=RATE, output="sos"), samples))
        return unit(np.tanh(samples / rng.uniform(1.2, 8)))

    def am_radio(self, samples: Array, high_hz: float, snr_db: float) -> Array:
        """A steep filter that leaves nothing of most fricatives, with hiss inside the band and a little above it."""
        rng = self.rng
        band = cheby1(rng.integers(5, 10), 0.5, [rng.uniform(100, 350), high_hz], "bandpass", fs=RATE, output="sos")
        received = unit(sosfilt(band, self.noisy(np.tanh(unit(samples) / rng.uniform(1.2, 8)), snr_db, "coloured")))
        return self.noisy(received, snr_db + rng.uniform(0, 30), "coloured")

    def any_am_radio(self, samples: Array) -> Array:
        samples = self.am_radio(samples, self.rng.uniform(2900, 5500), self.rng.uniform(12, 38))
        return through_opus(samples, int(self.rng.uniform(13000, 20000))) if self.rng.random() < 0.6 else unit(samples)

    def any(self, samples: Array) -> Array:
        """A random path from a mouth to the archive or the microphone."""
        rng = self.rng
        if rng.random() < 0.5:
            samples = self.room(samples, 0.15 + 1.15 * rng.random() ** 1.6, rng.uniform(-7, 12))
        by_radio, noise_first = rng.random() < 0.35, rng.random() < 0.6
        if by_radio and not noise_first:
            samples = self.radio(samples, rng.uniform(3000, 7500))
        if rng.random() < 0.8:
            samples = self.noisy(samples, rng.triangular(1, 13, 40))
        if by_radio and noise_first:
            samples = self.radio(samples, rng.uniform(3000, 7500))
        return through_opus(samples, int(rng.uniform(13000, 20000))) if rng.random() < 0.22 else unit(samples)
