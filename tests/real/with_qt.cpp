// A worker thread paints frames with QPainter, in a shared QOpenGLContext, and the main thread shows them in a window.
// Fences order both directions. With the argument "careless", the threads only flush.
#include <QGuiApplication>
#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>
#include <QOpenGLFramebufferObject>
#include <QOpenGLPaintDevice>
#include <QOpenGLTextureBlitter>
#include <QPainter>
#include <QSemaphore>
#include <QThread>
#include <QWindow>
#include <cstdio>
#include <memory>

namespace {

constexpr int frames = 4, side = 64;

// The turn to use the texture, which passes between the threads.
struct Turn {
    void give(QOpenGLContext& context, bool careless) {
        if (!careless) fence = context.extraFunctions()->glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        context.functions()->glFlush();
        given.release();
    }

    void take(QOpenGLContext& context) {
        given.acquire();
        if (!fence) return;
        context.extraFunctions()->glWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
        context.extraFunctions()->glDeleteSync(fence);
    }

    QSemaphore given;
    GLsync fence = nullptr;
};

void paint(QOpenGLFramebufferObject& target, int frame) {
    QImage tile(8, 8, QImage::Format_RGB32);
    tile.fill(QColor(255, 128, 10 * frame));
    target.bind();
    QOpenGLPaintDevice device(side, side);
    QPainter painter(&device);
    painter.drawImage(QRect(0, 0, side, side), tile);
    painter.setBrush(QLinearGradient(0, 0, side, side));
    painter.drawEllipse(24, 24, 16, 16);
    painter.drawText(24, 20, QString::number(frame));
}

void show(QOpenGLContext& context, GLuint texture) {
    QOpenGLTextureBlitter blitter;
    blitter.create();
    blitter.bind();
    context.functions()->glViewport(0, 0, side, side);
    blitter.blit(texture, QMatrix4x4(), QOpenGLTextureBlitter::OriginBottomLeft);
    blitter.release();
    GLubyte pixel[4] = {};
    context.functions()->glReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    std::printf("pixel %d %d %d, error %u\n", pixel[0], pixel[1], pixel[2], context.functions()->glGetError());
}

}  // namespace

int main(int count, char** arguments) {
    const QGuiApplication application(count, arguments);
    const bool careless = QGuiApplication::arguments().contains("careless");
    QWindow window;
    window.setSurfaceType(QSurface::OpenGLSurface);
    window.resize(side, side);
    window.show();
    QOffscreenSurface offscreen;
    offscreen.create();
    QOpenGLContext showing, painting;
    painting.setShareContext(&showing);
    if (!showing.create() || !painting.create() || !showing.makeCurrent(&window)) return 3;

    Turn to_show, to_paint;
    GLuint texture = 0;
    const std::unique_ptr<QThread> worker(QThread::create([&] {
        painting.makeCurrent(&offscreen);
        auto target =
            std::make_unique<QOpenGLFramebufferObject>(side, side, QOpenGLFramebufferObject::CombinedDepthStencil);
        texture = target->texture();
        for (int frame = 0; frame < frames; ++frame) {
            paint(*target, frame);
            to_show.give(painting, careless);
            to_paint.take(painting);
        }
        target.reset();
        painting.doneCurrent();
        painting.moveToThread(application.thread());
    }));
    painting.moveToThread(worker.get());
    worker->start();
    for (int frame = 0; frame < frames; ++frame) {
        to_show.take(showing);
        show(showing, texture);
        showing.swapBuffers(&window);
        to_paint.give(showing, careless);
    }
    worker->wait();
    return 0;
}
