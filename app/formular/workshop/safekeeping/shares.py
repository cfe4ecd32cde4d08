"""Tells whether a file is on a network share, where SQLite's locks cannot be trusted."""

import re
import sys
from collections.abc import Callable
from pathlib import Path, PurePosixPath, PureWindowsPath

from formular.text import Text, _

_REMOTE = re.compile(
    r"nfs\d?|cifs|smb\w*|ncpfs|afs|afpfs|webdav|davfs2?|9p|vboxsf|ceph|glusterfs|lustre|sshfs"
    r"|rclone|gvfsd-fuse|kio-fuse|curlftpfs|s3fs|vmhgfs-fuse"
)
_DRIVE_REMOTE = 4


def share_warning(path: Path) -> Text | None:
    if not is_on_share(path):
        return None
    return _(
        "The database is on a network share, where it can be corrupted. Keep it on this "
        "computer's disk, and only its backups on the share."
    )


def is_on_share(path: Path) -> bool:
    try:
        if sys.platform == "win32":
            import ctypes

            return windows_share(str(path.resolve()), ctypes.windll.kernel32.GetDriveTypeW)
        return posix_share(str(path.resolve()), _mount_table())
    except OSError:
        return False


def windows_share(path: str, drive_type: Callable[[str], int]) -> bool:
    """A UNC path, or a letter that is mapped to one."""
    drive = PureWindowsPath(re.sub(r"^\\\\[?.]\\(?=\w:)", "", path)).drive
    if drive.startswith("\\\\"):
        return not drive.startswith("\\\\?\\Volume")
    return drive_type(drive + "\\") == _DRIVE_REMOTE


def posix_share(path: str, table: str) -> bool:
    """`table` is Linux's /proc/self/mounts, or what `mount` prints on macOS and the BSDs."""
    mounts = {}
    for line in table.splitlines():
        if match := re.match(r".*? on (/.*) \((\w+)", line) or re.match(r"\S+ (/\S*) (\S+)", line):
            point = re.sub(r"\\([0-7]{3})", lambda escape: chr(int(escape[1], 8)), match[1])
            mounts[PurePosixPath(point)] = match[2].removeprefix("fuse.")
    file = PurePosixPath(path)
    system = next((mounts[each] for each in (file, *file.parents) if each in mounts), "")
    return bool(_REMOTE.fullmatch(system))


def _mount_table() -> str:
    if sys.platform == "linux":
        return Path("/proc/self/mounts").read_text(encoding="utf-8", errors="replace")
    import subprocess

    return subprocess.run(["/sbin/mount"], capture_output=True, check=False).stdout.decode(errors="replace")
