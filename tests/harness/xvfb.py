"""A private X server."""
import os
import socket
import struct
import subprocess
from collections.abc import Mapping

from running import PATIENCE


def answers(display):
    """Whether the server takes a new client. One that is crashing still has its process and its socket."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(PATIENCE)
        try:
            connection.connect(f"\0/tmp/.X11-unix/X{display[1:]}")
            connection.sendall(struct.pack("<cxHHHHxx", b"l", 11, 0, 0, 0))
            return connection.recv(1) == b"\1"
        except OSError:
            return False


class XServer(Mapping[str, str]):
    """An Xvfb, and the environment for its clients. Reading DISPLAY replaces a server that has died."""

    def __init__(self, *options: str) -> None:
        self.options = options

    def __enter__(self) -> "XServer":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self):
        reader, writer = os.pipe()
        command = ["Xvfb", "-displayfd", str(writer), "-nolisten", "tcp", "-noreset", "-screen", "0", "640x480x24"]
        with os.fdopen(reader) as pipe:
            try:
                self.process = subprocess.Popen([*command, *self.options], pass_fds=[writer], stderr=subprocess.DEVNULL)
            finally:
                os.close(writer)
            number = pipe.readline().strip()
        assert number, "Xvfb did not start"
        self.display = f":{number}"

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    @property
    def alive(self):
        # In this order, because another server may take the number of a dead one.
        return answers(self.display) and self.process.poll() is None

    def __getitem__(self, name):
        if name != "DISPLAY":
            raise KeyError(name)
        if not self.alive:
            self.stop()
            self.start()
        return self.display

    def __iter__(self):
        return iter(["DISPLAY"])

    def __len__(self):
        return 1
