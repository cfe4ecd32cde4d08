"""Outcomes kept between judgements, so that a new reading judges again only what looked at it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from formular.rules.outcome import Outcome

_V = TypeVar("_V")
#: Stands for every key, once something has gone through them all.
_ALL = "*"


class Recall:
    def __init__(self) -> None:
        self._sources: Sequence[Mapping[str, Any]] = ()
        #: By check: its outcome, and the keys that were looked at for it.
        self._kept: dict[str, tuple[Outcome, frozenset[str]]] = {}
        self._seen: set[str] = set()

    def begin(self, sources: Sequence[Mapping[str, Any]]) -> bool:
        """Forget whatever these differ in from the last ones. False the first time, often the only one."""
        last, self._sources = self._sources, sources
        changed = {_ALL}
        for old, new in zip(last, sources, strict=False):
            changed.update(key for key in old.keys() | new.keys() if old.get(key) != new.get(key))
        self._kept = {key: kept for key, kept in self._kept.items() if changed.isdisjoint(kept[1])}
        return bool(last)

    def watch(self, source: Mapping[str, _V]) -> Mapping[str, _V]:
        return _Watched(source, self._seen)

    def outcome(self, key: str, judge: Callable[[], Outcome]) -> Outcome:
        """`judge` may use what never changes, and what is watched."""
        if key not in self._kept:
            self._seen.clear()
            self._kept[key] = judge(), frozenset(self._seen)
        return self._kept[key][0]


class _Watched(Mapping[str, _V]):
    def __init__(self, source: Mapping[str, _V], seen: set[str]) -> None:
        self._source, self._seen = source, seen

    def __getitem__(self, key: str) -> _V:
        self._seen.add(key)
        return self._source[key]

    def __contains__(self, key: object) -> bool:
        self._seen.add(str(key))
        return key in self._source

    def __iter__(self) -> Iterator[str]:
        self._seen.add(_ALL)
        return iter(self._source)

    def __len__(self) -> int:
        self._seen.add(_ALL)
        return len(self._source)
