package com.example;

import com.jogamp.opengl.*;

public class JoglScene extends Scene {
    private final GL2 gl;

    JoglScene(GL2 gl) {
        this.gl = gl;
    }

    int create() {
        int[] texture = new int[1];
        gl.glGenTextures(1, texture, 0);
        gl.glBindTexture(GL.GL_TEXTURE_2D, texture[0]);
        return texture[0];
    }

    void delete(int texture) {
        gl.glDeleteTextures(1, new int[] {texture}, 0); // delete
    }

    void attach(int texture) {
        gl.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_TEXTURE_2D, texture, 0); // use
    }

    public static void main(String[] arguments) {
        GLProfile profile = GLProfile.get(GLProfile.GL2);
        GLOffscreenAutoDrawable drawable = GLDrawableFactory.getFactory(profile)
                .createOffscreenAutoDrawable(null, new GLCapabilities(profile), null, 16, 16);
        drawable.display();
        drawable.invoke(true, current -> {
            new JoglScene(current.getGL().getGL2()).play();
            return true;
        });
        drawable.destroy();
    }
}
