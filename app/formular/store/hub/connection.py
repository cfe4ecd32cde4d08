"""A connection to the hub that never hangs, and puts its failures in words."""

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

import psycopg
from psycopg import errors

from formular.errors import Refusal
from formular.store.hub.address import Address
from formular.text import Text, _

CONNECT_SECONDS, SILENT_SECONDS = 5, 15
#: Called while the hub is waited for. It raises to give up.
Pulse = Callable[[], None]
_DEFAULTS = {"sslmode": "prefer", "gssencmode": "disable", "application_name": "Formular"}
#: The server soon drops a workstation that has vanished, and with it any lock.
_SESSION = (
    "SET default_transaction_isolation = 'read committed'; SET synchronous_commit = on; "
    "SET lock_timeout = '10s'; "
    "SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3"
)


class Unreachable(Refusal):
    """The hub cannot be used now. Nothing is lost by that."""


class Denied(Unreachable):
    """The account may not do it."""


class Missing(Unreachable):
    """The database lacks one of the hub's tables."""


class _Watched(psycopg.Connection[Any]):
    """A slow line is waited for, and a silent one is not. libpq has no limit for that."""

    pulse: Pulse

    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        return super().wait(self._watching(gen), *arguments, **options)

    def _watching(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        heard = time.monotonic()
        try:
            wanted = next(steps)
            while True:
                if ready := (yield wanted):
                    heard = time.monotonic()
                elif time.monotonic() - heard > SILENT_SECONDS:
                    raise psycopg.OperationalError("timeout")
                self.pulse()
                wanted = steps.send(ready)
        except StopIteration as end:
            return end.value


class Connection:
    """Each statement is a transaction of its own. After a failure, make another."""

    def __init__(self, address: Address, pulse: Pulse) -> None:
        self.address = address
        made: Future[_Watched] = Future()
        # Looking a name up cannot be interrupted, so it is left to a thread that nobody waits for.
        Thread(target=self._connect, args=[made], daemon=True).start()
        try:
            while not wait([made], 0.05).done:
                pulse()
        except BaseException:
            made.add_done_callback(lambda late: None if late.exception() else late.result().close())
            raise
        if error := made.exception():
            raise self._explain(error) from None
        self._server = made.result()
        self._server.pulse = pulse
        try:
            self.script(_SESSION)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._server.close()

    @property
    def encrypted(self) -> bool:
        return self._server.pgconn.ssl_in_use

    def rows(self, sql: str, *values: object) -> list[Any]:
        return self._run(sql, values, binary=True)

    def script(self, sql: str) -> None:
        """Several statements, as one transaction."""
        self._run(sql, None, binary=False)

    def _run(self, sql: str, values: Sequence[object] | None, *, binary: bool) -> list[Any]:
        try:
            cursor = self._server.execute(sql.encode(), values, binary=binary)
            return cursor.fetchall() if cursor.description else []
        except psycopg.Error as error:
            raise self._explain(error) from None

    def _connect(self, made: "Future[_Watched]") -> None:
        options: dict[str, Any] = {"connect_timeout": CONNECT_SECONDS} | _DEFAULTS | self.address.parts
        options["client_encoding"] = "UTF8"
        try:
            made.set_result(_Watched.connect(**options, autocommit=True))
        except Exception as error:
            made.set_exception(error)

    def _explain(self, error: BaseException) -> Unreachable:
        kinds = {errors.InsufficientPrivilege: Denied, errors.UndefinedTable: Missing}
        kind = next((ours for theirs, ours in kinds.items() if isinstance(error, theirs)), Unreachable)
        said = " ".join(str(error).split())
        cause = _cause(said) or self.address.without_secrets(said)[:300]
        return kind(_("The hub {hub} cannot be reached: {cause}.", hub=self.address.describe(), cause=cause))


def _cause(said: str) -> Text | None:
    """Before the login a server gives no code, only words in its own language."""
    causes = {
        ("password", "парол"): _("the account or its password is wrong"),
        ("pg_hba", "CONNECT", "not permitted to log in", "вход запрещён"): _(
            "the server does not let this account in from this computer"
        ),
        ("certificate",): _("the server's certificate is not the expected one"),
        ("does not exist", "не существует"): _("the server has no such database or account"),
        ("resolve host", "translate host"): _("no computer has that name"),
        ("timeout", "timed out"): _("it does not answer"),
        ("refused", "No such file", "unreachable", "No route"): _("the server or the network is down"),
        ("closed", "terminating", "consuming input", "SSL SYSCALL", "sending query", "is lost"): _(
            "the connection was cut"
        ),
    }
    known = (cause for signs, cause in causes.items() if any(sign in said for sign in signs))
    return next(known, None)
