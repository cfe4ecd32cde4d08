"""A PostgreSQL server of the tests' own, on the loopback, and a line to it that can be cut."""

import os
import select
import shutil
import socket
import subprocess
import tempfile
import threading
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from urllib.parse import quote

import psycopg

from formular.store.hub.address import Address
from tests.support.children import NOBODY

PASSWORD = "s3cret/p@ss-word"
ACCOUNTS = ("post1", "post2", "post3")


def _programs():
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True), shutil.which("initdb")]
    return found[0] and Path(found[0]).parent


def is_installed():
    return bool(_programs())


class Server:
    def __init__(self, durable=False):
        assert is_installed(), "PostgreSQL is not installed; `python3 installers/start.py test` installs it"
        self.folder, self._serials = Path(tempfile.mkdtemp(prefix="formular-hub-")), count(1)
        # PostgreSQL refuses to run as root.
        self._user = {"user": NOBODY, "group": NOBODY} if getattr(os, "geteuid", lambda: 1)() == 0 else {}
        self._data, self._running = self.folder / "data", False
        (self.folder / "password").write_text(PASSWORD)
        if self._user:
            shutil.chown(self.folder, NOBODY, NOBODY)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self._run(
            _programs() / "initdb",
            *[
                "-D",
                "data",
                "-U",
                "admin",
                "-A",
                "scram-sha-256",
                "-E",
                "UTF8",
                "--locale",
                "C",
                "-N",
                "--pwfile",
                "password",
            ],
        )
        self._run(
            *[
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:prime256v1",
                "-nodes",
                "-subj",
                "/CN=127.0.0.1",
            ],
            *["-keyout", "data/server.key", "-out", "data/server.crt"],
        )
        self.certificate = self._data / "server.crt"
        with (self._data / "postgresql.conf").open("a") as settings:
            settings.write(
                f"port = {self.port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n"
                f"ssl = on\nfsync = {durable}\n"
            )

    def __enter__(self):
        self.start()
        self.sql(
            "postgres", *(f"CREATE ROLE {each} LOGIN PASSWORD '{PASSWORD}'" for each in ("keeper", *ACCOUNTS))
        )
        return self

    def __exit__(self, *_error):
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self):
        if not self._running:
            self._run(_programs() / "pg_ctl", *["start", "-w", "-D", "data", "-l", "log"])
            self._running = True

    def crash(self):
        if self._running:
            self._run(_programs() / "pg_ctl", *["stop", "-w", "-D", "data", "-m", "immediate"])
            self._running = False

    def url(self, account, database, port=None):
        return f"postgresql://{account}:{quote(PASSWORD, safe='')}@127.0.0.1:{port or self.port}/{database}"

    def sql(self, database, *statements, account="admin"):
        """The rows of the last."""
        with psycopg.connect(self.url(account, database), autocommit=True) as connection:
            cursors = [connection.execute(each) for each in statements]
            return cursors[-1].fetchall() if cursors[-1].description else None

    def new_hub(self):
        return Hub(self, f"hub{next(self._serials)}")

    def _run(self, *command):
        with tempfile.TemporaryFile() as said:  # The server would hold a pipe open.
            done = subprocess.run(
                command, cwd=self.folder, stdout=said, stderr=said, timeout=90, **self._user
            )
            said.seek(0)
            assert done.returncode == 0, said.read().decode(errors="replace")


class Hub:
    def __init__(self, server, name):
        self.server, self.name = server, name
        self.create()

    def create(self):
        self.server.sql(
            "postgres",
            f"CREATE DATABASE {self.name} OWNER keeper",
            f"REVOKE ALL ON DATABASE {self.name} FROM PUBLIC",
            f"GRANT CONNECT ON DATABASE {self.name} TO {', '.join(ACCOUNTS)}",
        )

    def drop(self):
        self.server.sql("postgres", f"DROP DATABASE IF EXISTS {self.name} WITH (FORCE)")

    def url(self, account="keeper", port=None):
        return self.server.url(account, self.name, port)

    def address(self, account="keeper", port=None):
        return Address.parse(self.url(account, port))

    def sql(self, *statements, account="keeper"):
        return self.server.sql(self.name, *statements, account=account)

    def rows(self):
        return [
            self.sql(f"SELECT * FROM formular.{each} ORDER BY 1")
            for each in ("hub", "depot", "series", "ledger")
        ]


class Line:
    """Passes bytes to and from the server until its `budget` is spent. Then it cuts or stalls."""

    def __init__(self, server):
        self.budget, self.stalls = float("inf"), False
        self._target, self._closed = ("127.0.0.1", server.port), threading.Event()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]

    def __enter__(self):
        threading.Thread(target=self._listen, daemon=True).start()
        return self

    def __exit__(self, *_error):
        self._closed.set()

    def _listen(self):
        with self._listener:
            while not self._closed.is_set():
                if select.select([self._listener], [], [], 0.05)[0]:
                    threading.Thread(
                        target=self._carry, args=[self._listener.accept()[0]], daemon=True
                    ).start()

    def _carry(self, near):
        with suppress(OSError), near, closing(socket.create_connection(self._target)) as far:
            for each in (near, far):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while not self._closed.is_set():
                for source in select.select([near, far], [], [], 0.05)[0]:
                    while self.budget <= 0 and self.stalls and not self._closed.wait(0.02):
                        pass
                    if self.budget <= 0 or not (piece := source.recv(int(min(self.budget, 1 << 16)))):
                        return
                    self.budget -= len(piece)
                    (far if source is near else near).sendall(piece)
