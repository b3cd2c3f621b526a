"""The error for bad input, which tells a user's slip from a fault in canalpipe."""


class InputError(ValueError):
    """An argument, a file or a config that cannot be used. The message names the cause.

    The command line shows it as one message. Any other ValueError is a bug, and gets a traceback.

    Examples
    --------
    >>> import canalpipe as cp
    >>> try:
    ...     cp.count(0)
    ... except cp.InputError as error:
    ...     print(error)
    n is 0, but it must lie between 1 and 30.
    """
