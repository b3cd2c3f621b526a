"""Bytes for Arrow to read."""

import pyarrow as pa


def arrow_source(data: bytes) -> pa.BufferReader:
    """A copy that Arrow owns.

    A thread of Arrow's that still holds a Python object as Python exits aborts the process.

    >>> arrow_source(b"n,count").read()
    b'n,count'
    """
    copy = pa.BufferOutputStream()
    copy.write(data)
    return pa.BufferReader(copy.getvalue())
