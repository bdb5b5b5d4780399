/* A stand-in for a just-in-time compiler: compiler MODE. It prints its process id, for the test to remove its map. */
#include <GLES2/gl2.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef void (*Code)(void);

static char path[64];
static const char* mode;
static FILE* map;

static int is(const char* name) { return strcmp(mode, name) == 0; }

/* A function that calls `callee`. It keeps a frame pointer, which it replaces by `junk` unless that is null. */
static Code compile(const char* name, Code callee, const void* junk) {
    unsigned char code[] = {0x55, 0x48, 0x89, 0xe5,                   /* push %rbp; mov %rsp, %rbp */
                            0x48, 0xb8, 0,    0,    0, 0, 0, 0, 0, 0, /* mov $junk, %rax, or %rbp */
                            0x48, 0xb8, 0,    0,    0, 0, 0, 0, 0, 0, /* mov $callee, %rax */
                            0xff, 0xd0, 0x5d, 0xc3};                  /* call *%rax; pop %rbp; ret */
    if (is("frameless")) {
        const unsigned char prologue[] = {0x48, 0x83, 0xec, 0x08}; /* sub $8, %rsp */
        memcpy(code, prologue, sizeof prologue);
        code[26] = 0x58; /* pop %rax */
    }
    if (junk) code[5] = 0xbd;
    memcpy(code + 6, (const void*)&junk, 8);
    memcpy(code + 16, (const void*)&callee, 8);
    void* place = mmap(NULL, sizeof code, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    memcpy(place, code, sizeof code);
    if (name && map) {
        fprintf(map, "%lx 1000 code that has been freed\n", (uintptr_t)place - 16);
        fprintf(map, "0x%lx %zx %s\n", (uintptr_t)place, sizeof code, name);
        if (!is("buffered")) fflush(map);
    }
    Code compiled = NULL;
    memcpy((void*)&compiled, (const void*)&place, sizeof compiled);
    return compiled;
}

static void write_garbage(void) {
    fputs("\nzz 10 no number\n10\n10 \n0 0 empty\nffffffffffffffff ff wraps\n1ffffffffffffffff 1 too large\n", map);
    for (int count = 0; count < 100000; ++count) fputc(rand(), map);
    /* A line of a terabyte. */
    fseek(map, 1L << 40, SEEK_CUR);
    fputc('\n', map);
}

static void spoil_map(void) {
    const struct timespec yesterday[2] = {{.tv_sec = 1000}, {.tv_sec = 1000}};
    char other[80];
    snprintf(other, sizeof other, "%s.moved", path);
    if (is("stale") && utimensat(AT_FDCWD, path, yesterday, 0) != 0) exit(3);
    if (is("foreign") && chown(path, 65534, -1) != 0) exit(3);
    if (is("link") && (rename(path, other) != 0 || symlink(other, path) != 0)) exit(3);
    if (is("fifo") && (unlink(path) != 0 || mkfifo(path, 0600) != 0)) exit(3);
    if (is("absent")) unlink(path);
}

static void flush(void) { glFlush(); }
static void finish(void) { glFinish(); }

static void run(Code code) {
    errno = 1234;
    code();
    if (errno != 1234) exit(4);
}

static void run_junk(void) {
    static uintptr_t far_frame[2];
    uintptr_t to_data[2] = {0, (uintptr_t)path}, to_unlisted[2] = {0, (uintptr_t)compile(NULL, flush, NULL) + 26};
    /* The start of a function is code, but no call returns there. */
    uintptr_t to_entry[2] = {0, (uintptr_t)run};
    far_frame[1] = (uintptr_t)__builtin_return_address(0);
    const void* junk[] = {(void*)8, (void*)-8, (char*)to_data + 1, to_data, to_unlisted, to_entry, far_frame};
    for (size_t index = 0; index < sizeof junk / sizeof *junk; ++index) {
        char name[16];
        snprintf(name, sizeof name, "junk%zu", index);
        run(compile(name, flush, junk[index]));
    }
}

int main(int count, char** arguments) {
    mode = arguments[count - 1];
    printf("%d\n", getpid());
    snprintf(path, sizeof path, "/tmp/perf-%d.map", getpid());
    unlink(path);
    map = fopen(path, "wx");
    if (!map) return 3;
    if (is("garbage")) write_garbage();
    if (is("junk")) {
        run_junk();
        return 0;
    }
    Code code =
        compile("JS:*get sky /my app/main.js:12:16", compile("void [app] Gl::Flush()[Tier1]", flush, NULL), NULL);
    if (is("unlisted")) code = compile("outer", compile(NULL, flush, NULL), NULL);
    spoil_map();
    run(code);
    if (__fpending(stdout) == 0) return 5;
    if (is("grows")) run(compile("later", finish, NULL));
    return 0;
}
