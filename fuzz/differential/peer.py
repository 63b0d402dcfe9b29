"""Answers for Python's idna. Reads a name a line, in hexadecimal; writes its ASCII form or "!"."""

import importlib
import sys

# idna takes NFC and Bidi classes from the interpreter, whose Unicode is older than its own tables.
sys.modules["unicodedata"] = importlib.import_module("unicodedata2")
idna = importlib.import_module("idna")

for line in sys.stdin:
    try:
        print(idna.encode(bytes.fromhex(line).decode(), strict=True).decode())
    except idna.IDNAError:
        print("!")
