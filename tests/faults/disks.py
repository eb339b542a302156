"""Ways to fill the disk of a running hub."""

import errno
import resource
import shutil
import subprocess
from pathlib import Path

import pytest


class SmallDisk:
    """A file system of 48 MB that only the hub sees."""

    def __init__(self, folder):
        self.folder = folder
        mount = 'mount -t tmpfs -o size=48m tmpfs "$0" && exec "$@"'
        self.wrapper = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, str(folder)]

    def can_be_made(self):
        return shutil.which("unshare") and not subprocess.run([*self.wrapper, "true"]).returncode

    def fill(self, pid):
        with (
            (self._as_seen_by(pid) / "ballast").open("wb", buffering=0) as ballast,
            pytest.raises(OSError) as full,
        ):
            while True:
                ballast.write(bytes(1 << 16))
        assert full.value.errno == errno.ENOSPC

    def free(self, pid):
        (self._as_seen_by(pid) / "ballast").unlink()

    def bring_out(self, pid):
        for file in self._as_seen_by(pid).glob("*.db*"):
            if not file.name.endswith("-shm") and file.is_file():
                shutil.copy(file, self.folder)

    def _as_seen_by(self, pid):
        return Path(f"/proc/{pid}/root{self.folder}")


class FileSizeLimit:
    """Makes the hub's writes fail as on a full disk, where it cannot have a file system of its own."""

    wrapper = ()

    def fill(self, pid):
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))

    def free(self, pid):
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)

    def bring_out(self, pid):
        """Its files are everyone's to see."""
