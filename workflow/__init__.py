"""The build: its plan, its steps and its report. Internal: it may change in any release."""

import sys
from typing import Any, cast

# JupyterLab brings this checker of web addresses, and jsonschema would then spend seconds loading
# it. Neither our schemas nor the notebooks need it.
sys.modules.setdefault("rfc3987_syntax", cast(Any, None))
