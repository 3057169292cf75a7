// NLMS as one would first write it in C. Arguments: taps, step. Standard input: float32 input, then as much target.
// Prints the seconds of the best round, and the error's mean power.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static float data[1 << 21];

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

static double nlms(float *restrict w, const float *restrict line, const float *d, int samples, int taps, float step) {
  double energy = 0, squares = 0;
  for (int n = 0; n < samples; n++) {
    const float *x = line + n + 1;
    energy += x[taps - 1] * x[taps - 1] - x[-1] * x[-1];
    float y = 0;
    for (int k = 0; k < taps; k++) y += w[k] * x[k];
    float e = d[n] - y, gain = step * e / (float)(energy + 1e-9);
    for (int k = 0; k < taps; k++) w[k] += gain * x[k];
    squares += e * e;
  }
  return squares / samples;
}

int main(int count, char **args) {
  if (count != 3) return 2;
  int taps = atoi(args[1]);
  int samples = fread(data + taps, sizeof(float), (1 << 21) - taps, stdin) / 2;
  float *w = aligned_alloc(64, taps * sizeof(float));
  double best = 1e9, power = 0;
  for (int round = 0; round < 5; round++) {
    memset(w, 0, taps * sizeof(float));
    double start = now();
    power = nlms(w, data, data + taps + samples, samples, taps, atof(args[2]));
    double seconds = now() - start;
    if (seconds < best) best = seconds;
  }
  printf("%g %g\n", best, power);
}
