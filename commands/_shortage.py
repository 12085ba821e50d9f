"""Memory or disk that has run out, in whatever error a library has wrapped it."""

import errno
import tempfile

_NO_MEMORY = (
    "out of memory",
    "failed to map segment",
    "cannot allocate memory",
    "can't start new thread",
    "paging file is too small",
    "bad_alloc",
    "bad allocation",
)


def lacks_memory(error: BaseException) -> bool:
    return any(
        isinstance(cause, MemoryError) or any(sign in str(cause).lower() for sign in _NO_MEMORY)
        for cause in _chain(error)
    )


def explain(error: BaseException) -> str | None:
    """A message for the user, or None for an error of another kind."""
    if lacks_memory(error):
        return "There is not enough memory for this. Close other programs, or take less at a time."
    for cause in _chain(error):
        if isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            # Our own files explain themselves, so this is a library's, or redirected output.
            temporary = f" ({tempfile.tempdir})" if tempfile.tempdir else ""
            place = cause.filename or f"Standard output or the temporary folder{temporary}"
            return f"{place} cannot be written: {cause.strerror}. Free some space and try again."
    return None


def _chain(error: BaseException | None) -> list[BaseException]:
    found: list[BaseException] = []
    while error is not None and error not in found:
        found.append(error)
        error = error.__cause__ or error.__context__
    return found
