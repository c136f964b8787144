"""Words for the reader: a count with its noun, and an exception without its traceback."""

import traceback
from pathlib import Path
from typing import SupportsInt

from discviz.errors import InputError

_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}
_PACKAGE = Path(__file__).parent


def counted(number: SupportsInt, plural: str) -> str:
    """A number with its noun, whose plural must be regular.

    >>> counted(1, "flips"), counted(1200, "flips")
    ('1 flip', '1,200 flips')
    """
    return f"{int(number):,} {plural.removesuffix('s') if number == 1 else plural}"


def as_sentence(error: BaseException) -> str:
    """What went wrong and, if it is known, on which line of the reader's own code.

    >>> as_sentence(ZeroDivisionError("division by zero"))
    'ZeroDivisionError: division by zero.'
    """
    message = " ".join(str(error).split())
    if isinstance(error, InputError):
        return message
    sentence = f"{type(error).__name__}: {message}".rstrip(": .")
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        path = Path(frame.filename)
        if frame.line and not (_LIBRARY_FOLDERS & set(path.parts) or path.is_relative_to(_PACKAGE)):
            return f"{sentence}, in the line “{frame.line}”."
    return f"{sentence}."
