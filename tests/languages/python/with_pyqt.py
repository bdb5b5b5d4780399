"""A slot uses Qt's GL functions after the context has been released."""
from PyQt5.QtCore import QTimer
from PyQt5.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLBuffer, QOpenGLContext


class Viewer:
    def __init__(self):
        self.surface = QOffscreenSurface()
        self.surface.create()
        self.context = QOpenGLContext()
        assert self.context.create() and self.context.makeCurrent(self.surface)
        self.buffer = QOpenGLBuffer()
        self.buffer.create()
        self.context.doneCurrent()

    def refresh(self):
        self.buffer.release()  # the mistake
        application.quit()


application = QGuiApplication([])
viewer = Viewer()
QTimer.singleShot(0, viewer.refresh)
application.exec_()  # the event loop
