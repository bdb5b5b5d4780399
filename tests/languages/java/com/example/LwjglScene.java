package com.example;

import static org.lwjgl.opengl.GL11.*;
import static org.lwjgl.opengl.GL30.*;

import org.lwjgl.LWJGLException;
import org.lwjgl.opengl.Display;
import org.lwjgl.opengl.DisplayMode;

public class LwjglScene extends Scene {
    int create() {
        int texture = glGenTextures();
        glBindTexture(GL_TEXTURE_2D, texture);
        return texture;
    }

    void delete(int texture) {
        glDeleteTextures(texture); // delete
    }

    void attach(int texture) {
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0); // use
    }

    public static void main(String[] arguments) throws LWJGLException {
        Display.setDisplayMode(new DisplayMode(16, 16));
        Display.create();
        glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers());
        new LwjglScene().play();
        Display.destroy();
    }
}
