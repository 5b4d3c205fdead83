"""The errors that the core raises on purpose. Their messages are written for the user."""

__all__ = ["EstimationError", "InputError", "MacrorepError"]


class MacrorepError(Exception):
    """Base class: catch this to tell a refusal from a bug."""


class InputError(MacrorepError, ValueError):
    """A file, table or option cannot be used as given."""


class EstimationError(MacrorepError, RuntimeError):
    """The input is well formed, but the method has no answer for it."""
