"""What a function can learn of the task that runs it."""

from pyspark import _worker


class TaskContext:
    def __init__(self, task: _worker.Task) -> None:
        self._task = task

    @classmethod
    def get(cls) -> "TaskContext | None":
        return None if _worker.current is None else cls(_worker.current)

    def stageId(self) -> int:
        return self._task.stage

    def partitionId(self) -> int:
        return self._task.partition

    def taskAttemptId(self) -> int:
        return self._task.attempt

    def cpus(self) -> int:
        return 1
