"""The one error that users are meant to see."""


class InputError(ValueError):
    """Something the user can mend. The message says where, what and how."""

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
