package com.example;

import java.io.InputStream;
import java.lang.ref.WeakReference;

/** Calls GL with no context from each state in which entering the JVM could do harm. awkward.c has the other half. */
public class Awkward {
    static native void inCriticalRegion(byte[] bytes);
    static native void withPendingException();
    static native boolean fromUnattachedThread();
    static native boolean inForkedChild();
    static native void atExit();
    static native void finish();
    public static native void flush();

    static volatile Object garbage;

    static void makeGarbage() {
        while (true) garbage = new byte[1 << 16];
    }

    /** Loaded anew each time, so that the layer meets a method that it does not know. */
    public static class Plugin implements Runnable {
        public void run() {
            flush(); // plugin
        }
    }

    static class PluginLoader extends ClassLoader {
        Runnable load() throws Exception {
            try (InputStream file = Awkward.class.getResourceAsStream("Awkward$Plugin.class")) {
                byte[] code = file.readAllBytes();
                return (Runnable) defineClass(null, code, 0, code.length).getConstructor().newInstance();
            }
        }
    }

    static WeakReference<Object> runPlugin() throws Exception {
        PluginLoader loader = new PluginLoader();
        loader.load().run();
        return new WeakReference<>(loader);
    }

    static void 𝒳größe() {
        finish(); // unusual name
    }

    public static void main(String[] arguments) throws Exception {
        System.load(arguments[0]);
        Thread litterer = new Thread(Awkward::makeGarbage);
        litterer.setDaemon(true);
        litterer.start();
        for (int round = 0; round < 100; ++round) inCriticalRegion(new byte[64]); // critical
        try {
            withPendingException(); // pending
        } catch (IllegalStateException exception) {
            System.out.println("caught " + exception.getMessage());
        }
        System.out.println("thread stays unattached " + fromUnattachedThread());
        System.out.println("child ends " + inForkedChild());
        WeakReference<Object> first = runPlugin();
        for (int round = 0; round < 20 && first.get() != null; ++round) System.gc();
        System.out.println("plugin is unloaded " + (first.get() == null));
        runPlugin();
        𝒳größe();
        atExit();
        System.exit(0);
    }
}
