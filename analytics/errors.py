"""Errors whose message is written for the user and shown as it is."""


class UserError(Exception):
    """Bad input or a refused request. The message names the file, row and cause where it can."""


class ConflictError(UserError):
    """Someone else changed the record after it was read."""


class StoreUnavailableError(UserError):
    """The store cannot be reached or written for now: a full disk, a database restart."""


class CannotFitError(UserError, ValueError):
    """The data cannot support the model; the message says why in plain words."""
