import os
import shlex

from canalpipe.dataset import contents, schema
from canalpipe.files import BUNDLE, PACKAGE

LOGS = SPACE.run / "logs"
# From here on, a job that handles the longest counts takes a gigabyte or more.
LARGE = SPACE.config.n_max >= 28
TABLE_FILES = [
    SPACE.staged / schema.TABLES[name].path(extension)
    for name in schema.COMPUTED
    for extension in schema.EXTENSIONS
]

# Jobs run through `shell:`, which starts five times as fast as `script:`. They import the very
# package that this Snakefile did, whichever one is installed.
SEARCH_PATH = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
PYTHON = shlex.join(["env", f"PYTHONPATH={SEARCH_PATH}", sys.executable])
SCRIPTS = shlex.quote(str(BUNDLE / "workflow" / "scripts"))
