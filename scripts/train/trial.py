"""Simulates a town from Debian's packages, puts its questions to the command line, and prints how well they were answered."""
import argparse
import json
import os
import random
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scoring import Answer, Question, read_questions, table
from stand_ins import link_voice, made_up_channels, write_names
from suite import Suite
from town import TAPE_SECONDS, Town

SCRIPTS = Path(__file__).resolve().parent.parent
NAMES_A_MINUTE = 5  # of the broadcast ones that are asked for, as in the training simulation
MOST_MINUTES = 600


def progress(text: str) -> None:
    print(f"town: {text}", file=sys.stderr, flush=True)


def output_of(command: list[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


class Product:
    """The command line, with an archive of its own in `folder`."""

    def __init__(self, command: list[str], folder: Path) -> None:
        self.command, self.folder = command, folder

    def ingest(self, files: list[Path]) -> None:
        self._run("ingest", *map(str, files))

    def search(self, suite: Path, questions: list[Question]) -> list[Answer]:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".tsv") as batch:
            for question in questions:
                query = suite / question.query if question.input == "audio" else question.query
                print(question.id, question.input, query, sep="\t", file=batch, flush=True)
            return [json.loads(line) for line in self._run("search", "--json", "--batch", batch.name).splitlines()]

    def _run(self, verb: str, *arguments: str) -> str:
        return output_of([*self.command, verb, "--data", str(self.folder), *arguments])


def new_town(folder: Path, seed: int) -> Town:
    # The training simulation's seeds are the names of its suites, so none of them is like this one.
    rng = random.Random(f"trial {seed}")
    data = folder / "stand-ins"
    link_voice(data, Path(output_of([str(SCRIPTS / "fetch-voice")]).strip()))
    write_names(data)
    return Town(Suite(folder / "town", made_up_channels(data, rng), rng), data, rng)


def broadcast_and_ask(town: Town, product: Product, minutes: float) -> None:
    """The product listens on one core while the questions are synthesised on another."""
    progress(f"synthesising about {minutes:g} minutes of radio")
    town.broadcast(minutes)
    progress("ingesting, and synthesising the questions")
    with ThreadPoolExecutor() as pool:
        ingesting = pool.submit(product.ingest, sorted(town.suite.folder.glob("archive/*.wav")))
        town.ask(round(NAMES_A_MINUTE * minutes))
        town.suite.save()
        ingesting.result()


def answers_to(questions: list[Question], suite: Path, product: Product) -> dict[str, Answer]:
    progress(f"searching for {len(questions)} questions")
    answers = {answer["id"]: answer for answer in product.search(suite, questions)}
    if unanswered := [question.id for question in questions if question.id not in answers]:
        sys.exit(f"town: {len(unanswered)} questions got no answer; the first is number {unanswered[0]}")
    return answers


def run_trial(folder: Path, command: list[str], seed: int, minutes: float) -> None:
    product = Product(command, folder / "data")
    town = new_town(folder, seed)
    broadcast_and_ask(town, product, minutes)
    questions = read_questions(town.suite.folder)
    answers = answers_to(questions, town.suite.folder, product)
    (folder / "answers.jsonl").write_text("".join(json.dumps(answer, ensure_ascii=False) + "\n" for answer in answers.values()), "utf-8")

    print(f"Seed {seed}: about {minutes:g} minutes of synthetic radio that name {len(town.mentions)} people. In percent, with counts.\n")
    print(table(questions, answers))
    if cut_short := sum(not answer["complete"] for answer in answers.values()):
        print(f"\n{cut_short} searches were cut short by a limit, so an idle machine may give other figures.")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/town", description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="the same seed and size give the same town (default: %(default)s)")
    parser.add_argument("--minutes", type=float, default=30, help="how long the broadcast is (default: %(default)s)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="a new or empty folder to leave the town, the archive and the answers in")
    parser.add_argument("--anpi", type=shlex.split, default=[str(SCRIPTS / "anpi")], metavar="COMMAND",
                        help="the product, such as 'dotnet anpi.dll' (default: scripts/anpi)")
    options = parser.parse_args()
    if not TAPE_SECONDS / 60 <= options.minutes <= MOST_MINUTES:
        parser.error(f"--minutes must be from {TAPE_SECONDS / 60:g} to {MOST_MINUTES}")
    if options.keep and options.keep.exists() and (not options.keep.is_dir() or os.listdir(options.keep)):
        parser.error(f"--keep needs a new or empty folder, which {options.keep} is not")
    if not options.anpi or not shutil.which(options.anpi[0]):
        parser.error(f"--anpi: no such command: {shlex.join(options.anpi)}")
    return options


def main() -> None:
    options = parse_options()
    try:
        output_of([*options.anpi, "--help"])  # A product that does not build or start should fail before minutes of synthesis.
        with tempfile.TemporaryDirectory(prefix="anpi-town-") as scratch:
            run_trial((options.keep or Path(scratch)).resolve(), options.anpi, options.seed, options.minutes)
    except subprocess.CalledProcessError as failure:
        sys.exit(f"town: `{shlex.join(failure.cmd[:4])}` failed with status {failure.returncode}")
    except OSError as failure:
        sys.exit(f"town: {failure}")


if __name__ == "__main__":
    main()
