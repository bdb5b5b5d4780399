// A loader thread uploads a texture, and on some drivers the Qt widget's first frame lacks it. Run it with the
// argument "fixed" for the fix.
#include <QOffscreenSurface>
#include <QSemaphore>
#include <QThread>

#include "logo_qt.hpp"

static bool with_fix;

class Loader : public QThread {
public:
    // On the GUI thread, where Qt wants surfaces to be created.
    void start_sharing_with(QOpenGLContext* other) {
        surface.create();
        context.setShareContext(other);
        if (!context.create()) qFatal("could not create the loader's context");
        context.moveToThread(this);
        start();
    }

    ~Loader() override {
        stop.release();
        wait();
    }

    GLuint logo = 0;
    GLsync uploaded = nullptr;
    QSemaphore loaded;

private:
    void run() override {
        context.makeCurrent(&surface);
        logo = upload_logo();
        if (with_fix) {
            uploaded = context.extraFunctions()->glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
            context.functions()->glFlush();
        }
        loaded.release();

        stop.acquire();  // A real loader would wait here for its next job.
        context.doneCurrent();
        context.moveToThread(qApp->thread());
    }

    QOffscreenSurface surface;
    QOpenGLContext context;
    QSemaphore stop;
};

class View : public LogoWidget {
    void initializeGL() override {
        initializeOpenGLFunctions();
        loader.start_sharing_with(context());
        loader.loaded.acquire();
        if (with_fix) {
            glWaitSync(loader.uploaded, 0, GL_TIMEOUT_IGNORED);
            glDeleteSync(loader.uploaded);
        }
    }

    void paintGL() override { draw_logo(loader.logo, "first frame"); }

    Loader loader;
};

int main(int argc, char** argv) {
    with_fix = wants_fix(argc, argv);
    ask_for_core_profile();
    QApplication application(argc, argv);

    View view;
    QObject::connect(&view, &View::frameSwapped, &application, &QApplication::quit, Qt::QueuedConnection);
    view.show();
    return QApplication::exec();
}
