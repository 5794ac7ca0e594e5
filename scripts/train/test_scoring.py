"""Wrong playlists must lose the columns that they deserve to lose."""
import unittest

from scoring import Message, Span, Tally

HEADING = Span("day1.wav", 10, 14)
OTHER_HEADING = Span("day1.wav", 100, 104)
ENTRY = Span("day1.wav", 60, 62)
LISTED = Message("アサノミドリさん、", ENTRY, HEADING)
APPEAL = Message("アサノミドリさんへ。母は病院にいます。", Span("day2.wav", 5, 15), None)


def judged(messages: list[Message], verdict: str, *items: list[Span]) -> Tally:
    tally = Tally()
    tally.add(messages, {"verdict": verdict, "playlist": [{"spans": [span._asdict() for span in item]} for item in items]})
    return tally


class ScoringTests(unittest.TestCase):
    def test_an_entry_with_its_heading_wins_every_column(self) -> None:
        self.assertEqual(Tally(present=1, found=1, heard=1, sense=1), judged([LISTED], "found", [HEADING, ENTRY]))

    def test_a_neighbour_or_another_file_wins_nothing(self) -> None:
        for wrong in (Span("day1.wav", 61.5, 65), ENTRY._replace(source="day2.wav")):
            self.assertEqual(Tally(present=1), judged([LISTED], "found", [HEADING, wrong]))

    def test_an_empty_playlist_wins_nothing(self) -> None:
        self.assertEqual(Tally(present=1), judged([LISTED], "none"))

    def test_found_needs_certainty_and_the_right_item_first(self) -> None:
        self.assertEqual(Tally(present=1, heard=1, sense=1), judged([LISTED], "maybe", [HEADING, ENTRY]))
        self.assertEqual(Tally(present=1, heard=1, sense=1), judged([LISTED], "found", [APPEAL.body], [HEADING, ENTRY]))

    def test_an_entry_makes_no_sense_without_its_own_heading_in_the_same_item(self) -> None:
        for items in ([[ENTRY]], [[OTHER_HEADING, ENTRY]], [[HEADING], [ENTRY]]):
            self.assertEqual(Tally(present=1, heard=1), judged([LISTED], "maybe", *items))

    def test_a_message_makes_no_sense_cut_short_or_with_over_12_seconds_more(self) -> None:
        for end, sense in ((14, 0), (14.9, 1), (27, 1), (27.5, 0)):
            self.assertEqual(Tally(present=1, heard=1, sense=sense), judged([APPEAL], "maybe", [Span("day2.wav", 5, end)]))

    def test_a_part_played_twice_counts_once(self) -> None:
        beginning = Span("day2.wav", 5, 9)
        self.assertEqual(Tally(present=1), judged([APPEAL], "maybe", [beginning], [beginning]))

    def test_one_reading_of_a_repeated_message_is_enough(self) -> None:
        repeat = APPEAL._replace(body=Span("day3.wav", 0, 10))
        self.assertEqual(Tally(present=1, heard=1, sense=1), judged([APPEAL, repeat], "maybe", [repeat.body]))

    def test_every_distinct_message_is_needed(self) -> None:
        relisted = LISTED._replace(body=Span("day1.wav", 110, 112), heading=OTHER_HEADING)
        for other in (APPEAL, relisted):
            self.assertEqual(Tally(present=1, found=1), judged([LISTED, other], "found", [HEADING, ENTRY]))

    def test_only_certainty_about_an_absent_name_is_false(self) -> None:
        self.assertEqual(Tally(absent=1, false=1), judged([], "found", [HEADING, ENTRY]))
        self.assertEqual(Tally(absent=1), judged([], "maybe", [HEADING, ENTRY]))
