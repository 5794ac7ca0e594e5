"""Makes sentences by the rules of a file in `scripts/language`, as `Phrasing` does in C#."""
import random
import re
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "language"
_RULE = re.compile(r"^([a-z]+) =(.*(?:\n  .*)*)", re.MULTILINE)
_TOP_LEVEL_BAR = re.compile(r"\|(?![^{]*\})")
_CHOICE = re.compile(r"\{([^{}]*)\}|\$([a-z]+)")


class Grammar:
    def __init__(self, file: str, rng: random.Random) -> None:
        self.rng = rng
        rules = _RULE.findall((FOLDER / file).read_text("utf-8"))
        self.rules: dict[str, list[str]] = {name: [choice.strip() for choice in _TOP_LEVEL_BAR.split(body)] for name, body in rules}

    def expand(self, text: str) -> str:
        """Makes every choice. The marks for names and places are left for the caller to fill."""
        while _CHOICE.search(text):
            text = _CHOICE.sub(self._choose, text)
        return text

    def _choose(self, match: re.Match[str]) -> str:
        choices: list[str] = self.rules[match[2]] if match[2] else match[1].split("|")
        return self.rng.choice(choices)
