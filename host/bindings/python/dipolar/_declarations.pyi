# The module itself is written by the build, from the C headers.
from typing import Any

ffi: Any
