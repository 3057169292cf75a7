"""NLMS with NumPy, a call per sample. Arguments, input and output are those of nlms.c."""
import sys
import time

import numpy as np

taps, step = int(sys.argv[1]), float(sys.argv[2])
signal, target = np.frombuffer(sys.stdin.buffer.read(), np.float32).astype(float).reshape(2, -1)
line = np.concatenate([np.zeros(taps - 1), signal])
w, errors = np.zeros(taps), np.zeros(len(target))

start = time.perf_counter()
for n, d in enumerate(target):
    x = line[n : n + taps]
    errors[n] = e = d - w.dot(x)
    w += step * e / (x.dot(x) + 1e-9) * x
print(time.perf_counter() - start, np.mean(errors**2))
