"""Errors that are meant for the user to read."""

import errno
import os
from pathlib import PurePath

from formular.text import Text, _, join, plain

_LONGEST_NAME = 255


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


def cause_of(error: Exception) -> Text:
    """Why a file could not be read or written."""
    if not isinstance(error, OSError):
        return plain(error)
    denied = error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY)
    target = error.filename2 or error.filename
    # Windows reports a folder in a file's place as access denied.
    if error.errno == errno.EISDIR or (denied and target and os.path.isdir(target)):  # noqa: PTH112 (never raises)
        return _("it is a folder")
    if denied:
        return _("it is read-only or open in another program")
    too_long = (
        target and len(PurePath(str(target)).name) > _LONGEST_NAME
    )  # Windows says that it is not there.
    match errno.ENAMETOOLONG if too_long else error.errno:
        case errno.ENOSPC | errno.EDQUOT | errno.EFBIG:
            return _("the disk is full")
        case errno.ENOENT | errno.ENOTDIR:
            return _("there is no such file or folder")
        case errno.EEXIST:
            return _("a file stands where a folder is needed")
        case errno.EINVAL | errno.ENAMETOOLONG | errno.EILSEQ:
            return _("the name is too long, or has a sign that this disk does not allow, such as ? * : or |")
    return plain(error.strerror or error)
