// glxgears runs until Escape is pressed. This waits until a window shows the red gear, and then presses it there.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>
#include <unistd.h>

static int shows_red(Display* display, Window window) {
    enum { side = 300 };
    XImage* image = XGetImage(display, window, 0, 0, side, side, AllPlanes, ZPixmap);
    int red = 0;
    if (!image) return 0;
    for (int y = 0; y < side; ++y) red |= (XGetPixel(image, side / 4, y) & 0x808080) == 0x800000;
    XDestroyImage(image);
    return red;
}

static int ignore(Display* display, XErrorEvent* error) { return display && error; }

int main(void) {
    Display* display = XOpenDisplay(NULL);
    if (!display) return 1;
    XSetErrorHandler(ignore);  // A window may be too small, or not yet mapped.
    for (;; usleep(50000)) {
        Window root, parent, *windows = NULL;
        unsigned count = 0;
        XQueryTree(display, DefaultRootWindow(display), &root, &parent, &windows, &count);
        for (unsigned index = 0; index < count; ++index) {
            if (!shows_red(display, windows[index])) continue;
            XEvent press = {
                .xkey = {.type = KeyPress, .window = windows[index], .keycode = XKeysymToKeycode(display, XK_Escape)}};
            XSendEvent(display, windows[index], False, KeyPressMask, &press);
            return XCloseDisplay(display);
        }
        XFree(windows);
    }
}
