"""Reads and closes the windows of an X server that has no window manager."""
from array import array
from contextlib import suppress
from dataclasses import dataclass, field

from Xlib import X
from Xlib.display import Display
from Xlib.error import XError
from Xlib.ext.composite import RedirectManual
from Xlib.protocol.event import ClientMessage


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    # 0xRRGGBB, row by row.
    pixels: tuple[int, ...] = field(repr=False)


class Desktop:
    def __init__(self, display):
        self.server = Display(display)
        self.root = self.server.screen().root
        # The windows lie on top of each other. This gives each its own pixels, so that none hides another.
        self.root.composite_redirect_subwindows(RedirectManual)
        self.server.sync()

    def close(self):
        self.server.close()

    def pictures(self):
        """From each window that is shown to what it shows."""
        found = {}
        for window in self.root.query_tree().children:
            # It may be unmapped, or go away meanwhile.
            with suppress(XError):
                size = window.get_geometry()
                image = window.get_image(0, 0, size.width, size.height, X.ZPixmap, 0xffffff)
                found[window] = Picture(size.width, size.height, tuple(array("I", image.data)))
        return found

    def ask_to_close(self, window):
        window.send_event(ClientMessage(window=window, client_type=self.server.get_atom("WM_PROTOCOLS"),
                                        data=(32, [self.server.get_atom("WM_DELETE_WINDOW"), 0, 0, 0, 0])))
        self.server.sync()
