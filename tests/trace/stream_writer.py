"""Writes apitrace streams of any version for tests, including ones that no tracer would write."""
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass
class Raw:
    """Bytes to write in place of a value."""
    data: bytes


@dataclass
class Pointer:
    address: int


@dataclass
class Enum:
    name: str
    value: int


@dataclass
class Bitmask:
    value: int


@dataclass
class Struct:
    name: str
    members: Mapping[str, object]


# Module, function, file and line.
Frame = tuple[str, str, str, int]


def number(value: int) -> bytes:
    encoded = bytearray()
    while value > 0x7f:
        encoded.append(value & 0x7f | 0x80)
        value >>= 7
    return bytes(encoded + bytes([value]))


def string(text: str) -> bytes:
    return number(len(text.encode())) + text.encode()


def snappy_chunk(piece: bytes) -> bytes:
    """One literal, which is valid Snappy and needs no library."""
    block = number(len(piece)) + b"\xfc" + struct.pack("<I", len(piece) - 1) + piece
    return struct.pack("<I", len(block)) + block


def snappy(stream: bytes, chunk_size: int = 1 << 20) -> bytes:
    return b"at" + b"".join(snappy_chunk(stream[at:at + chunk_size]) for at in range(0, len(stream), chunk_size))


class Stream:
    """None, bool, int, float, str, bytes (a blob) and list stand for the values of the same kind."""

    def __init__(self, version: int = 6, properties: Mapping[str, str] | None = None) -> None:
        self.version = version
        self.calls = 0
        self.data = bytearray(number(version))
        self._ids: dict[str, dict[object, int]] = {}
        if version >= 6:
            self.data += number(version)
            for name, value in (properties or {}).items():
                self.data += string(name) + string(value)
            self.data += string("")

    def enter(self, name: str, arguments: Mapping[str, object], *, thread: int = 0, fake: bool = False,
              backtrace: Sequence[Frame] = (), outputs: Sequence[str] = ()) -> int:
        """Returns the call's number. The arguments named in `outputs` are declared, and left for leave()."""
        self.data += b"\0" + (number(thread) if self.version >= 4 else b"")
        self.data += self._signature("function", name, string(name) + self._names(list(arguments)))
        if fake:
            self.data += b"\5\1"
        if backtrace:
            self.data += b"\4" + number(len(backtrace)) + b"".join(map(self._frame, backtrace))
        self._arguments({index: value for index, (key, value) in enumerate(arguments.items()) if key not in outputs})
        self.data += b"\0"
        self.calls += 1
        return self.calls - 1

    def leave(self, call: int, *result: object, outputs: Mapping[int, object] | None = None) -> None:
        self.data += b"\1" + number(call)
        self._arguments(outputs or {})
        self.data += b"".join(b"\2" + self._value(value) for value in result) + b"\0"

    def call(self, name: str, arguments: Mapping[str, object], *result: object, thread: int = 0) -> None:
        self.leave(self.enter(name, arguments, thread=thread), *result)

    def function_id(self, name: str) -> int:
        return self._ids["function"][name]

    def take(self) -> bytes:
        """Hands over what has been written so far, for a stream that is too long to keep."""
        taken, self.data = bytes(self.data), bytearray()
        return taken

    def packed(self, chunk_size: int = 1 << 20) -> bytes:
        return snappy(bytes(self.data), chunk_size)

    def _arguments(self, values: Mapping[int, object]) -> None:
        for index, value in values.items():
            self.data += b"\1" + number(index) + self._value(value)

    @staticmethod
    def _names(names: Sequence[str]) -> bytes:
        return number(len(names)) + b"".join(map(string, names))

    def _signature(self, space: str, key: object, definition: bytes) -> bytes:
        ids = self._ids.setdefault(space, {})
        if key in ids:
            return number(ids[key])
        ids[key] = len(ids)
        return number(ids[key]) + definition

    def _frame(self, frame: Frame) -> bytes:
        module, function, file, line = frame
        details = b"\1" + string(module) + b"\2" + string(function) + b"\3" + string(file) + b"\4" + number(line)
        return self._signature("frame", frame, details + b"\0")

    def _value(self, value: object) -> bytes:
        match value:
            case None:
                return b"\0"
            case bool():
                return b"\2" if value else b"\1"
            case int():
                return (b"\3" if value < 0 else b"\4") + number(abs(value))
            case float():
                return b"\6" + struct.pack("<d", value)
            case str():
                return b"\7" + string(value)
            case bytes():
                return b"\x08" + number(len(value)) + value
            case Enum(name, constant):
                entry = string(name) + self._value(constant)
                if self.version < 3:
                    return b"\x09" + self._signature("enum", name, entry)
                return b"\x09" + self._signature("enum", name, number(1) + entry) + self._value(constant)
            case Bitmask(bits):
                return b"\x0a" + self._signature("bitmask", 0, number(1) + string("BIT") + number(1)) + number(bits)
            case list():
                return b"\x0b" + number(len(value)) + b"".join(map(self._value, value))
            case Struct(name, members):
                signature = self._signature("struct", name, string(name) + self._names(list(members)))
                return b"\x0c" + signature + b"".join(map(self._value, members.values()))
            case Pointer(address):
                return b"\x0d" + number(address)
            case Raw(data):
                return data
        raise TypeError(f"no stream value stands for {value!r}")
