/* Stands for a GL library that a plugin brings along. It also calls one of its own exports. */
const char* glGetString(unsigned name) { return name ? "bundled" : 0; }
const char* eglQueryString(void* display, int name) { return display ? 0 : glGetString((unsigned)name); }
