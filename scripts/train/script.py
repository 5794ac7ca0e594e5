"""A programme as text alone. Its wordings teach the splitting of programmes at none of the cost of speech."""
import random
from pathlib import Path

from grammar import Grammar
from people import People
from studio import PHRASE


def write_script(path: Path, data: Path, items: int) -> None:
    """A row for each phrase: its role, the kind of pause before it, and its text."""
    rng = random.Random(1)
    people, grammar = People(data, rng), Grammar("programme.txt", rng)
    rows = ["role\tpause\ttext"]

    def read(rule: str, role: str, pause: str) -> None:
        for phrase in PHRASE.findall(people.fill(grammar.expand(rule))[0]):
            rows.append(f"{role}\t{pause}\t{phrase}")
            pause = "sentence" if phrase.endswith("。") else "comma"

    for role in rng.choices(["heading", "message", "talk"], [3, 5, 2], k=items):
        read(f"${role}", role, "item")
        if role != "heading":
            continue
        form = rng.choice(grammar.rules["entry"])
        for number in range(rng.choice([2, 4, 6, 9, 14])):
            if number and rng.random() < 0.04:
                read("$aside", "aside", "sentence")
            read(form, "entry", "entry" if number else "heading")
        if rng.random() < 0.5:
            read("$closing", "closing", "heading")
    path.write_text("\n".join(rows) + "\n", "utf-8")
