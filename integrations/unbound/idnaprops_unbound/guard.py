"""The part of idnaprops.h in use, through ctypes. Its layouts never change under one soname."""

import ctypes
import itertools
import os
import time
from collections.abc import Mapping
from ctypes import POINTER, c_char, c_char_p, c_int32, c_size_t, c_uint32, c_uint64, c_void_p

IDNA_OK = 0
IDNA_GUARD_LINE_CAPACITY = 2048


class Setting(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("value", c_char_p))


class Problem(ctypes.Structure):
    _fields_ = (
        ("status", c_int32),
        ("line", c_uint32),
        ("reserved", c_uint64 * 3),
        ("message", c_char * 1024),
    )


class Finding(ctypes.Structure):
    """Its `action` is the response code to answer with, or 0 to answer as usual."""

    _fields_ = (
        ("status", c_int32),
        ("action", c_uint32),
        ("code_point", c_uint32),
        ("detail", c_uint32),
        ("label_index", c_size_t),
        ("offset", c_size_t),
        ("imitates", c_char_p),
        ("rule_index", c_uint32),
        ("reserved", c_uint32 * 5),
    )


# PyDLL keeps the interpreter's lock, which would cost more to pass on than a check does.
library = ctypes.PyDLL("libidnaprops.so.1")


def declare(name: str, result: type | None, *arguments: type) -> None:
    function = getattr(library, name)
    function.restype, function.argtypes = result, arguments


TEXT = (c_char_p, c_size_t)
declare("idna_guard_reload", c_int32, c_char_p, c_void_p, c_size_t, c_void_p, POINTER(Problem))
declare("idna_guard_free", None, c_void_p)
declare("idna_guard_check_wire", c_int32, c_void_p, *TEXT, POINTER(Finding))
declare("idna_guard_checks_ascii", c_uint32, c_void_p)
declare("idna_guard_record", c_uint64, c_void_p, POINTER(Finding), c_uint64)
declare("idna_guard_log_line", c_int32, POINTER(Finding), c_uint64, *TEXT, *TEXT, *TEXT, c_void_p)
declare("idna_guard_rule", c_int32, c_size_t)
declare("idna_guard_count", c_uint64, c_void_p, c_int32)
declare("idna_status_name", c_char_p, c_int32)


def rule_name(status: int) -> str:
    return str(library.idna_status_name(status), "ascii")


class Guard:
    def __init__(self, slot: str, settings: Mapping[str, object]) -> None:
        """After bad settings, `problem` says why, and this is the last guard that `slot` had."""
        pairs = [Setting(name.encode(), os.fsencode(str(it))) for name, it in settings.items()]
        self.handle, problem = c_void_p(), Problem()
        given = (Setting * len(pairs))(*pairs)
        library.idna_guard_reload(
            slot.encode(), given, len(given), ctypes.byref(self.handle), problem
        )
        self.problem: str = problem.message.decode("ascii")
        if not self.handle:
            raise ValueError(self.problem)
        self.checks_ascii = bool(library.idna_guard_checks_ascii(self.handle))

    def free(self) -> None:
        library.idna_guard_free(self.handle)
        self.handle = c_void_p()

    def may_find_fault(self, name: bytes) -> bool:
        """Spares most names the call through ctypes, which costs far more than the check."""
        # Each A-label has these two hyphens, in any letter case. With bytes, `in` is slower.
        return self.checks_ascii or name.find(b"--") >= 0

    def check(self, name: bytes) -> Finding | None:
        """Judges an uncompressed wire name, and counts nothing."""
        finding = Finding()
        status = library.idna_guard_check_wire(self.handle, name, len(name), finding)
        return finding if status > IDNA_OK else None

    def record(self, finding: Finding, name: bytes, client: str) -> str | None:
        """Counts a finding, and returns its log line if the rate allows one."""
        total = library.idna_guard_record(self.handle, finding, int(time.time()))
        if total == 0:
            return None
        address, line = client.encode(), ctypes.create_string_buffer(IDNA_GUARD_LINE_CAPACITY)
        library.idna_guard_log_line(
            finding, total, name, len(name), address, len(address), line, len(line), None
        )
        return line.value.decode("ascii")

    def counts(self) -> dict[str, int]:
        rules = itertools.takewhile(bool, map(library.idna_guard_rule, itertools.count()))
        return {rule_name(rule): library.idna_guard_count(self.handle, rule) for rule in rules}
