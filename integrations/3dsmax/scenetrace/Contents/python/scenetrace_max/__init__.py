"""scenetrace in 3ds Max. All of it keeps to Python 3.7.

Only `host`, `containers` and `self_test` call 3ds Max, by the names in `names.json`.
"""

VERSION = "0.1.0"
