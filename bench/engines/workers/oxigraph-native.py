"""Native Oxigraph, behind the protocol of serve-requests.ts."""

import json
import sys
import time

try:
    import pyoxigraph as ox
except ImportError:
    ox = None

store = None


def timed(work):
    cpu, wall = time.process_time(), time.perf_counter()
    result = work()
    return {"wall": (time.perf_counter() - wall) * 1000, "cpu": (time.process_time() - cpu) * 1000}, result


def open_store(location):
    """Without a location, the store is in memory."""
    global store
    store = ox.Store(location)


def load(file, location=None):
    def work():
        open_store(location)
        store.bulk_load(path=file)
        if location:
            store.flush()

    sample, _ = timed(work)
    if location:
        store.optimize()  # not timed, though it helps the queries and the size on disk
    return sample


def query(text, keep_rows):
    def work():
        answer = store.query(text)
        if isinstance(answer, ox.QueryBoolean):
            return answer, []
        # Python's own speed stays out of the time: the rows are gathered, but their terms are not read.
        return answer, list(answer)

    sample, (answer, rows) = timed(work)
    return {**sample, "rows": values_of(answer, rows)} if keep_rows else sample


def values_of(answer, rows):
    if isinstance(answer, ox.QueryBoolean):
        return [[json.dumps(bool(answer))]]
    if isinstance(answer, ox.QuerySolutions):
        names = sorted(variable.value for variable in answer.variables)
        rows = ([row[name] for name in names] for row in rows)
    return [[None if term is None else term.value for term in row] for row in rows]


def export_json(text):
    sample, document = timed(lambda: store.query(text).serialize(format=ox.QueryResultsFormat.JSON))
    return {**sample, "count": len(json.loads(document)["results"]["bindings"])}


METHODS = {
    "version": lambda: ox.__version__,
    "load": load,
    "open": open_store,
    "query": query,
    "exportJson": export_json,
    "update": lambda text: timed(lambda: store.update(text))[0],
}


def reply(request):
    if ox is None:
        return {"missing": "set TRIMARAN_BENCH_PYTHON to a Python that has pyoxigraph"}
    try:
        return {"result": METHODS[request["method"]](*request["args"])}
    except Exception as error:
        return {"error": repr(error)}


for line in sys.stdin:
    print(json.dumps(reply(json.loads(line))), flush=True)
