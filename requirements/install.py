"""Install into the running interpreter's environment: `python install.py PIP_INSTALL_ARGUMENTS`.

uv does it several times as fast as pip, but does not read pip's settings. So they are handed over,
and pip does the work itself if one has no counterpart in uv, or if uv cannot be had or fails.
"""

import ast
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

UV = (sys.executable, "-m", "uv", "--no-config")
_COUNTERPARTS = {
    "cert": "SSL_CERT_FILE",
    "constraint": "UV_CONSTRAINT",
    "default-timeout": "UV_HTTP_TIMEOUT",
    "extra-index-url": "UV_EXTRA_INDEX_URL",
    "find-links": "UV_FIND_LINKS",
    "index-url": "UV_INDEX_URL",
    "no-cache-dir": "UV_NO_CACHE",
    "timeout": "UV_HTTP_TIMEOUT",
    "trusted-host": "UV_INSECURE_HOST",
}
_WITHOUT_BEARING = {
    "break-system-packages",
    "cache-dir",
    "config-file",
    "disable-pip-version-check",
    "no-input",
    "progress-bar",
    "require-virtualenv",
    "retries",
    "root-user-action",
}
# Each overrides those before it.
_SECTIONS = ("global", "install", ":env:")


def uv_environment(pip_config: str) -> dict[str, str] | None:
    """The output of `pip config list` as variables for uv, or None if uv cannot follow it."""
    # Like pip, go on to the next index if the first lacks the pinned version.
    variables = {"UV_INDEX_STRATEGY": "unsafe-first-match"}
    for section in _SECTIONS:
        for name, literal in re.findall(rf"^{section}\.([^=]+)=(.*)$", pip_config, re.MULTILINE):
            if name in _COUNTERPARTS:
                value = ast.literal_eval(literal)
                separator = "," if name == "find-links" else " "
                variables[_COUNTERPARTS[name]] = separator.join(value.split())
            elif name not in _WITHOUT_BEARING:
                return None
    return variables


def _find_pip() -> tuple[list[str], str]:
    """A pip for this environment, and its settings. To borrow one saves seconds over ensurepip."""
    own = [sys.executable, "-m", "pip"]
    if find_spec("pip") is None:
        base = getattr(sys, "_base_executable", sys.executable)
        borrowed = [base, "-m", "pip", "--python", sys.executable]
        listed = subprocess.run([*borrowed, "config", "list"], capture_output=True, text=True)
        if listed.returncode == 0:
            return borrowed, listed.stdout
        if subprocess.run([sys.executable, "-m", "ensurepip"], capture_output=True).returncode:
            sys.exit("This Python has neither pip nor ensurepip. On Debian, install python3-venv.")
    listed = subprocess.run([*own, "config", "list"], stdout=subprocess.PIPE, text=True)
    if listed.returncode:
        sys.exit(listed.stdout or listed.returncode)
    return own, listed.stdout


def _with_uv(pip_install: list[str], variables: dict[str, str], arguments: list[str]) -> bool:
    pins = Path(__file__).with_name("run.txt").read_text(encoding="utf-8").splitlines()
    pin = next(line for line in pins if line.startswith("uv=="))
    if find_spec("uv") is None and subprocess.call([*pip_install, "--only-binary=uv", pin]):
        return False
    command = [*UV, "pip", "install", "--quiet", "--python", sys.executable, *arguments]
    return subprocess.call(command, env=os.environ | variables) == 0


def install(arguments: list[str]) -> int:
    """Install, and return the exit status."""
    pip, pip_config = _find_pip()
    pip_install = [*pip, "install", "--quiet", "--disable-pip-version-check"]
    variables = uv_environment(pip_config)
    if variables is not None and _with_uv(pip_install, variables, arguments):
        return 0
    print("Installing with pip, which takes a minute or two.", file=sys.stderr)
    return subprocess.call([*pip_install, *arguments])


if __name__ == "__main__":
    sys.exit(install(sys.argv[1:]))
