/* Lets the engine copy a matrix straight from R's memory. Through rJava it is copied four times. */
#include <stdint.h>
#include <string.h>
#include <jni.h>
#define R_NO_REMAP
#include <Rinternals.h>

/* The address of a double vector's values, as eight bytes in the machine's order. */
SEXP address_of(SEXP x) {
  int64_t address = (int64_t) (intptr_t) REAL_RO(x);
  SEXP bytes = Rf_allocVector(RAWSXP, sizeof address);
  memcpy(RAW(bytes), &address, sizeof address);
  return bytes;
}

JNIEXPORT void JNICALL Java_io_github_crossestimation_bridge_RMemory_copy(
    JNIEnv *env, jclass caller, jlong address, jdoubleArray target) {
  size_t bytes = sizeof(double) * (size_t) (*env)->GetArrayLength(env, target);
  void *values = (*env)->GetPrimitiveArrayCritical(env, target, NULL);
  if (!values) return;
  memcpy(values, (const void *) (intptr_t) address, bytes);
  (*env)->ReleasePrimitiveArrayCritical(env, target, values, 0);
}
