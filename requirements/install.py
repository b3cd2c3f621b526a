"""Install into the running interpreter's environment: `python install.py PIP_INSTALL_ARGUMENTS`.

uv does it several times as fast as pip, but does not read pip's settings. So they are handed over,
and pip does the work itself if one has no counterpart in uv, or if uv cannot be had or fails.
"""

import ast
import os
import re
import subprocess
import sys
from pathlib import Path

PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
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


def _with_uv(arguments: list[str]) -> bool:
    listed = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True, check=False)
    variables = uv_environment(listed.stdout)
    if listed.returncode or variables is None:
        return False
    pins = Path(__file__).with_name("run.txt").read_text(encoding="utf-8").splitlines()
    pin = next(line for line in pins if line.startswith("uv=="))
    present = subprocess.run([*UV, "--version"], capture_output=True, check=False).returncode == 0
    if not present and subprocess.call([*PIP, "install", "--quiet", "--only-binary=uv", pin]):
        return False
    command = [*UV, "pip", "install", "--quiet", "--python", sys.executable, *arguments]
    return subprocess.call(command, env=os.environ | variables) == 0


def install(arguments: list[str]) -> int:
    """Install, and return the exit status."""
    if _with_uv(arguments):
        return 0
    print("Installing with pip, which takes a minute or two.", file=sys.stderr)
    return subprocess.call([*PIP, "install", "--quiet", *arguments])


if __name__ == "__main__":
    sys.exit(install(sys.argv[1:]))
