"""Where the hub is. Whatever is shown or stored in the database is without the password."""

from dataclasses import dataclass, field
from typing import Self
from urllib.parse import quote, urlencode

import psycopg
from psycopg.conninfo import conninfo_to_dict

from formular.errors import InputError
from formular.text import _

_SECRETS = ("password", "sslpassword")
_PLACE = ("host", "port", "dbname")


@dataclass(frozen=True)
class Address:
    #: By libpq's names.
    parts: dict[str, str] = field(repr=False)

    @classmethod
    def parse(cls, url: str) -> Self:
        """No message repeats the URL, of which any piece may be the password."""
        wrong = InputError(
            "hub",
            _(
                "give it as postgresql://account:password@server/database; in a password, "
                "write @ as %40, / as %2F and % as %25"
            ),
        )
        try:
            parts = {key: str(value) for key, value in conninfo_to_dict(url.strip()).items()}
        except (psycopg.Error, UnicodeError):
            raise wrong from None
        place = "".join(value for key, value in parts.items() if key not in ("user", *_SECRETS))
        ports = parts.get("port", "1").split(",")
        if not parts or "\0" in url or "@" in place or not all(each.isdecimal() for each in ports):
            raise wrong
        return cls(parts)

    def url(self, *, secret: bool = False) -> str:
        parts = {key: value for key, value in self.parts.items() if secret or key not in _SECRETS}
        return f"postgresql://?{urlencode(parts, quote_via=quote)}"

    def describe(self) -> str:
        user, host, port, name = (self.parts.get(key, "") for key in ("user", *_PLACE))
        return f"{user}{'@' * bool(user)}{host}{':' * bool(port)}{port}/{name}"

    def is_same_place(self, other: "Address") -> bool:
        """Though by another account or password."""
        return self._place == other._place

    def without_secrets(self, text: str) -> str:
        for secret in filter(None, map(self.parts.get, _SECRETS)):
            text = text.replace(secret, "…")
        return text

    @property
    def _place(self) -> list[str | None]:
        return list(map(({"port": "5432"} | self.parts).get, _PLACE))
