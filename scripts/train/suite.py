"""The folder that a simulated broadcast is written to, with its questions and their answers."""
import random
from pathlib import Path

from broadcasts import in_shelter, stranger, write_wav
from channels import Channels
from clips import Array
from studio import Tape


class Suite:
    """`archive/*.wav` and three tables. A question's answer is the ids of its messages, if any.

    A message's `needs` is where its list's heading lies. A spoken question is said twice, in `N.wav` and `N-again.wav`.
    """

    def __init__(self, folder: Path, channels: Channels, rng: random.Random) -> None:
        self.folder, self.channels, self.rng = folder, channels, rng
        self.tapes = 0
        self.phrases = ["file\tstart\tend\trole\tpause\tphones\ttext"]
        self.messages = ["id\tfile\tstart\tend\ttext\tneeds"]
        self.queries = ["id\tkind\tinput\tquery\tanswer\tsaid"]

    def tape(self) -> Tape:
        self.tapes += 1
        return Tape(f"{self.folder.name}-{self.tapes:03}.wav")

    def broadcast(self, tape: Tape) -> None:
        write_wav(self.folder / "archive" / tape.name, tape.received(self.channels))
        self.phrases += tape.rows

    def note(self, tape: Tape, span: tuple[float, float], text: str, heading: tuple[float, float] | None = None) -> int:
        """Returns the message's id."""
        number = len(self.messages) - 1
        needs = f"{heading[0]:.2f}-{heading[1]:.2f}" if heading else ""
        self.messages.append(f"{number}\t{tape.name}\t{span[0]:.2f}\t{span[1]:.2f}\t{text}\t{needs}")
        return number

    def ask_typed(self, kind: str, kana: str, answer: list[int]) -> None:
        self._ask(f"{kind}_typed\ttext\t{kana}", kana, answer)

    def ask_aloud(self, kind: str, kana: str, answer: list[int], sound: Array) -> None:
        stem = f"queries/{len(self.queries)}"
        write_wav(self.folder / f"{stem}.wav", in_shelter(sound, self.channels))
        write_wav(self.folder / f"{stem}-again.wav", in_shelter(stranger(sound, self.rng.randint(94, 103)), self.channels))
        self._ask(f"{kind}_spoken\taudio\t{stem}.wav", kana, answer)

    def save(self) -> None:
        """The questions go last: a suite that has them is finished."""
        for name, lines in (("phrases", self.phrases), ("messages", self.messages), ("queries", self.queries)):
            (self.folder / f"{name}.tsv").write_text("\n".join(lines) + "\n", "utf-8")

    def _ask(self, columns: str, kana: str, answer: list[int]) -> None:
        self.queries.append(f"{len(self.queries)}\t{columns}\t{','.join(map(str, answer))}\t{kana}")
