"""Reading a paper's notebook, running it, and showing it as a page."""

import sys
from typing import Any, cast

# nbformat imports jsonschema, which would spend seconds loading this checker of web addresses if
# JupyterLab has brought it. Notebooks do not need it.
sys.modules.setdefault("rfc3987_syntax", cast(Any, None))
