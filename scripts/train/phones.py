"""The phone set and the net's three kinds of target. `Anpi.Phonetics.Phone` has the same order."""
PHONES = "sil a i u e o N q k g s sh z j t ch ts d n h f b p m y r w ky gy ny hy by py my ry".split()
ID = {name: number for number, name in enumerate(PHONES)}
SIL = 0
VOWELS = frozenset(range(1, 6))
CONSONANTS = frozenset(range(8, len(PHONES)))

# CTC tokens: silence's number is the blank, and one more token lengthens the vowel before it.
LONG = len(PHONES)
TOKENS = LONG + 1

# Half-phones: 2 * phone + half. Silence has only a first half.
HALVES = 2 * len(PHONES)

# Demi-phones (Iwata et al. 2007, section 2.2.1): a half-phone and its neighbour on that side.
PAIRS = [(a, b) for a in range(len(PHONES)) for b in range(len(PHONES))
         if a != b and (a not in CONSONANTS or b in VOWELS)]
DEMIS = [(SIL, 0, SIL)] + [(b, 0, a) for a, b in PAIRS if b != SIL] + [(a, 1, b) for a, b in PAIRS if a != SIL]
DEMI_ID = {demi: number for number, demi in enumerate(DEMIS)}

_OTHER_SPELLINGS = {"pau": "sil", "sp": "sil", "cl": "q", "v": "b", "dy": "j", "ty": "ch", "kw": "k", "gw": "g",
                    "A": "a", "I": "i", "U": "u", "E": "e", "O": "o"}


def parse(name: str) -> int:
    return ID[_OTHER_SPELLINGS.get(name, name)]
