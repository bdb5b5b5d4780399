/* The native methods of Awkward.java. Each calls another GL function, so that its finding can be told from the rest. */
#include <GLES2/gl2.h>
#include <jni.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define NATIVE(result, name, ...) JNIEXPORT result JNICALL Java_com_example_Awkward_##name(__VA_ARGS__)

NATIVE(void, inCriticalRegion, JNIEnv* env, jclass type, jbyteArray array) {
    void* bytes = (*env)->GetPrimitiveArrayCritical(env, array, NULL);
    /* Time for the other thread to run out of memory. */
    usleep(1000);
    for (int call = 0; call < 50; ++call) glBufferData(GL_ARRAY_BUFFER, 64, bytes, GL_STATIC_DRAW);
    (*env)->ReleasePrimitiveArrayCritical(env, array, bytes, JNI_ABORT);
}

NATIVE(void, withPendingException, JNIEnv* env, jclass type) {
    (*env)->ThrowNew(env, (*env)->FindClass(env, "java/lang/IllegalStateException"), "this");
    glClear(0);
}

static void* unattached(void* data) {
    JavaVM* vm = data;
    void* env = NULL;
    glEnable(GL_BLEND);
    return (*vm)->GetEnv(vm, &env, JNI_VERSION_1_6) == JNI_EDETACHED ? vm : NULL;
}

NATIVE(jboolean, fromUnattachedThread, JNIEnv* env, jclass type) {
    JavaVM* vm = NULL;
    void* result = NULL;
    pthread_t thread;
    (*env)->GetJavaVM(env, &vm);
    pthread_create(&thread, NULL, unattached, vm);
    pthread_join(thread, &result);
    return result != NULL;
}

NATIVE(jboolean, inForkedChild, JNIEnv* env, jclass type) {
    int status = -1;
    const pid_t child = fork();
    if (child == 0) {
        glDisable(GL_BLEND);
        _exit(0);
    }
    return waitpid(child, &status, 0) == child && status == 0;
}

static void last_words(void) { glCullFace(GL_BACK); }

NATIVE(void, atExit, JNIEnv* env, jclass type) { atexit(last_words); }

NATIVE(void, flush, JNIEnv* env, jclass type) { glFlush(); }

NATIVE(void, finish, JNIEnv* env, jclass type) { glFinish(); }

JNIEXPORT void JNICALL JavaCritical_com_example_Awkward_finish(void) { glFinish(); }
