import java.lang.foreign.*;

/** Java 22 and later. A critical downcall leaves the thread in Java, as far as the JVM knows. */
public class Downcalls {
    public static void main(String[] arguments) throws Throwable {
        SymbolLookup gl = SymbolLookup.libraryLookup("libGLESv2.so.2", Arena.global());
        Linker linker = Linker.nativeLinker();
        FunctionDescriptor plain = FunctionDescriptor.ofVoid();
        linker.downcallHandle(gl.find("glFlush").get(), plain, Linker.Option.critical(false)).invokeExact();
        var finish = linker.downcallHandle(gl.find("glFinish").get(), plain);
        Thread.startVirtualThread(() -> {
            try {
                finish.invokeExact(); // ordinary
            } catch (Throwable failure) {
                throw new AssertionError(failure);
            }
        }).join();
    }
}
