// The OpenGL part of the Qt examples: an orange texture, the logo, and a widget that can draw it.
#pragma once

#include <QApplication>
#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>
#include <QOpenGLTextureBlitter>
#include <QOpenGLWidget>
#include <cstdio>

inline bool wants_fix(int argc, char** argv) { return argc > 1 && qstrcmp(argv[1], "fixed") == 0; }

// Call it before the QApplication is made.
inline void ask_for_core_profile() {
    QSurfaceFormat format;
    format.setVersion(3, 3);
    format.setProfile(QSurfaceFormat::CoreProfile);
    QSurfaceFormat::setDefaultFormat(format);
}

inline GLuint upload_logo() {
    static const GLubyte orange[] = {255, 128, 0, 255};
    QOpenGLFunctions* gl = QOpenGLContext::currentContext()->functions();
    GLuint logo = 0;
    gl->glGenTextures(1, &logo);
    gl->glBindTexture(GL_TEXTURE_2D, logo);
    gl->glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, orange);
    return logo;
}

class LogoWidget : public QOpenGLWidget, protected QOpenGLExtraFunctions {
public:
    LogoWidget() { resize(200, 200); }

protected:
    // Fills the widget with the logo. The first time, it prints the colour that came out.
    void draw_logo(GLuint logo, const char* label) {
        QOpenGLTextureBlitter blitter;
        blitter.create();
        blitter.bind();
        blitter.blit(logo, QMatrix4x4(), QOpenGLTextureBlitter::OriginBottomLeft);
        blitter.release();

        if (printed) return;
        GLubyte pixel[4] = {};
        glReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        std::printf("%s: %d %d %d\n", label, pixel[0], pixel[1], pixel[2]);
        std::fflush(stdout);
        printed = true;
    }

private:
    bool printed = false;
};
