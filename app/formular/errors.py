"""Errors that are meant for the user to read."""

from formular.text import Text, join


class Refusal(Exception):
    """A request that cannot be met; nothing was changed."""

    def __init__(self, message: Text) -> None:
        super().__init__(message.en)
        self.message = message


class InputError(Refusal):
    """Bad input. `key` is its dotted path, such as `cylinder.diameter_m` or `tests.3.cycles`."""

    def __init__(self, key: str, reason: Text) -> None:
        super().__init__(join([key, reason], ": "))
        self.key = key
        self.reason = reason
