"""What the package raises, and what it warns with."""


class InputError(ValueError):
    """Input that cannot be used. `field` says where the fault is, and `detail` what is wrong there."""

    def __init__(self, field: str, detail: str) -> None:
        super().__init__(field, detail)
        self.field = field
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.field}: {self.detail}"


class SolverError(RuntimeError):
    """A failure of the solver or of Node.js, not of the input. The next call starts afresh."""


class InputWarning(UserWarning):
    """Input that is valid, but probably not what was meant."""
