// Two Qt windows draw one texture, and it is black in the second. Run it with the argument "fixed" for the fix.
#include "logo_qt.hpp"

static GLuint logo;

class View : public LogoWidget {
public:
    explicit View(const char* label) : label(label) {}

private:
    void initializeGL() override {
        initializeOpenGLFunctions();
        if (logo) return;
        logo = upload_logo();
        glFinish();  // Another context may use the texture only once the upload is complete.
    }

    void paintGL() override { draw_logo(logo, label); }

    const char* label;
};

int main(int argc, char** argv) {
    const bool with_fix = wants_fix(argc, argv);
    ask_for_core_profile();
    if (with_fix) QCoreApplication::setAttribute(Qt::AA_ShareOpenGLContexts);
    QApplication application(argc, argv);

    View first("first window"), second("second window");
    QObject::connect(&first, &View::frameSwapped, &second, &View::show, Qt::QueuedConnection);
    QObject::connect(&second, &View::frameSwapped, &application, &QApplication::quit, Qt::QueuedConnection);
    first.show();
    return QApplication::exec();
}
