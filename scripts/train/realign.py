"""Realigns real speech with the net itself, and drops the clips whose text does not fit their sound."""
import numpy as np

from clips import Array, Clip, Segment, merged
from features import HOP, WINDOW
from net import Net
from phones import CONSONANTS, ID, SIL

MISFIT = 0.9  # nats a speech frame below the best path; above it a clip's text is mostly wrong
GLIDES = {(ID["o"], ID["u"]), (ID["e"], ID["i"])}  # the second is often only the first's length


def viterbi(scores: Array, entries: Array) -> Array:
    """The best left-to-right path. `entries[k, s]` is the score of entering state s from s - k."""
    frames, states = scores.shape
    best = np.full(states + len(entries), -1e9)
    best[len(entries):len(entries) + 2] = scores[0, :2]
    sources = len(entries) + np.arange(states) - np.arange(len(entries))[:, None]
    steps = np.zeros((frames, states), int)
    for frame in range(1, frames):
        options = best[sources] + entries
        steps[frame] = options.argmax(0)
        best[len(entries):] = options.max(0) + scores[frame]
    path = [states - 1 - int(best[-2] > best[-1])]
    for frame in range(frames - 1, 0, -1):
        path.append(path[-1] - steps[frame, path[-1]])
    return np.array(path[::-1])


def realigned(clip: Clip, halves: Array) -> tuple[Clip, float]:
    """The clip with new phone times, and its misfit. A pause may follow any mora, and either half of a phone may be skipped."""
    units: list[Segment] = [Segment(SIL, 0, False)]
    for segment in clip.segments:
        if segment.phone != SIL:
            units += [segment] if segment.phone in CONSONANTS else [segment, Segment(SIL, 0, False)]
    owner = np.array([n for n, u in enumerate(units) for _ in range(1 if u.phone == SIL else 2)])
    second = np.concatenate([[False], owner[1:] == owner[:-1]])
    classes = 2 * np.array([units[n].phone for n in owner]) + second
    optional = [u.phone == SIL or (n > 1 and units[n - 1].phone == SIL and (units[n - 2].phone, u.phone) in GLIDES) for n, u in enumerate(units)]
    entries = np.full((6, len(owner)), -1e9)
    entries[0] = 0
    for state in range(len(owner)):
        for step in range(1, min(state, 5) + 1):
            if all(optional[owner[state - step] + 1:owner[state]]):
                skipped = sum(classes[s] != SIL for s in range(state - step + 1, state))
                entries[step, state] = -1.0 * skipped - (4 if classes[state] == SIL and state < len(owner) - 1 else 0)
    path = viterbi(halves[:, classes], entries)
    ends = np.flatnonzero(np.diff(owner[path], append=-1))
    visited = [int(n) for n in owner[path][ends]]
    segments = []
    for n, end in zip(visited, ends):
        swallowed = units[n].phone != SIL and n + 2 < len(units) and optional[n + 2] and units[n + 2].phone != SIL and n + 2 not in visited
        segments.append(Segment(units[n].phone, int((2 * end + 1) * HOP + WINDOW // 2), units[n].long or swallowed))
    misfit = (halves.max(1) - halves[np.arange(len(path)), classes[path]]).sum() / max(1, (classes[path] != SIL).sum())
    return Clip(clip.speaker, clip.text, clip.samples, merged(segments)), float(misfit)


def realign(net: Net, clip: Clip) -> Clip | None:
    result, misfit = realigned(clip, net.hear(clip.samples)[1])
    return result if misfit < MISFIT and result.phones else None
