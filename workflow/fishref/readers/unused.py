"""What an input holds beside the assessment, so that nothing is dropped in silence."""

from fishref import remedies
from fishref.errors import InputError
from fishref.notes import Note, note, phrase, warning

_MOST_NAMES = 60
OTHERS = phrase("Not used, as they are other assessments: {names}.")
COPIES = phrase("Not used, as they are copies of the assessment that was read: {names}.")
SPARE = phrase("Not used, as they are marked as old, retrospective or spare: {names}.")
NO_ASSESSMENT = phrase("Not used, as they are no assessments of their own: {names}.")
NOT_A_TABLE = phrase(
    "Not used, as neither name nor title marks a table of this assessment: {names}."
)
UNREADABLE = phrase("Not used, as they could not be read: {names}.")
FARTHER = phrase(
    "Not used, as another table of the same quantity has a plainer name or lies nearer to the "
    "estimates: {names}."
)


class Unused:
    """Names of files, sheets, blocks and objects, under the sentence that gives the reason."""

    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}

    def add(self, sentence: str, *names: str) -> None:
        """The sentence is a `phrase` with the blank `{names}`."""
        if names:
            self._names.setdefault(sentence, {}).update(dict.fromkeys(names))

    def notes(self) -> list[Note]:
        """One for each reason."""
        notes = []
        for sentence, unique in self._names.items():
            names = list(unique)
            more = f"; … ({len(names)})" if len(names) > _MOST_NAMES else ""
            notes.append(note(sentence, names="; ".join(names[:_MOST_NAMES]) + more))
        return notes


def left_unread(table: str, error: InputError) -> Note:
    """That the run goes on without a table, with the cell that is at fault."""
    return warning(
        "The table of {table} is not used, as it could not be read: {error}",
        remedy=remedies.MEND,
        table=table,
        error=error,
    )
