"""Where a cached dataset is kept."""

from typing import ClassVar

# Disk, memory, off heap, deserialised, copies.
_LEVELS: dict[str, tuple[bool, bool, bool, bool, int]] = {
    "NONE": (False, False, False, False, 1),
    "DISK_ONLY": (True, False, False, False, 1),
    "DISK_ONLY_2": (True, False, False, False, 2),
    "DISK_ONLY_3": (True, False, False, False, 3),
    "MEMORY_ONLY": (False, True, False, False, 1),
    "MEMORY_ONLY_2": (False, True, False, False, 2),
    "MEMORY_AND_DISK": (True, True, False, False, 1),
    "MEMORY_AND_DISK_2": (True, True, False, False, 2),
    "MEMORY_AND_DISK_DESER": (True, True, False, True, 1),
    "OFF_HEAP": (True, True, True, False, 1),
}
_FLAGS = ("DISK", "MEMORY", "OFFHEAP", "DESER")


class StorageLevel:
    NONE: ClassVar["StorageLevel"]
    DISK_ONLY: ClassVar["StorageLevel"]
    MEMORY_ONLY: ClassVar["StorageLevel"]
    MEMORY_AND_DISK: ClassVar["StorageLevel"]
    MEMORY_AND_DISK_DESER: ClassVar["StorageLevel"]

    def __init__(
        self, useDisk: bool, useMemory: bool, useOffHeap: bool, deserialized: bool, replication: int = 1
    ) -> None:
        self.useDisk = useDisk
        self.useMemory = useMemory
        self.useOffHeap = useOffHeap
        self.deserialized = deserialized
        self.replication = replication

    def _settings(self) -> tuple[bool, bool, bool, bool, int]:
        return self.useDisk, self.useMemory, self.useOffHeap, self.deserialized, self.replication

    def _name(self) -> str:
        """The name that the engine keeps. A level with no name of its own spells out its flags."""
        settings = self._settings()
        spelled = "_".join([*(flag for flag, on in zip(_FLAGS, settings, strict=False) if on), str(self.replication)])
        return next((name for name, known in _LEVELS.items() if known == settings), spelled)

    @classmethod
    def _from_name(cls, name: str | None) -> "StorageLevel":
        if name is None or name in _LEVELS:
            return cls(*_LEVELS[name or "NONE"])
        *flags, copies = name.split("_")
        disk, memory, off_heap, deserialized = (flag in flags for flag in _FLAGS)
        return cls(disk, memory, off_heap, deserialized, int(copies))

    def __repr__(self) -> str:
        return f"StorageLevel{self._settings()}"

    def __str__(self) -> str:
        places = "Disk " * self.useDisk + "Memory " * self.useMemory + "OffHeap " * self.useOffHeap
        return f"{places}{'Deserialized' if self.deserialized else 'Serialized'} {self.replication}x Replicated"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StorageLevel) and self._settings() == other._settings()

    def __hash__(self) -> int:
        return hash(self._settings())


for _name, _level in _LEVELS.items():
    setattr(StorageLevel, _name, StorageLevel(*_level))
