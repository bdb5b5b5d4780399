// Two Qt widgets delete their textures in their destructors, and the second does so with no context current. Run it
// with the argument "fixed" for the fix.
#include <QHBoxLayout>

#include "logo_qt.hpp"

static bool with_fix;

class View : public LogoWidget {
public:
    ~View() override {
        if (!logo) return;  // initializeGL never ran.
        if (with_fix) makeCurrent();
        glDeleteTextures(1, &logo);
        if (with_fix) doneCurrent();
    }

private:
    void initializeGL() override {
        initializeOpenGLFunctions();
        logo = upload_logo();
    }

    void paintGL() override { draw_logo(logo, "last frame"); }

    GLuint logo = 0;
};

int main(int argc, char** argv) {
    with_fix = wants_fix(argc, argv);
    ask_for_core_profile();
    QApplication application(argc, argv);

    QWidget window;
    View left, right;
    QHBoxLayout layout(&window);
    layout.addWidget(&left);
    layout.addWidget(&right);
    QObject::connect(&right, &View::frameSwapped, &window, &QWidget::close, Qt::QueuedConnection);
    window.resize(400, 200);
    window.show();
    return QApplication::exec();
}
