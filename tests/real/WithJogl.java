import com.jogamp.opengl.*;

/** A correct JOGL program. As JOGL starts, it counts down through OpenGL versions, some of which do not exist. */
public class WithJogl {
    public static void main(String[] arguments) {
        GLProfile profile = GLProfile.get(GLProfile.GL2);
        GLCapabilities capabilities = new GLCapabilities(profile);
        GLOffscreenAutoDrawable drawable =
                GLDrawableFactory.getFactory(profile).createOffscreenAutoDrawable(null, capabilities, null, 16, 16);
        drawable.display();
        drawable.invoke(true, current -> {
            current.getGL().glClear(GL.GL_COLOR_BUFFER_BIT);
            System.out.println("error " + current.getGL().glGetError());
            return true;
        });
        drawable.destroy();
    }
}
