// An exit handler deletes a texture after SDL_Quit. Run it with the argument "fixed" for the fix.
#include "start_sdl.h"

static GLuint logo;

static void free_textures(void) {
    if (logo) glDeleteTextures(1, &logo);
    logo = 0;
}

int main(int argc, char** argv) {
    const bool with_fix = wants_fix(argc, argv);
    start_sdl();
    SDL_Window* window = SDL_CreateWindow("closing", 50, 50, 200, 200, SDL_WINDOW_OPENGL);
    require(window, "create the window");
    SDL_GLContext context = SDL_GL_CreateContext(window);
    require(context, "create the context");
    LOAD_GL(SDL_GL_GetProcAddress);

    logo = upload_logo();
    atexit(free_textures);
    draw_logo(logo, "last frame");
    SDL_GL_SwapWindow(window);

    if (with_fix) free_textures();
    SDL_GL_DeleteContext(context);
    SDL_DestroyWindow(window);
    SDL_Quit();
    return 0;  // Without the fix, the texture is deleted after this.
}
