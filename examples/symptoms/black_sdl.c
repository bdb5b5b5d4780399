// Two SDL windows draw one texture, and it is black in the second. Run it with the argument "fixed" for the fix.
#include "start_sdl.h"

int main(int argc, char** argv) {
    const bool with_fix = wants_fix(argc, argv);
    start_sdl();
    SDL_Window* first = SDL_CreateWindow("first", 50, 50, 200, 200, SDL_WINDOW_OPENGL);
    SDL_Window* second = SDL_CreateWindow("second", 300, 50, 200, 200, SDL_WINDOW_OPENGL);
    require(first && second, "create the windows");
    SDL_GLContext first_context = SDL_GL_CreateContext(first);  // This also makes it current.
    if (with_fix) SDL_GL_SetAttribute(SDL_GL_SHARE_WITH_CURRENT_CONTEXT, 1);
    SDL_GLContext second_context = SDL_GL_CreateContext(second);
    require(first_context && second_context, "create the contexts");

    SDL_GL_MakeCurrent(first, first_context);
    LOAD_GL(SDL_GL_GetProcAddress);
    const GLuint logo = upload_logo();
    glFinish();  // Another context may use the texture only once the upload is complete.
    draw_logo(logo, "first window");
    SDL_GL_SwapWindow(first);

    SDL_GL_MakeCurrent(second, second_context);
    draw_logo(logo, "second window");
    SDL_GL_SwapWindow(second);

    SDL_GL_DeleteContext(second_context);
    SDL_GL_DeleteContext(first_context);
    SDL_Quit();
    return 0;
}
