"""One job in SciPy or SymPy. It reads the job as JSON, and prints the seconds taken and the value."""
import json
import sys
from time import perf_counter

job = json.load(sys.stdin)

if job["method"] == "sympy":
    from sympy import Matrix, symbols

    arrival, service, time = symbols("arrival service time", positive=True)
    up = job["birth"] * arrival
    generator = Matrix(3, 3, lambda i, j: {i + 1: up, i - 1: service}.get(j, 0))
    for i in range(3):
        generator[i, i] = -sum(generator.row(i))
    start = perf_counter()
    (time * generator).exp()
    print(perf_counter() - start)
else:
    import numpy
    from scipy import linalg, sparse
    from scipy.sparse.linalg import expm_multiply

    states = numpy.arange(job["capacity"] + 1)
    serving = numpy.minimum(states, job["servers"])
    deaths = serving + job["reneging"] * (states - serving)
    births = job["birth"] * (states < job["capacity"])
    forward = job["time"] * sparse.diags([births[:-1], -(births + deaths), deaths[1:]], [-1, 0, 1]).tocsr()
    empty = 1.0 * (states == 0)
    if job["method"] == "expm":
        forward = forward.toarray()
    start = perf_counter()
    law = linalg.expm(forward) @ empty if job["method"] == "expm" else expm_multiply(forward, empty)
    print(perf_counter() - start, law @ states)
