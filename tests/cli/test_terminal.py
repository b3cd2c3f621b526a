"""What a command shows on a terminal, and how it ends."""

import os
import pty
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

import canalpipe as cp


def on_terminal(*arguments):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "canalpipe", *arguments]
    process = subprocess.Popen(
        command,
        stdout=theirs,
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    return process, ours


def read_until(terminal, text):
    shown = b""
    with suppress(OSError):  # The end of a terminal's output.
        while text not in shown and (more := os.read(terminal, 4096)):
            shown += more
    return shown


@pytest.mark.slow
def test_a_long_step_shows_a_spinner_and_ctrl_c_ends_it():
    process, terminal = on_terminal(
        "mean-sensitivity", "24", "0.3", "--weight", "8000000", "--nondegenerate"
    )
    assert b"Working" in read_until(terminal, b"Working")
    process.send_signal(signal.SIGINT)
    assert process.wait() == -signal.SIGINT
    rest = read_until(terminal, b"the end")
    assert (rest.endswith(b"\r\x1b[K"), b"Traceback" in rest) == (True, False)


def test_output_starts_on_a_clean_line():
    process, terminal = on_terminal("count", "4")
    shown = read_until(terminal, b"the end")
    assert (process.wait(), shown.rpartition(b"\x1b[K")[2]) == (0, b"3514\r\n")


def test_the_examples_are_copied_but_replace_nothing(cli, tmp_path):
    assert cli("examples", tmp_path).exit_code == cli("examples", tmp_path).exit_code == 0
    assert (tmp_path / "fate.bnet").read_bytes() == (cp.EXAMPLES / "fate.bnet").read_bytes()
    (tmp_path / "fate.bnet").write_text("mine")
    assert "fate.bnet differs" in cli("examples", tmp_path).stderr
    assert (tmp_path / "fate.bnet").read_text() == "mine"
