// SDL opens the GL libraries itself. USE_EGL in the environment makes it take EGL for GLX.
#define GL_GLEXT_PROTOTYPES
#define SDL_DISABLE_IMMINTRIN_H
#include <SDL.h>
#include <SDL_opengl.h>

#define FIND_FUNCTION SDL_GL_GetProcAddress
#include "loader.h"

static SDL_Window* hidden;

static int load(void* context) {
    require(SDL_GL_MakeCurrent(hidden, context) == 0, "bind the loader's context");
    upload();
    return SDL_GL_MakeCurrent(hidden, NULL);
}

int main(int count, char** arguments) {
    read_arguments(count, arguments);
    SDL_SetHint(SDL_HINT_VIDEO_X11_FORCE_EGL, getenv("USE_EGL") ? "1" : "0");
    require(SDL_Init(SDL_INIT_VIDEO) == 0, "start SDL");
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    hidden = SDL_CreateWindow("loader", 0, 0, 32, 32, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    SDL_Window* window = SDL_CreateWindow("renderer", 0, 0, 32, 32, SDL_WINDOW_OPENGL);
    require(hidden && window, "create the windows");
    SDL_GLContext loading = SDL_GL_CreateContext(hidden);
    SDL_GL_SetAttribute(SDL_GL_SHARE_WITH_CURRENT_CONTEXT, 1);
    SDL_GLContext rendering = SDL_GL_CreateContext(window);
    require(loading && rendering, "create the contexts");

    SDL_WaitThread(SDL_CreateThread(load, "loader", loading), NULL);
    draw();
    SDL_GL_SwapWindow(window);
    SDL_GL_DeleteContext(loading);
    SDL_GL_DeleteContext(rendering);
    SDL_Quit();
    return 0;
}
