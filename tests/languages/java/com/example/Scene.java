package com.example;

/** Two callers of one helper each use a texture that has been deleted. A subclass reaches GL through its binding. */
abstract class Scene {
    abstract int create();
    abstract void delete(int texture);
    abstract void attach(int texture);

    void drawSky(int texture) {
        attach(texture); // sky
    }

    void drawSea(int texture) {
        Runnable draw = () -> attach(texture); // sea
        draw.run();
    }

    void play() {
        int sky = create(), sea = create();
        delete(sky); // delete sky
        delete(sea); // delete sea
        for (int frame = 0; frame < 3; ++frame) {
            drawSky(sky); // loop
            drawSea(sea);
        }
        System.out.println("played");
    }
}
