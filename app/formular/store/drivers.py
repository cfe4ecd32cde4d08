"""Whether the libraries that reach a database came with this installation."""


def hub_driver_is_whole() -> bool:
    """With its own libpq, built with TLS: only such a one prefers TLS by default. It connects nowhere."""
    from psycopg import pq

    modes = [each.compiled for each in pq.Conninfo.get_defaults() if each.keyword == b"sslmode"]
    return pq.__impl__ == "binary" and modes == [b"prefer"]
