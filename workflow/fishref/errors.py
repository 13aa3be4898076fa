"""The errors that users are meant to see, and the one that a step's author is."""


class InputError(ValueError):
    """Something the user can mend. The message says where, what and how.

    Args:
        place: The file, with the line or key where that is known.
        problem: What is wrong.
        remedy: How to mend it.

    Example:
        >>> try:
        ...     read_assessment("nowhere.csv")
        ... except InputError as error:
        ...     print(error.place, error.problem)
        nowhere.csv There is no such file.
    """

    def __init__(self, place: str, problem: str, remedy: str) -> None:
        super().__init__(place, problem, remedy)
        self.place = place
        self.problem = problem
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.place}: {self.problem} {self.remedy}"


class SettingError(InputError):
    """An `InputError` whose place is a key of the stock file; callers add the file's name."""

    def in_file(self, path: str) -> InputError:
        """The same error, placed in the stock file at `path`."""
        return InputError(f"{path}, {self.place}", self.problem, self.remedy)


class LimitError(SettingError):
    """A setting that asks for more work than the stated limits allow."""


class UndeclaredError(Exception):
    """A fault in fishref: a step used a setting, file, table or column that was not declared."""
