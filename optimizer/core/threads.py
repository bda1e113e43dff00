"""The environment that keeps NumPy's libraries to one thread. It must be set before NumPy loads."""

# Their thread pools spin on other cores, and small arrays gain nothing from them.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
