"""Judges the product's answers to a simulated suite by what their playlists would play."""
import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

EDGE_SECONDS = 0.25  # a sound still counts as whole with this much missing, since the ends of speech fade
EXTRA_SECONDS = 12  # how much else an item may play and still make sense

Answer = dict[str, Any]  # a line of `anpi search --json`


class Span(NamedTuple):
    source: str
    start: float
    end: float

    @property
    def seconds(self) -> float:
        return self.end - self.start

    def seconds_in(self, played: list["Span"]) -> float:
        """How much of this span is played. What is played twice counts once."""
        total, reached = 0.0, self.start
        for span in sorted(span for span in played if span.source == self.source):
            start, end = max(span.start, reached), min(span.end, self.end)
            if start < end:
                total += end - start
                reached = end
        return total


class Message(NamedTuple):
    """One reading of a message, or of an entry in a list."""
    text: str
    body: Span
    heading: Span | None

    def is_heard_in(self, played: list[Span]) -> bool:
        return self.body.seconds_in(played) > self.body.seconds / 2

    def makes_sense_in(self, item: list[Span]) -> bool:
        parts = [self.heading, self.body] if self.heading else [self.body]
        is_whole = all(part.seconds_in(item) >= part.seconds - EDGE_SECONDS for part in parts)
        extra_seconds = sum(span.seconds for span in item) - sum(part.seconds for part in parts)
        return is_whole and extra_seconds <= EXTRA_SECONDS


class Question(NamedTuple):
    id: str
    kind: str  # such as `roster_typed`
    input: str  # `text` or `audio`
    query: str
    messages: list[Message]  # none when the name was never broadcast


def read_table(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def read_message(row: dict[str, str]) -> Message:
    heading = None
    if row["needs"]:
        start, end = row["needs"].split("-")
        heading = Span(row["file"], float(start), float(end))
    return Message(row["text"], Span(row["file"], float(row["start"]), float(row["end"])), heading)


def read_questions(suite: Path) -> list[Question]:
    messages = {row["id"]: read_message(row) for row in read_table(suite / "messages.tsv")}
    return [Question(row["id"], row["kind"], row["input"], row["query"], [messages[number] for number in row["answer"].split(",") if number])
            for row in read_table(suite / "queries.tsv")]


def distinct(messages: list[Message]) -> list[list[Message]]:
    """Each distinct message with its readings, of which any one will do. The same entry under another heading is another message."""
    readings: dict[tuple[str, Span | None], list[Message]] = {}
    for message in messages:
        readings.setdefault((message.text, message.heading), []).append(message)
    return list(readings.values())


def playlist_of(answer: Answer) -> list[list[Span]]:
    return [[Span(span["source"], span["start"], span["end"]) for span in item["spans"]] for item in answer["playlist"]]


@dataclass
class Tally:
    """Counts of questions. `found`, `heard` and `sense` are among the present names, and `false` is among the absent."""
    present: int = 0
    found: int = 0
    heard: int = 0
    sense: int = 0
    absent: int = 0
    false: int = 0

    def add(self, messages: list[Message], answer: Answer) -> None:
        is_certain = answer["verdict"] == "found"
        if not messages:
            self.absent += 1
            self.false += is_certain
            return
        items = playlist_of(answer)
        played = [span for item in items for span in item]
        is_first_right = bool(items) and any(message.is_heard_in(items[0]) for message in messages)
        wanted = distinct(messages)
        self.present += 1
        self.found += is_certain and is_first_right
        self.heard += all(any(reading.is_heard_in(played) for reading in readings) for readings in wanted)
        self.sense += all(any(reading.makes_sense_in(item) for reading in readings for item in items) for readings in wanted)


def share(count: int, total: int) -> str:
    return f"{100 * count / total:.1f} ({count})" if total else "-"


def table(questions: list[Question], answers: dict[str, Answer]) -> str:
    """In Markdown: a row for each kind of question, and one for all that were typed and all that were spoken."""
    lines = ["| Question | Present | found | heard | sense | Absent | false |", "|---|---|---|---|---|---|---|"]
    for manner in ("typed", "spoken"):
        tallies = {kind: Tally() for kind in ("roster", "appeal", "alike", "all")}
        for question in questions:
            kind, its_manner = question.kind.split("_")
            if its_manner == manner:
                tallies[kind].add(question.messages, answers[question.id])
                tallies["all"].add(question.messages, answers[question.id])
        for kind, tally in tallies.items():
            of_present = [share(count, tally.present) for count in (tally.found, tally.heard, tally.sense)]
            cells = [f"{kind}, {manner}", str(tally.present), *of_present, str(tally.absent), share(tally.false, tally.absent)]
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)
