// A loader thread uploads a texture, and on some drivers the SDL window's first frame lacks it. Run it with the
// argument "fixed" for the fix.
#include "start_sdl.h"

static bool with_fix;
static GLuint logo;
static GLsync uploaded;
static SDL_sem *loaded, *stop;
static SDL_Window* hidden_window;

static int load(void* loader_context) {
    SDL_GL_MakeCurrent(hidden_window, loader_context);
    logo = upload_logo();
    if (with_fix) {
        uploaded = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glFlush();
    }
    SDL_SemPost(loaded);

    SDL_SemWait(stop);  // A real loader would wait here for its next job.
    return SDL_GL_MakeCurrent(hidden_window, NULL);
}

int main(int argc, char** argv) {
    with_fix = wants_fix(argc, argv);
    start_sdl();
    SDL_Window* window = SDL_CreateWindow("flicker", 50, 50, 200, 200, SDL_WINDOW_OPENGL);
    hidden_window = SDL_CreateWindow("loader", 0, 0, 16, 16, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    require(window && hidden_window, "create the windows");
    SDL_GLContext loader_context = SDL_GL_CreateContext(hidden_window);
    SDL_GL_SetAttribute(SDL_GL_SHARE_WITH_CURRENT_CONTEXT, 1);
    SDL_GLContext context = SDL_GL_CreateContext(window);  // This one stays current here, and the loader's is free.
    require(loader_context && context, "create the contexts");
    LOAD_GL(SDL_GL_GetProcAddress);

    loaded = SDL_CreateSemaphore(0);
    stop = SDL_CreateSemaphore(0);
    SDL_Thread* loader = SDL_CreateThread(load, "loader", loader_context);
    require(loader, "start the loader");

    SDL_SemWait(loaded);
    if (with_fix) {
        glWaitSync(uploaded, 0, GL_TIMEOUT_IGNORED);
        glDeleteSync(uploaded);
    }
    draw_logo(logo, "first frame");
    SDL_GL_SwapWindow(window);

    SDL_SemPost(stop);
    SDL_WaitThread(loader, NULL);
    SDL_GL_DeleteContext(loader_context);
    SDL_GL_DeleteContext(context);
    SDL_Quit();
    return 0;
}
