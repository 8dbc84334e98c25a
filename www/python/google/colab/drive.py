"""Google Drive, for which the workspace stands in."""

from pyspark import _places
from pyspark._engine import note


def mount(mountpoint: str, force_remount: bool = False, timeout_ms: int = 120_000, readonly: bool = False) -> None:
    _places.mount_drive(mountpoint)
    print(f"Mounted at {mountpoint}")
    note(f"{mountpoint.rstrip('/')}/MyDrive is the lab's workspace, not your Drive: drop its files on the page.")


def flush_and_unmount(timeout_ms: int = 86_400_000) -> None:
    """Files are in the workspace as soon as they are closed."""
