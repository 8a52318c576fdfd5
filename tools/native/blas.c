/* Serves the calls that the engine makes of jblas from R's own BLAS. Stock jblas copies every
   array in and out. Here the arrays are pinned, which holds up Java's collector, so the engine
   keeps each call short. The engine also checks every size, since a BLAS inside R answers a bad
   one with an R error that would jump over Java's frames. */
#define _GNU_SOURCE
#define USE_FC_LEN_T
#include <dlfcn.h>
#include <pthread.h>
#include <stddef.h>
#include <jni.h>
#include <R_ext/BLAS.h>

/* OpenBLAS computes a dot product of this length on the calling thread. */
#define SHORT_VECTOR 4096

/* These are set only where the BLAS is OpenBLAS built on POSIX threads, which is safe to call from
   several threads at once. Its serial and OpenMP builds are not. */
static int (*get_threads)(void);
static void (*set_threads)(int);

static pthread_mutex_t threads_lock = PTHREAD_MUTEX_INITIALIZER;
static int running_calls;
static int threads_of_r;

JNIEXPORT jboolean JNICALL
Java_io_github_crossestimation_linalg_JblasKernel_allowsConcurrentCalls(JNIEnv *env, jclass caller) {
  Dl_info file;
  if (!dladdr((void *) F77_CALL(dgemm), &file)) return JNI_FALSE;
  void *blas = dlopen(file.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  if (!blas) return JNI_FALSE;
  int (*threading)(void) = (int (*)(void)) dlsym(blas, "openblas_get_parallel");
  if (!threading || threading() != 1) return JNI_FALSE;
  get_threads = (int (*)(void)) dlsym(blas, "openblas_get_num_threads");
  if (get_threads) set_threads = (void (*)(int)) dlsym(blas, "openblas_set_num_threads");
  return set_threads != NULL;
}

/* The engine's threads already use every core, and the BLAS's would fight them. The BLAS has one
   thread while any call runs, and R gets its own number back after the last. */
static void count_call(int change) {
  if (!set_threads) return;
  pthread_mutex_lock(&threads_lock);
  if (running_calls == 0) {
    threads_of_r = get_threads();
    set_threads(1);
  }
  running_calls += change;
  if (running_calls == 0) set_threads(threads_of_r);
  pthread_mutex_unlock(&threads_lock);
}

static double *pin(JNIEnv *env, jdoubleArray array) {
  return (*env)->GetPrimitiveArrayCritical(env, array, NULL);
}

/* JNI_ABORT spares a JVM that pins by copying the copy back. */
static void unpin(JNIEnv *env, jdoubleArray array, double *values, jint mode) {
  if (values) (*env)->ReleasePrimitiveArrayCritical(env, array, values, mode);
}

JNIEXPORT void JNICALL Java_org_jblas_NativeBlas_dgemm(
    JNIEnv *env, jclass caller, jchar transa, jchar transb, jint m, jint n, jint k, jdouble alpha,
    jdoubleArray a, jint a_from, jint lda, jdoubleArray b, jint b_from, jint ldb, jdouble beta,
    jdoubleArray c, jint c_from, jint ldc) {
  char a_form = (char) transa, b_form = (char) transb;
  double *a_values = pin(env, a);
  double *b_values = a_values ? pin(env, b) : NULL;
  double *c_values = b_values ? pin(env, c) : NULL;
  if (c_values) {
    count_call(1);
    F77_CALL(dgemm)(&a_form, &b_form, &m, &n, &k, &alpha, a_values + a_from, &lda,
                    b_values + b_from, &ldb, &beta, c_values + c_from, &ldc FCONE FCONE);
    count_call(-1);
  }
  unpin(env, c, c_values, 0);
  unpin(env, b, b_values, JNI_ABORT);
  unpin(env, a, a_values, JNI_ABORT);
}

JNIEXPORT jdouble JNICALL Java_org_jblas_NativeBlas_ddot(
    JNIEnv *env, jclass caller, jint n, jdoubleArray x, jint x_from, jint x_step, jdoubleArray y,
    jint y_from, jint y_step) {
  double *x_values = pin(env, x);
  double *y_values = x_values ? pin(env, y) : NULL;
  double sum = 0;
  if (y_values) {
    if (n > SHORT_VECTOR) count_call(1);
    sum = F77_CALL(ddot)(&n, x_values + x_from, &x_step, y_values + y_from, &y_step);
    if (n > SHORT_VECTOR) count_call(-1);
  }
  unpin(env, y, y_values, JNI_ABORT);
  unpin(env, x, x_values, JNI_ABORT);
  return sum;
}
