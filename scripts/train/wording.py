"""Random Japanese for the synthesiser: names, places, dictionary words and nonsense."""
import random
from pathlib import Path

NAIST_JDIC = Path("/usr/share/mecab/dic/naist-jdic-eucjp/naist-jdic.csv")
MORAE = list("アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワガギグゲゴザジズゼゾダデドバビブベボパピプペポ") * 2 \
    + [c + y for c in "キシチニヒミリギジビピ" for y in "ャュョ"] + "ファ フィ フェ フォ ティ ディ シェ ジェ チェ ウィ ウェ".split()
PARTICLES = ["の", "の", "が", "を", "に", "は", "と", "で", "も", "から", "へ", "です。", "、", "。", "ですが、", "でした。"]


class Wording:
    def __init__(self) -> None:
        self.surnames: list[str] = []
        self.given_names: list[str] = []
        self.places: list[str] = []
        self.words: list[str] = []
        self.verbs: list[str] = []
        for line in NAIST_JDIC.read_text("euc_jp", errors="replace").splitlines():
            field = line.split(",")
            if len(field) < 13 or not all("ァ" <= c <= "ー" for c in field[12]):
                continue
            if field[7] == "姓":
                self.surnames.append(field[12])
            elif field[7] == "名":
                self.given_names.append(field[12])
            elif field[6] == "地域":
                self.places.append(field[0])
            elif field[4] in ("名詞", "副詞") and field[5] != "固有名詞":
                self.words.append(field[0])
            elif field[4] == "動詞" and field[9] == "連用形":
                self.verbs.append(field[0])

    def phrase(self, rng: random.Random) -> str:
        kind = rng.random()
        if kind < 0.35:
            name = rng.choice(self.surnames) + rng.choice(["", "", "", "、"]) + rng.choice(self.given_names)
            return name + (rng.choice(["さん", "さん", "さん", "様", "くん", "ちゃん"]) + rng.choice(PARTICLES) if rng.random() < 0.5 else "。")
        if kind < 0.45:
            return rng.choice(self.places) + rng.choice(["市", "町", "村", "", ""]) + rng.choice(PARTICLES)
        if kind < 0.75:
            return rng.choice(self.words) + rng.choice(PARTICLES)
        if kind < 0.85:
            return rng.choice(self.verbs) + rng.choice(["ます。", "ました。", "ません。", "たい", "ながら", "、"])
        return "".join(rng.choice(MORAE) + rng.choice("ンンッーー" + " " * 20).strip() for _ in range(rng.randint(3, 7))) + rng.choice(PARTICLES)

    def sentence(self, rng: random.Random) -> str:
        return "".join(self.phrase(rng) for _ in range(rng.randint(5, 8)))
