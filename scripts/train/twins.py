"""Messages that are read twice, and messages that differ from the one before in a single word."""
import random
from pathlib import Path

from people import People
from studio import Announcer
from suite import Suite

# Each has one choice of two words that sound alike.
TWINS = ["{弟|妹}が見つかりました。", "{祖父|祖母}は病院にいます。", "{叔父|叔母}が亡くなりました。", "{二時|四時}に迎えに行きます。",
         "{三日|六日}に帰ります。", "{二日|二十日}に戻ります。", "けがは{あります|ありません}。", "母は{います|いません}。",
         "{西|北}小学校にいます。", "{一階|二階}で待っています。", "{おじさん|おじいさん}は無事です。", "{病院|美容院}に来てください。",
         "{十日|九日}に退院します。", "{来て|切って}ください。", "{甥|姪}も一緒です。", "{九時|十時}に出発します。"]


def twins(suite: Suite, data: Path, rng: random.Random, count: int) -> None:
    """Each three messages in a row are a message, its repeat and its twin."""
    people = People(data, rng)
    for first in range(0, count, 4):
        tape, announcer = suite.tape(), Announcer(data, rng)
        announcer.pauses["item"] = 3
        for number in range(first, first + 4):
            before, choice, after = TWINS[number % len(TWINS)].replace("}", "{").split("{")
            address = people.fill("<姓><名>さんへ。")[0]
            one, other = (announcer.say(address + before + word + after) for word in choice.split("|"))
            for phrases in (one, one, other) if one and other else ():
                suite.note(tape, tape.read(phrases, "message", "item", announcer), "".join(phrase.text for phrase in phrases))
        suite.broadcast(tape)
    suite.save()
