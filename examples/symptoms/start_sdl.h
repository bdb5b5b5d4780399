// Starts SDL, and asks for the kind of context that logo.h needs.
#pragma once

#define SDL_DISABLE_IMMINTRIN_H  // Not needed here, and slow to compile.
#include <SDL.h>

#include "logo.h"

static inline void start_sdl(void) {
    require(SDL_Init(SDL_INIT_VIDEO) == 0, "start SDL");
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
}
