"""A scheduled function hands a texture to a thread that has no context."""
import threading

import pyglet


def paint(texture):
    texture.blit_into(pyglet.image.ImageData(1, 1, "RGBA", b"1234"), 0, 0, 0)  # the mistake


def update(_):
    texture = pyglet.image.Texture.create(4, 4)
    thread = threading.Thread(target=paint, args=[texture])
    thread.start()
    thread.join()
    pyglet.app.exit()


pyglet.options["debug_gl"] = False
window = pyglet.window.Window(32, 32)
pyglet.clock.schedule_once(update, 0)
pyglet.app.run()
