"""How a long computation tells its caller how far it is."""


class Progress:
    """This one ignores all that it is told."""

    def step(self, task: str, share: float) -> None:
        """``share`` of the task is done."""

    def note(self, text: str) -> None:
        """Something that the user should read before the end."""


SILENT = Progress()
